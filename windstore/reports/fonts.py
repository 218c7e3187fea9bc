"""The bundled font, which keeps PDFs and pictures alike on every machine, even one with no fonts."""

import base64
from functools import cache
from importlib.resources import files
from typing import Literal

Weight = Literal["Regular", "Semibold"]


def font_file(weight: Weight) -> bytes:
    return files("windstore.templates").joinpath("fonts").joinpath(f"SourceSans3-{weight}.woff2").read_bytes()


@cache
def font_url(weight: Weight) -> str:
    """A `data:` URL, since PlutoPrint crashes at exit on a font that came through a Python fetcher."""
    return f"data:font/woff2;base64,{base64.b64encode(font_file(weight)).decode()}"
