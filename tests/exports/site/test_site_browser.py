"""The main journeys in headless Chromium, against `ritu serve` under a prefix, with cookies."""

import csv
import os
import shutil
from contextlib import ExitStack
from urllib.parse import quote, urlsplit

import pytest

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
PHONE = {"width": 360, "height": 740}


def unavailable(reason):
    if os.environ.get("RITU_REQUIRE_BROWSER") == "1":
        pytest.fail(f"{reason}, and RITU_REQUIRE_BROWSER is set")
    pytest.skip(reason)


@pytest.fixture(scope="module")
def browser():
    found = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if found is None:
        unavailable("There is no chromium on PATH")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        unavailable("Playwright is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=QUIET)


@pytest.fixture(scope="module")
def url(browser, serving, site_files):
    with serving(site_files / "far.db", "--base-url", "radio/plans") as server:
        assert server.url.endswith("/radio/plans/")
        yield server.url


@pytest.fixture
def visit(browser, url):
    """Opens a page. Whatever it loads must be under the site's address, and run no stray script."""
    faults = []

    def guard(route):
        if route.request.url.startswith(url):
            route.continue_()
        else:
            faults.append(route.request.url)
            route.abort()

    with ExitStack() as contexts:

        def open_page(path="", **options):
            context = contexts.enter_context(browser.new_context(**options))
            context.add_cookies([{"name": "ds_csrftoken", "value": "stale", "url": url}])
            # Uploads are left to the browser: an intercepted one loses its file.
            context.route(lambda address: not address.startswith(url), guard)
            page = context.new_page()
            page.on("pageerror", lambda error: faults.append(error))
            page.on("console", lambda line: "Security Policy" in line.text and faults.append(line))
            page.on("response", lambda r: r.status in (403, 404, 500) and faults.append(r.url))
            page.goto(url + path)
            return page

        yield open_page
    assert not faults


def press(page, name, role="button"):
    with page.expect_navigation():
        page.get_by_role(role, name=name, exact=True).first.click()


def downloaded(page, name, role):
    with page.expect_download() as pending:
        page.get_by_role(role, name=name, exact=True).click()
    return pending.value.path().read_text(encoding="utf-8")


def tab_to(page, selector):
    for _ in range(40):
        page.keyboard.press("Tab")
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            assert page.evaluate("getComputedStyle(document.activeElement).outlineStyle") == "solid"
            return
    pytest.fail(f"The keyboard does not reach {selector}")


def enter(page, typed=""):
    page.keyboard.type(typed)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def test_by_keyboard_from_a_frequency_to_a_changed_plan_and_its_csv(visit):
    page = visit()
    tab_to(page, "#q")
    enter(page, "14.515 GHz")
    assert "14515 MHz is the centre of" in page.inner_text("h1")
    tab_to(page, "td a[href$='f636-4-r1-28-d420']")
    enter(page)
    tab_to(page, "#set-N")
    enter(page, "4")
    assert page.locator("[aria-label=Channels] tbody tr").count() == 4
    rows = list(csv.DictReader(downloaded(page, "Download CSV", "link").splitlines()))
    assert (len(rows), rows[0]["centre_mhz"], rows[0]["mate_mhz"]) == (8, "14515", "15243")


def test_from_the_picture_of_the_bands_to_a_comparison_and_a_query(visit):
    page = visit()
    tab_to(page, "svg a[aria-label='15 GHz']")
    enter(page)
    for id in ("f636-4-r1-28-d490", "f636-4-r3-56-o1-d490"):
        page.get_by_label(f"Compare {id}").check()
    press(page, "Draw the ticked arrangements together")
    assert page.locator("[data-arrangement]:visible").count() == 2
    assert downloaded(page, "Download SVG", "link").startswith("<svg")
    press(page, "List the overlaps", "link")
    assert page.locator("table.rows-and-columns tbody tr").count() == 32
    press(page, "home", "link")
    assert page.locator("#q").is_visible()


def test_upload_settle_doubts_correct_and_download_without_choosing_again(visit, tmp_path):
    path = tmp_path / "Łódź.csv"
    rows = ["FREQ,FREQ,other,site", "14000,14515,14935,Łódź", "14000,14543,14544,Kraków"]
    path.write_bytes("\r\n".join(rows).encode("utf-16"))
    page = visit("-/ritu/check")
    page.set_input_files("#file", path)
    page.get_by_label("ITU-R F.636-4").check()
    press(page, "Check")
    assert page.inner_text(".doubt legend") == "Which column holds tx?"
    page.get_by_label("Column 2").check()
    press(page, "Continue")
    assert "2 rows: no errors" in page.inner_text(".verdict")
    assert page.get_by_label("ITU-R F.636-4").is_checked()
    page.click("text=Columns, units and format")
    page.select_option("[name='column.rx']", "3")
    page.focus("#encoding")
    enter(page)
    assert "2 rows: 1 error" in page.inner_text(".verdict")
    assert "14963" in page.inner_text(".findings li.error")
    report = csv.DictReader(downloaded(page, "CSV", "button").splitlines())
    assert [(r["site"], r["status"]) for r in report] == [
        ("Łódź", "match"),
        ("Kraków", "wrong_mate"),
    ]


def test_pasting_works_without_javascript(visit):
    page = visit("-/ritu/check", java_script_enabled=False)
    page.fill("#rows", "tx\trx\n14515\t14935\n14516\t14936\n")
    press(page, "Check")
    assert "2 rows: 1 error" in page.inner_text(".verdict")
    assert '"status": "off_plan"' in downloaded(page, "JSON", "button")


def test_a_file_that_is_too_large_is_refused_with_and_without_javascript(visit, tmp_path):
    (tmp_path / "large.csv").write_bytes(b"14515\n" * 3_000_000)
    page = visit("-/ritu/check")
    page.set_input_files("#file", tmp_path / "large.csv")
    assert "larger than 10 MB" in page.evaluate("document.getElementById('file').validationMessage")
    page = visit("-/ritu/check", java_script_enabled=False)
    page.set_input_files("#file", tmp_path / "large.csv")
    press(page, "Check")
    assert "larger than 10 MB" in page.get_by_role("alert").inner_text()


def test_on_a_phone_pages_fit_links_keep_the_prefix_and_hostile_text_stays_text(
    visit, url, hostile
):
    def inspect():
        assert hostile[:40] in page.text_content("main"), page.url
        assert page.locator("main img, main script").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"], page.url
        assert page.locator(".wide:visible").count() == 0
        targets = page.eval_on_selector_all("a", "links => links.map(a => a.getAttribute('href'))")
        assert all(target.startswith((urlsplit(url).path, "#")) for target in targets)

    page = visit(viewport=PHONE)
    inspect()
    for path in (
        *("plans", f"plans?band={quote(hostile)}", "document/far", "arrangement/far-50"),
        *("plot?id=far-50", "lookup?q=50051", f"lookup?q={quote(hostile)}", "check"),
    ):
        page.goto(f"{url}-/ritu/{path}")
        inspect()
    cell = '"' + hostile.replace('"', '""') + '"'
    content = f"id,tx,{cell}\n{cell},50051,1\nB,{cell},1\nC,50050,1".encode()
    page.set_input_files(
        "#file", {"name": "<img src=x>.csv", "mimeType": "text/csv", "buffer": content}
    )
    page.check("[name=plan][value=far]")
    press(page, "Check")
    assert page.inner_text("h1") == "<img src=x>.csv"
    assert "3 rows" in page.inner_text(".verdict")
    inspect()
