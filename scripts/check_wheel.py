"""Install guifan as a user would, outside the checkout, and try its demo.

python scripts/check_wheel.py          builds a wheel, by way of an sdist, and installs that
python scripts/check_wheel.py SOURCE   installs a wheel or a git URL: git+file:///path/to/guifan
"""

import argparse
import json
import os
import re
import subprocess
import sys
import threading
import venv
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urljoin
from urllib.request import ProxyHandler, build_opener

CHECKOUT = Path(__file__).resolve().parents[1]
TIMEOUT = 180
"""Seconds that the demo may run before it is stopped."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", nargs="?")
    parser.add_argument("--constraint", help="a file of versions for pip to keep to")
    options = parser.parse_args()
    with TemporaryDirectory(prefix="guifan-wheel-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        source = options.source or str(build_wheel(folder / "dist"))
        guifan = install(source, folder / "venv", options.constraint)
        try_demo(guifan, folder)
    print(f"guifan demo runs from {source}")


def build_wheel(folder: Path) -> Path:
    command = [sys.executable, "-m", "build", "--quiet", "--outdir", str(folder), str(CHECKOUT)]
    subprocess.run(command, check=True)
    (wheel,) = folder.glob("*.whl")
    return wheel


def install(source: str, folder: Path, constraint: str | None) -> Path:
    venv.create(folder, with_pip=True)
    programs = folder / ("Scripts" if os.name == "nt" else "bin")
    pip = [str(programs / "python"), "-m", "pip", "--disable-pip-version-check", "--quiet"]
    command = [*pip, "install", source]
    if constraint:
        command += ["--constraint", constraint]
    subprocess.run(command, check=True)
    return programs / "guifan"


def try_demo(guifan: Path, folder: Path) -> None:
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    with subprocess.Popen(
        [str(guifan), "demo", "--port", "0"],
        cwd=folder,
        env=environment | {"PYTHONUTF8": "1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    ) as demo:
        assert demo.stdout
        deadline = threading.Timer(TIMEOUT, demo.kill)
        deadline.start()
        try:
            try_server(announced_url(demo.stdout))
        finally:
            demo.terminate()
            _, log = demo.communicate()
            deadline.cancel()
            print(log, end="", file=sys.stderr)
    if re.search("warning|traceback", log, re.IGNORECASE):
        sys.exit("The demo printed a warning.")


def announced_url(output: Iterable[str]) -> str:
    for line in output:
        if found := re.search(r"http://\S+", line):
            return found[0]
    sys.exit("The demo printed no address.")


def try_server(address: str) -> None:
    """Request what needs the wheel's dictionaries, templates, static files and libraries."""

    def fetch(path: str) -> str:
        with build_opener(ProxyHandler({})).open(urljoin(address, path), timeout=30) as response:
            return str(response.read().decode("utf-8"))

    hits = json.loads(fetch("/api/v1/suggest?q=diannao"))["items"]
    if "计算机" not in [hit["label"] for hit in hits]:
        sys.exit(f"diannao did not find 计算机: {hits}")
    for page in ("/", "/docs"):
        for static in re.findall(r'(?:href|src)="(/[^"]+\.(?:css|js|svg)\b[^"]*)"', fetch(page)):
            fetch(static)
    for path in ("/sru", "/sru?operation=searchRetrieve&query=diannao", "/reconcile", "/metrics"):
        fetch(path)


if __name__ == "__main__":
    main()
