import pytest

from tests.intake.feeds.web import WebServer


@pytest.fixture(autouse=True)
def _quick_feeds(monkeypatch, _no_settings_from_outside):
    monkeypatch.setenv("WINDSTORE_FEEDS__SETTLE_SECONDS", "0")
    monkeypatch.setenv("WINDSTORE_FEEDS__BACKOFF_SECONDS", "0")
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture
def web():
    server = WebServer()
    yield server
    server.close()
