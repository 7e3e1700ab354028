"""The main journeys in headless Chromium, against `ritu serve` under a prefix, with cookies."""

import csv
from contextlib import ExitStack
from urllib.parse import quote, urlsplit

import pytest

PHONE = {"width": 360, "height": 740}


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
            page.set_default_timeout(120_000)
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
    return pending.value.path().read_text(encoding="utf-8-sig")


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
    rows = ["FREQ,FREQ,other,site", "14403,14515,14935,Łódź", "14431,14543,14544,Kraków"]
    path.write_bytes("\r\n".join(rows).encode("utf-16"))
    page = visit("-/ritu/check")
    page.set_input_files("#file", path)
    page.click("text=Single documents")
    page.get_by_label("ITU-R F.636-4").check()
    press(page, "Check")
    assert page.inner_text(".question legend") == "Which column holds tx?"
    page.get_by_label("Column 2").check()
    press(page, "Continue")
    assert "2 rows: no errors" in page.inner_text(".verdict")
    assert page.get_by_label("ITU-R F.636-4").is_checked()
    page.select_option("[name='column.rx']", "other")
    page.focus("#ids")
    enter(page)
    assert "2 rows: 1 error" in page.inner_text(".verdict")
    assert "14963" in page.inner_text(".findings li.error")
    report = csv.DictReader(downloaded(page, "CSV", "button").splitlines())
    assert [(r["site"], r["status"]) for r in report] == [
        ("Łódź", "match"),
        ("Kraków", "wrong_mate"),
    ]


def test_the_sample_from_its_map_to_a_hops_band_and_on_to_a_plan(visit):
    page = visit()
    press(page, "a sample network", "link")
    hop, bar = page.locator(".wide [data-hop]").last, page.locator(".wide .map-scale text")
    site = page.locator(".wide [data-site]").first
    whole, symbol, scale = hop.bounding_box(), site.bounding_box(), bar.text_content()
    page.get_by_label("Zoom in").click()
    assert hop.bounding_box()["width"] == pytest.approx(2 * whole["width"], rel=0.15)
    assert site.bounding_box()["width"] == pytest.approx(symbol["width"], abs=0.5)
    assert bar.text_content() != scale
    frame, before = page.locator(".map").bounding_box(), site.bounding_box()["x"]
    page.mouse.move(frame["x"] + 300, frame["y"] + 30)
    page.mouse.down()
    page.mouse.move(frame["x"] + 400, frame["y"] + 30, steps=3)
    page.mouse.up()
    assert site.bounding_box()["x"] == pytest.approx(before + 100, abs=2)
    page.get_by_role("button", name="Whole").click()

    assert page.locator(".hop:visible").count() == 0
    click_on_hop(page, "L12")
    assert "14534 MHz is on no channel" in page.inner_text(".hop:visible")
    press(page, "Show this hop's band")
    assert "Beacon transmits" in page.inner_text(".verdict")
    assert page.locator(".band .wide [data-state=blocked]").count() > 0
    press(page, "Assign channels")
    page.get_by_label("Repair").check()
    press(page, "Assign")
    # This site has no plan for the one new hop at 18 GHz.
    assert "N3" in page.inner_text("h2:text('Blocked') + ul")
    plan = list(csv.DictReader(downloaded(page, "CSV", "button").splitlines()))
    assert {row["assignment"] for row in plan} == {"kept", "new", "changed", "blocked"}


def click_on_hop(page, name):
    """In the middle of its line, as a finger would."""
    hop = page.locator("[data-hop]:visible", has_text=name)
    hop.evaluate("hop => hop.scrollIntoView({block: 'center'})")
    box = hop.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def test_on_a_phone_and_without_javascript_a_hop_leads_to_its_findings(visit):
    page = visit("-/ritu/check?sample=1", java_script_enabled=False, viewport=PHONE)
    assert not page.get_by_label("Zoom in").is_visible()
    click_on_hop(page, "L21")
    assert "wrong_mate" in page.inner_text(".hop:visible")
    page.get_by_role("link", name="Close").click()
    assert page.locator(".hop:visible").count() == 0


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
    page.check("[name=plan][value=Far]")
    press(page, "Check")
    assert page.inner_text("h1") == "<img src=x>.csv"
    assert "3 rows" in page.inner_text(".verdict")
    inspect()
    places = f"50,9,50.1,9\n{cell},{cell},B,,,28,50,9,50,9.1".encode()
    header = "id,site,far_site,tx,rx,width,lat,lon,far_lat,far_lon"
    content = f"{header}\nA,{cell},C,14515,14935,28,".encode() + places
    for task in ("suggest", "assign"):
        page.goto(f"{url}-/ritu/{task}")
        page.set_input_files("#file", {"name": "a.csv", "mimeType": "text/csv", "buffer": content})
        page.select_option("#band", "15 GHz")
        page.fill("#width", "28")
        if task == "suggest":
            page.fill("#site", hostile)
            page.fill("#far_site", "C")
        press(page, task.title())
        assert page.locator(".map .narrow").is_visible()
        inspect()
