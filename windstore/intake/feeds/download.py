"""Downloads: conditional, limited in size and time, and tried again where that can help."""

import hashlib
import logging
import ssl
import time
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime
from functools import cache
from pathlib import Path
from typing import BinaryIO
from urllib.parse import urlsplit

import httpx
import tenacity

from windstore import __version__, clock
from windstore.certificates import trusting
from windstore.errors import WindstoreError
from windstore.intake.feeds.urls import with_variables, without_secrets
from windstore.settings.feeds import FeedSettings

log = logging.getLogger(__name__)
logging.getLogger("httpx").setLevel(logging.WARNING)  # Below that, it logs whole URLs.

_PASSING = (408, 425, 429, 500, 502, 503, 504, 520, 521, 522, 523, 524)
_LONGEST_PAUSE = timedelta(days=7)
_MOST_SILENCES = 5


class UnavailableError(WindstoreError):
    """The server cannot be used now, so its other files need not be tried in this run."""

    def __init__(self, message: str, not_before: datetime | None = None) -> None:
        super().__init__(message)
        self.not_before = not_before


class _PassingError(Exception):
    def __init__(self, cause: str, retry_after: float = 0.0) -> None:
        super().__init__(cause)
        self.retry_after = retry_after


class _SilenceError(_PassingError):
    pass


@dataclass(frozen=True)
class Answer:
    status: int
    """200 with the file written, 304 for one that has not changed, or one of the statuses allowed as `absent`."""
    sha256: str | None = None
    etag: str | None = None
    last_modified: str | None = None


class Downloader:
    def __init__(self, settings: FeedSettings, folder: Path, silences: Counter[str]) -> None:
        """`silences` lasts a run, and counts by server the downloads in a row that got no answer."""
        self._settings, self._silences = settings, silences
        self._client = httpx.Client(
            timeout=settings.timeout_seconds,
            follow_redirects=True,
            verify=trusting(folder, settings.ca_file, "feeds.ca_file") if settings.ca_file else _usual_trust(),
            headers={"User-Agent": f"windstore/{__version__}", "Accept-Encoding": "gzip"},
        )

    def close(self) -> None:
        self._client.close()

    def get(
        self,
        url: str,
        target: Path,
        *,
        etag: str | None = None,
        last_modified: str | None = None,
        absent: tuple[int, ...] = (),
    ) -> Answer:
        """Write the file at `url` to `target`, unless it still has this `etag` or time."""
        settings, shown = self._settings, without_secrets(url)
        server = urlsplit(shown).netloc
        # Waiting out a dead server for each of a thousand stations would take more than the night.
        if (silences := self._silences[server]) >= _MOST_SILENCES:
            raise UnavailableError(f"{server} did not answer for {silences} other sources. The next run tries again.")
        self._silences[server] = 0
        conditions = {"If-None-Match": etag, "If-Modified-Since": last_modified}
        headers = {name: value for name, value in conditions.items() if value}
        backoff = tenacity.wait_exponential(multiplier=settings.backoff_seconds, max=settings.max_wait_seconds)
        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception(
                lambda error: isinstance(error, _PassingError) and error.retry_after <= settings.max_wait_seconds
            ),
            stop=tenacity.stop_after_attempt(settings.retries + 1),
            wait=lambda state: max(backoff(state), _failure(state).retry_after),
            before_sleep=lambda state: log.warning(
                "%s: %s; trying again in %.3g s", shown, _failure(state), state.upcoming_sleep
            ),
            reraise=True,
        )
        try:
            return retrying(self._attempt, url, target, headers, absent)
        except _PassingError as error:
            if isinstance(error, _SilenceError):
                self._silences[server] = silences + 1
            if not error.retry_after:
                raise UnavailableError(f"{shown}: {error}. The next run tries again.") from None
            later = clock.now() + timedelta(seconds=error.retry_after)
            message = f"{shown}: {error}, and asks to be left until {later:%Y-%m-%d %H:%M} UTC. A run after that tries."
            raise UnavailableError(message, later) from None

    def _attempt(self, url: str, target: Path, headers: dict[str, str], absent: tuple[int, ...]) -> Answer:
        """The library's errors may quote the URL, so none of them is passed on, not even as a cause."""
        shown = without_secrets(url)
        try:
            with self._client.stream("GET", with_variables(url), headers=headers) as response:
                if response.status_code in absent or (response.status_code == 304 and headers):
                    return Answer(response.status_code)
                _check_status(response, shown)
                with target.open("wb") as file:
                    sha256 = self._save(response, file, shown)
                return Answer(200, sha256, _validator(response, "ETag"), _modified(response))
        except httpx.TimeoutException:
            raise _SilenceError(f"no answer within {self._settings.timeout_seconds:g} s") from None
        except httpx.ConnectError as error:
            if "CERTIFICATE_VERIFY_FAILED" in str(error):
                raise UnavailableError(
                    f"{shown}: its certificate cannot be verified. If a private authority signed it, set feeds.ca_file."
                ) from None
            raise _SilenceError(f"no connection ({error})") from None
        except (httpx.NetworkError, httpx.RemoteProtocolError, httpx.ProxyError, httpx.DecodingError, ssl.SSLError):
            raise _PassingError("the download broke off") from None
        except (httpx.HTTPError, httpx.InvalidURL, UnicodeError):
            raise WindstoreError(f"{shown}: the URL, or where it redirects to, leads nowhere. Correct it.") from None

    def _save(self, response: httpx.Response, file: BinaryIO, shown: str) -> str:
        settings = self._settings
        limit, deadline = settings.max_download_mb * 1e6, time.monotonic() + settings.max_download_seconds
        too_large = WindstoreError(
            f"{shown} is larger than {settings.max_download_mb:g} MB. Raise feeds.max_download_mb if that is right."
        )
        if (length := response.headers.get("Content-Length", "")).isdecimal() and int(length) > limit:
            raise too_large
        state = hashlib.sha256()
        for chunk in response.iter_bytes():
            if file.tell() + len(chunk) > limit:
                raise too_large
            if time.monotonic() > deadline:
                raise UnavailableError(
                    f"{shown} took more than {settings.max_download_seconds:g} s. Raise feeds.max_download_seconds."
                )
            state.update(chunk)
            file.write(chunk)
        return state.hexdigest()


@cache
def _usual_trust() -> ssl.SSLContext:
    """Loading the authorities costs more than checking a source that has not changed."""
    return httpx.create_ssl_context()


def _failure(state: tenacity.RetryCallState) -> _PassingError:
    error = state.outcome and state.outcome.exception()
    assert isinstance(error, _PassingError)
    return error


def _check_status(response: httpx.Response, shown: str) -> None:
    status = response.status_code
    answer = f"the server answered {status} {httpx.codes.get_reason_phrase(status)}".strip()
    if status in _PASSING:
        raise _PassingError(answer, _retry_after(response.headers.get("Retry-After", "")))
    if status in (401, 403):
        raise UnavailableError(f"{shown}: {answer}. Check the login or the key in the URL.")
    if status not in (200, 203, 204):
        raise WindstoreError(f"{shown}: {answer}. Check the address.")


def _retry_after(value: str) -> float:
    """Seconds, from a number of them or from a date."""
    if value.strip().isdecimal():
        seconds = float(value)
    else:
        then = _http_time(value)
        seconds = (then - clock.now()).total_seconds() if then else 0.0
    return min(max(seconds, 0.0), _LONGEST_PAUSE.total_seconds())


def _http_time(value: str) -> datetime | None:
    with suppress(ValueError, OverflowError):
        moment = parsedate_to_datetime(value)
        return (moment.astimezone(UTC) if moment.tzinfo else moment).replace(tzinfo=None)
    return None


def _validator(response: httpx.Response, header: str) -> str | None:
    value: str = response.headers.get(header, "")
    return value if value and value.isascii() and value.isprintable() else None


def _modified(response: httpx.Response) -> str | None:
    """A file fetched in the second in which it was written can change again under the same time (RFC 9110, 8.8.2.2)."""
    modified = _validator(response, "Last-Modified")
    return None if modified == response.headers.get("Date") else modified
