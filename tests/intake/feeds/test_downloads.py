import base64
import gzip
import logging
import threading
from datetime import UTC, timedelta
from email.utils import format_datetime

import pytest

from tests.homes import query
from tests.intake.feeds.nights import add, night, speeds, statuses, table
from tests.intake.feeds.web import WebServer, answer
from tests.mail.servers import authority, free_port, server_context
from windstore import clock


@pytest.fixture
def fed(home, web):
    web.files["/a.csv"] = table(3, 4)
    add(home, "A", f"{web.url}/a.csv")


@pytest.fixture
def waits(monkeypatch):
    """The pauses between attempts, which are not really made."""
    seconds = []
    monkeypatch.setattr("time.sleep", seconds.append)
    return seconds


@pytest.mark.parametrize(
    ("etags", "last_modified", "second"),
    [(True, None, 304), (False, "Mon, 13 Jan 2020 10:00:00 GMT", 304), (False, None, 200)],
)
def test_a_url_is_read_again_only_when_it_has_changed(home, web, fed, etags, last_modified, second):
    web.etags, web.last_modified = etags, last_modified
    night(home)
    assert [(step.status, step.detail) for step in night(home)] == [("unchanged", None)]
    web.files["/a.csv"], web.last_modified = table(3, 4, 5), None
    night(home)
    assert [status for _, status in web.take()] == [200, second, 200]
    assert speeds(home, "A") == [3, 4, 5]
    assert not (home.path / ".downloads").exists()


def test_passing_failures_are_tried_again_with_doubling_waits(home, web, fed, waits, monkeypatch):
    monkeypatch.setenv("WINDSTORE_FEEDS__BACKOFF_SECONDS", "2")
    web.script = [answer(503), lambda handler: None, answer(200, table(9)[:-1], Content_Length=999)]
    assert statuses(night(home)) == ["ok"]
    assert (waits, speeds(home, "A")) == ([2, 4, 8], [3, 4])


def test_retries_end_and_the_next_night_recovers(home, web, fed):
    web.script = [answer(500)] * 4
    assert "500 Internal Server Error" in night(home)[0].error
    assert (len(web.take()), statuses(night(home))) == (4, ["ok"])


@pytest.mark.parametrize("status", [401, 404])
def test_a_lasting_failure_is_not_tried_again(home, web, fed, status):
    web.script = [answer(status)]
    assert str(status) in night(home)[0].error
    assert len(web.take()) == 1


def test_retry_after_is_obeyed_as_seconds_and_as_a_date(home, web, fed, waits):
    soon = format_datetime((clock.now() + timedelta(seconds=100)).replace(tzinfo=UTC), usegmt=True)
    web.script = [answer(429, Retry_After=7), answer(503, Retry_After=soon), answer(503, Retry_After="soon")]
    assert statuses(night(home)) == ["ok"]
    assert waits == [7, pytest.approx(85, abs=15), 0]


def test_a_long_retry_after_holds_up_no_night_and_is_still_obeyed(home, web, fed, waits, monkeypatch):
    web.script = [answer(429, Retry_After=3600)]
    assert statuses(night(home) + night(home)) == ["failed", "failed"]
    assert (waits, len(web.take())) == ([], 1)
    later = clock.now() + timedelta(hours=1)
    monkeypatch.setattr(clock, "now", lambda: later)
    assert statuses(night(home)) == ["ok"]


def test_a_silent_server_times_out(home, web, fed, monkeypatch):
    monkeypatch.setenv("WINDSTORE_FEEDS__TIMEOUT_SECONDS", "0.1")
    monkeypatch.setenv("WINDSTORE_FEEDS__RETRIES", "0")
    done = threading.Event()
    web.script = [lambda handler: done.wait(30)]
    assert "no answer within 0.1 s" in night(home)[0].error
    done.set()


def test_a_dead_server_is_not_waited_for_by_every_source(home, web, monkeypatch):
    monkeypatch.setenv("WINDSTORE_FEEDS__RETRIES", "0")
    dead = f"http://127.0.0.1:{free_port()}"
    web.files["/6.csv"] = table(3, 4)
    for number, server in enumerate([dead] * 6 + [web.url]):
        add(home, "A", f"{server}/{number}.csv")
    *tried, spared, other = night(home)
    assert all("no connection" in step.error for step in tried)
    assert "did not answer for 5 other sources" in spared.error
    assert other.status == "ok"


def test_a_trickle_is_cut_off(home, web, fed, monkeypatch):
    def trickle(handler):
        handler.answer(200, b"", {"Content-Length": None})
        while not threading.Event().wait(0.01):
            handler.wfile.write(b"x")

    monkeypatch.setenv("WINDSTORE_FEEDS__MAX_DOWNLOAD_SECONDS", "0.1")
    web.script = [trickle]
    assert "feeds.max_download_seconds" in night(home)[0].error


@pytest.mark.parametrize(
    "reply",
    [
        answer(200, Content_Length=10**12),
        answer(200, b"x" * 2000, Content_Length=None),
        answer(200, gzip.compress(b"x" * 2000), Content_Encoding="gzip"),
    ],
)
def test_too_large_a_download_is_refused(home, web, fed, monkeypatch, reply):
    monkeypatch.setenv("WINDSTORE_FEEDS__MAX_DOWNLOAD_MB", "0.001")
    web.script = [reply]
    assert "feeds.max_download_mb" in night(home)[0].error


def test_redirects_are_followed_but_not_for_ever(home, web, fed):
    web.files["/moved.csv"] = table(8, 9)
    web.script = [answer(302, Location="/a.csv")] * 21 + [answer(301, Location="/moved.csv")]
    assert statuses(night(home) + night(home)) == ["failed", "ok"]
    assert speeds(home, "A") == [8, 9]


def test_a_login_page_is_called_one(home, web, fed):
    web.script = [answer(200, b"<!DOCTYPE html><html>Sign in</html>")]
    assert "a web page" in night(home)[0].error


def test_a_refused_file_stays_a_failure_though_it_has_not_changed(home, web, fed):
    web.files["/a.csv"] = b"nothing"
    assert statuses(night(home) + night(home) + night(home)) == ["failed"] * 3


def test_secrets_reach_the_server_and_no_log(home, cli, web, monkeypatch, caplog):
    caplog.set_level(logging.DEBUG)
    monkeypatch.setenv("WINDSTORE_DEBUG", "1")
    monkeypatch.setenv("LOGGER_KEY", "hunter3&")
    path = "/hunter4x9Zq81LmN0pQ/a.csv"
    url = f"{web.url.replace('//', '//ana:hunter1@')}{path}?token=hunter2&key=${{LOGGER_KEY}}"
    web.files[path], web.script = table(3, 4), [answer(503), answer(404)]
    said = [cli("source", "add", "A", url), cli("source", "fetch", status=1), cli("source", "list")]
    said += [cli("source", "fetch")]
    views = [query(home, f"SELECT * FROM {view}") for view in ("source_info", "run_outcomes", "loaded_files")]
    said += [cli("source", "remove", "A")]
    assert "hunter" not in f"{said} {views} {caplog.text}"
    assert web.requests[-1].query == {"token": ["hunter2"], "key": ["hunter3&"]}
    assert web.requests[-1].headers["Authorization"] == f"Basic {base64.b64encode(b'ana:hunter1').decode()}"


def test_certificates_are_verified(home, monkeypatch):
    web = WebServer(server_context("127.0.0.1"))
    web.files["/a.csv"] = table(3, 4)
    add(home, "A", f"{web.url}/a.csv")
    assert "feeds.ca_file" in night(home)[0].error
    authority().cert_pem.write_to_path(home.path / "ca.pem")
    monkeypatch.setenv("WINDSTORE_FEEDS__CA_FILE", "ca.pem")
    assert statuses(night(home)) == ["ok"]
    web.close()
