"""Take the pictures in docs/images from a running `guifan demo`, with the Chromium on PATH.

Run it from the project's folder: `python -m scripts.take_pictures http://127.0.0.1:8000`.
"""

import shutil
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

_FOLDER = Path("docs/images")
_WIDTH = 1120
_PICTURES = {
    "concept": ("/concepts/topics:T3006", 650),
    "search": ("/search?q=中国小说", 420),
    "works": ("/works?q=有没有讲唐诗的书", 476),
    "workbench": (
        "/workbench?title=唐代边塞诗研究&subject=边塞诗$x诗歌评论$y中国$z唐代&class=I207.22",
        956,
    ),
    "scheme": ("/schemes/topics", 486),
}
"""Each picture's page, and its height."""


def main(site: str) -> None:
    with sync_playwright() as playwright:
        program = shutil.which("chromium") or shutil.which("chromium-browser")
        page = playwright.chromium.launch(executable_path=program).new_page()
        for name, (path, height) in _PICTURES.items():
            page.set_viewport_size({"width": _WIDTH, "height": height})
            page.goto(site.rstrip("/") + path)
            page.screenshot(path=_FOLDER / f"{name}.png")


if __name__ == "__main__":
    main(sys.argv[1])
