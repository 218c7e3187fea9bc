"""HTML to PDF, with PlutoPrint or else WeasyPrint. Neither may fetch anything: a page brings all it needs."""

import io
from functools import cache
from importlib.resources import files
from importlib.util import find_spec
from typing import Any

from windstore.errors import WindstoreError

_BASE = "windstore:/"
_FONTS = {f"{_BASE}fonts/SourceSans3-{weight}.woff2" for weight in ("Regular", "Semibold")}


def html_to_pdf(html: str) -> bytes:
    name, engine = ("PlutoPrint", _plutoprint) if find_spec("plutoprint") else ("WeasyPrint", _weasyprint)
    try:
        return engine(html)
    except (ImportError, OSError) as error:
        cure = f"Install {name} and the system libraries that its manual lists"
        raise WindstoreError(f"{name} could not be loaded ({_first_line(error)}). {cure}.") from error
    except Exception as error:
        cure = "If you have templates of your own, try without them"
        raise WindstoreError(f"{name} could not lay out the page ({_first_line(error)}). {cure}.") from error


def _first_line(error: Exception) -> str:
    return str(error).strip().partition("\n")[0].rstrip(".") or type(error).__name__


@cache
def _font(url: str) -> bytes:
    return files("windstore.templates").joinpath(url.removeprefix(_BASE)).read_bytes()


def _plutoprint(html: str) -> bytes:
    import plutoprint

    class BundledOnly(plutoprint.ResourceFetcher):
        def fetch_url(self, url: str) -> Any:
            return plutoprint.ResourceData(_font(url), "font/woff2") if url in _FONTS else None

    book = plutoprint.Book()
    book.custom_resource_fetcher = BundledOnly()
    book.load_html(html, base_url=_BASE)
    pdf = io.BytesIO()
    book.write_to_pdf_stream(pdf)
    return pdf.getvalue()


def _weasyprint(html: str) -> bytes:
    import weasyprint
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class BundledOnly(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            return URLFetcherResponse(url, _font(url)) if url in _FONTS else super().fetch(url, headers)

    page = weasyprint.HTML(string=html, base_url=_BASE, url_fetcher=BundledOnly(allowed_protocols=["data"]))
    return bytes(page.write_pdf())
