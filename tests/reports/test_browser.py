import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.reports.network import HOSTILE
from windstore.reports.paths import index_path, report_paths

LABELS_CUT_OFF = """() => [...document.querySelectorAll('.chart svg')].flatMap(svg => {
    const frame = svg.getBoundingClientRect();
    return [...svg.querySelectorAll('text')].filter(text => {
        const box = text.getBoundingClientRect();
        const sideways = Math.max(frame.left - box.left, box.right - frame.right);
        return box.width && Math.max(sideways, frame.top - box.top, box.bottom - frame.bottom) > 2;
    }).map(text => text.textContent);
})"""


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("There is no chromium on PATH")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path)
        yield chromium
        chromium.close()


@pytest.mark.parametrize("width", [1280, 800, 360, 320])
def test_pages_open_with_no_error_no_request_and_no_sideways_scrolling(network, browser, width):
    page, troubles, requests = browser.new_page(viewport={"width": width, "height": 800}), [], []
    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda trouble: troubles.append(str(trouble)))
    page.on("request", lambda request: requests.append(request.url))
    reports = [report_paths(network.reports, code).html for code in ("long", "calm", HOSTILE[0], HOSTILE[-1])]
    addresses = [path.as_uri() for path in (index_path(network.reports), *reports)]
    for address in addresses:
        page.goto(address)
        assert page.evaluate("document.documentElement.scrollWidth") <= width, address
        assert page.evaluate(LABELS_CUT_OFF) == []
        assert page.locator("h1").is_visible()
    assert troubles == []
    assert requests == addresses
    page.close()
