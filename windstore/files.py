"""Writing files safely: whole or not at all, and under names that users' text cannot bend."""

import hashlib
import os
import re
from pathlib import Path

_RESERVED = re.compile(r"index|con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


def write_whole(path: Path, content: bytes) -> None:
    """Replace `path` in one step, so that no reader and no crash ever leaves half of it visible."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        error.filename = str(path)
        raise
    finally:
        draft.unlink(missing_ok=True)


def file_stem(text: str) -> str:
    """`text` as a file name without ending. Plain codes stay as they are; no two texts share a stem."""
    plain = re.sub(r"[^\w.-]+|\.{2,}", "_", text).strip("._-")[:60]
    if plain == text and not _RESERVED.fullmatch(text):
        return text
    return f"{plain or 'station'}-{hashlib.sha256(text.encode()).hexdigest()[:8]}"
