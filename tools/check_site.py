"""Open every page of the built book in headless Chromium, and list what is wrong."""

import os
import shutil
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlsplit

from playwright.sync_api import Browser, Route, ViewportSize, sync_playwright
from playwright.sync_api import TimeoutError as NoResponse

QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]

INSPECT = """async () => {
  if (window.MathJax?.startup?.promise) await MathJax.startup.promise;
  await document.fonts.ready;
  const all = (selector) => [...document.querySelectorAll(selector)];
  const text = (node) => node.textContent.trim().slice(0, 60);
  const prose = document.querySelector("article")?.cloneNode(true);
  prose?.querySelectorAll("pre, code, .math, .sig, script").forEach((node) => node.remove());
  const markup = /(?:\\$|:::|\\{(?:cite|eq|numref|prf)\\b).{0,40}/g;
  return {
    problems: [
      ...all(".math").filter((node) => !node.querySelector("mjx-container"))
        .map((node) => "maths not rendered: " + text(node)),
      ...all("mjx-merror, mjx-container [style*='color: red']")
        .map((node) => "maths error: " + text(node)),
      ...(prose?.textContent.match(markup) ?? [])
        .map((found) => "raw markup: " + found),
      ...all("img").filter((image) => !image.naturalWidth)
        .map((image) => "image missing: " + image.src),
      ...all("article img").filter((image) => !image.closest("figure") || /\\.png$/.test(image.alt))
        .map((image) => "image without a caption or alt text: " + image.src),
      ...all("pre").filter((node) => /^#\\|/m.test(node.textContent))
        .map((node) => "nbdev directive shown: " + text(node)),
      ...all(".output.stderr").map((node) => "warning shown: " + text(node)),
    ],
    links: all("a[href]").map((link) => link.href),
    ids: all("[id]").map((node) => node.id),
  };
}"""

DESK: ViewportSize = {"width": 1366, "height": 800}
PHONE: ViewportSize = {"width": 390, "height": 800}
TOO_WIDE = """() => {
  document.querySelectorAll("details").forEach((node) => (node.open = true));
  return document.documentElement.scrollWidth > innerWidth;
}"""


class SilentHandler(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        pass


@contextmanager
def serve(site: Path) -> Iterator[str]:
    """Serve a folder on loopback, and yield its address."""
    handler = partial(SilentHandler, directory=str(site))
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


@contextmanager
def chromium() -> Iterator[Browser]:
    """The system's Chromium, or the browser that the variable CHROMIUM names."""
    path = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    if path is None:
        sys.exit("Install Chromium, or set CHROMIUM to the path of a browser built on it.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


def inspect(
    browser: Browser, base: str, names: list[str]
) -> dict[str, dict[str, list[str]]]:
    """Each page's problems, links and element ids."""
    pages = {}
    problems: list[str] = []

    def route(request: Route) -> None:
        if request.request.url.startswith(base):
            request.continue_()
        else:
            problems.append(f"outside request: {request.request.url}")
            request.abort()

    with browser.new_page() as page:
        page.route("**/*", route)
        page.on("pageerror", lambda error: problems.append(f"JavaScript error: {error}"))
        page.on(
            "response", lambda r: None if r.ok else problems.append(f"not found: {r.url}")
        )
        for name in names:
            page.set_viewport_size(DESK)
            page.goto(base + name)
            page.wait_for_selector(".bd-main")  # index.html only redirects
            page.wait_for_load_state()
            found = page.evaluate(INSPECT)
            page.set_viewport_size(PHONE)
            if page.evaluate(TOO_WIDE):
                problems.append("wider than a phone")
            pages[name] = found | {"problems": problems + found["problems"]}
            problems.clear()
    return pages


def try_controls(browser: Browser, base: str) -> list[str]:
    """On a phone, open the menu, and search for a word."""
    with browser.new_page(viewport=PHONE) as page:
        try:
            page.goto(base + "nbs/tour.html")
            page.click("button.primary-toggle:visible")
            page.click(".bd-docs-nav a:text('API reference')")
            page.goto(base + "search.html?q=Koksma")
            page.wait_for_selector("ul.search a[href*='nt_mean']")
        except NoResponse as error:
            return [f"the menu or the search does not work: {error}"]
    return []


def check(site: Path) -> tuple[int, list[str]]:
    """The number of pages, and the problems on them."""
    paths = (path.relative_to(site) for path in sorted(site.rglob("*.html")))
    names = [path.as_posix() for path in paths if path.parts[0] != "_static"]
    with serve(site) as base, chromium() as browser:
        pages, problems = inspect(browser, base, names), try_controls(browser, base)
    for name, page in pages.items():
        for link in sorted({link for link in page["links"] if link.startswith(base)}):
            parts = urlsplit(link)
            target, anchor = unquote(parts.path)[1:], unquote(parts.fragment)
            lost = anchor and target in pages and anchor not in pages[target]["ids"]
            if lost or not (site / target).is_file():
                page["problems"].append(f"broken link: {link.removeprefix(base)}")
        problems += [f"{name}: {problem}" for problem in page["problems"]]
    return len(pages), problems


def main() -> None:
    count, problems = check(Path(sys.argv[1]))
    print(*problems, f"{count} pages opened, {len(problems)} problems", sep="\n")
    sys.exit(1 if problems or not count else 0)


if __name__ == "__main__":
    main()
