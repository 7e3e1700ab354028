"""Remakes the manual's pictures of the site. It needs `chromium` on PATH."""

import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

IMAGES = Path(__file__).parents[1] / "images"


def take_pictures(url):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1200, "height": 1300})
        page.goto(f"{url}-/ritu/check?sample=1", timeout=120_000)
        hop = page.locator(".wide [data-hop]", has_text="L12").get_attribute("data-hop")
        page.evaluate(f"location.hash = 'hop-{hop}'; scrollTo(0, 0)")
        page.screenshot(path=IMAGES / "site.png")
        page.goto(f"{url}-/ritu/suggest?sample=1", timeout=120_000)
        page.locator(".band").first.screenshot(path=IMAGES / "band.png")


if __name__ == "__main__":
    command = [sys.executable, "-m", "ritu_core", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            take_pictures(server.stdout.readline().strip())
        finally:
            server.terminate()
