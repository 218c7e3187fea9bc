"""Which certificates a connection trusts."""

import ssl
from pathlib import Path

from windstore.errors import WindstoreError


def trusting(folder: Path, ca_file: Path | None, setting: str) -> ssl.SSLContext:
    """Verifies servers against `ca_file`, which may be relative to `folder`, or else the system's authorities."""
    path = ca_file and folder / ca_file.expanduser()
    try:
        return ssl.create_default_context(cafile=path)
    except OSError as error:
        cause = "it holds no certificate" if isinstance(error, ssl.SSLError) else error.strerror
        raise WindstoreError(f"{path}: {cause}. Set {setting} to a PEM file of certificates.") from None
