"""The manual leaves nothing out, and its examples run on the sample."""

import inspect
import json
import re
import shlex
import shutil
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from prometheus_client.parser import text_string_to_metric_families

import guifan
from authority.formats import registry
from authority.model import ConceptType, Status
from engines.cluster import ClusterOptions
from guifan import sample
from guifan.cli.program import program

ROOT = Path(__file__).parents[2]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])
ON_THE_SAMPLE = [
    page
    for page in PAGES
    if (page.parent == ROOT and page.name.startswith("README"))
    or page.name in ("cli.md", "api.md", "python.md", "deployment.md")
]
LOCAL = re.compile(r"(?:http://)?(?:127\.0\.0\.1|localhost):8000(/.*)")
FORMAT_BY_SUFFIX = {".mrc": "cnmarc", ".iso": "cnmarc", ".xml": "cnmarc-xml", ".ttl": "skos"}
FORMAT_BY_SUFFIX |= {".csv": "csv", "": "notes"}


def text_of(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def sections(name):
    """Each third-level heading's text, with the introduction of the part that it is in."""
    found = {}
    for part in re.split(r"^## ", text_of(name), flags=re.M):
        introduction, *rest = re.split(r"^### ", part, flags=re.M)
        found |= {section.partition("\n")[0]: introduction + section for section in rest}
    return found


def missing(names, text):
    return [name for name in names if not re.search(rf"[` ]{re.escape(name)}[`( ]", text)]


def test_every_command_and_flag_is_documented():
    group, documented = program(), sections("cli.md")
    assert set(documented) == set(group.commands)
    shared = {flag for option in group.params for flag in option.opts}
    assert not missing(shared | {"--json"}, text_of("cli.md"))
    for name, command in group.commands.items():
        flags = {option.opts[0] for option in command.params if option.opts[0].startswith("--")}
        assert not missing(flags - shared - {"--json"}, documented[name]), name
    assert not missing(registry.writer_names(), documented["export"])


def test_every_setting_is_documented():
    cluster = [f"ES_{name.upper()}" for name in ClusterOptions.__dataclass_fields__]
    variables = [f"GUIFAN_{name}" for name in ("DATA", "ENGINE", *cluster)]
    options = [option for command in program().commands.values() for option in command.params]
    variables += [option.envvar for option in options if option.envvar]
    assert not missing(variables, text_of("cli.md"))


def test_every_route_parameter_and_metric_is_documented(client):
    documented = sections("api.md")
    for path, operations in client.get("/openapi.json").json()["paths"].items():
        for method, operation in operations.items():
            if path.startswith("/api/"):
                given = operation.get("parameters", ())
                names = {parameter["name"] for parameter in given if parameter["in"] == "query"} - {
                    "lang"
                }
                assert not missing(names, documented.pop(f"{method.upper()} {path}")), path
            else:
                assert not missing([path], text_of("api.md"))
    assert not documented
    assert not missing([*ConceptType, *Status], text_of("api.md"))
    families = text_string_to_metric_families(client.get("/metrics").text)
    for family in families:
        assert family.name.removesuffix("_created") in text_of("deployment.md")


def test_the_python_api_is_documented():
    text = text_of("python.md").replace("guifan.", "")
    assert not missing(guifan.__all__, text)
    for name, method in inspect.getmembers(guifan.Authorities, inspect.isfunction):
        if not name.startswith("_"):
            line = next(line for line in text.splitlines() if f"`{name}(" in line)
            assert not missing(inspect.getfullargspec(method).kwonlyargs, line), name


def blocks(page):
    """The language and the text of each fenced block."""
    text = page.read_text(encoding="utf-8")
    return re.findall(r"^ *```(\w*)\n(.*?)^ *```", text, flags=re.M | re.S)


def calls(block, name):
    """The arguments of each call of a program, and the lines that it is shown to print."""
    found = []
    for line in block.replace("\\\n", " ").splitlines():
        if call := re.match(rf"\s*(\$ )?(?:\S*[/\\])?{name} ([^|>]*)", line):
            found.append((shlex.split(call[2], comments=True), [] if call[1] else None))
        elif line.startswith("$"):
            found.append((None, None))
        elif found and found[-1][1] is not None and line.strip() != "...":
            found[-1][1].append(" ".join(line.split()))
    return [(arguments, shown or []) for arguments, shown in found if arguments]


def commands(page):
    shells = ("sh", "bash", "shell", "console", "powershell")
    return [call for kind, text in blocks(page) if kind in shells for call in calls(text, "guifan")]


def parsed(arguments):
    """The command and its parameters. Wrong usage raises."""
    group = program()
    name = next(argument for argument in arguments if argument in group.commands)
    rest = list(arguments)
    rest.remove(name)
    return name, group.commands[name].make_context(name, rest).params


def named(page):
    return str(page.relative_to(ROOT))


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=named)
def test_commands_are_well_formed(page):
    for arguments, _ in commands(page):
        if not {"--help", "--version"} & set(arguments):
            assert parsed(arguments), arguments


def provide(cli, command, path):
    """Stand in for a file of the reader's own."""
    for existing in (path, ROOT / path):
        if existing.exists():
            return existing
    path.parent.mkdir(parents=True, exist_ok=True)
    if command == "works":
        shutil.copy(sample.FOLDER / "books.txt", path)
    elif command == "index":
        format = FORMAT_BY_SUFFIX[path.suffix]
        assert cli("export", "--scheme", "topics", "--format", format, "-o", path).status == 0
    else:
        path.write_text("电脑\n", encoding="utf-8")
    return path


@pytest.mark.parametrize("page", [page for page in ON_THE_SAMPLE if commands(page)], ids=named)
def test_commands_run(page, cli, sample_workplace):
    for arguments, shown in commands(page):
        if {"serve", "demo", "--engine", "--help", "--version"} & set(arguments):
            continue
        command, given = parsed(arguments)
        files = [*(given.get("sources") or ()), *filter(None, [given.get("file")])]
        for position, argument in enumerate(arguments):
            if argument in files:
                arguments[position] = provide(cli, command, Path(argument))
        status, out, err = cli(*arguments)
        assert status == 0, (arguments, err)
        assert "Nothing matches" not in err, arguments
        assert not out.startswith("0 of 0"), arguments
        printed = " ".join(f"{out} {err}".split())
        assert [line for line in shown if line not in printed] == [], out


def requests(page):
    """Each request to the demo's URL: its path, its body, and any answer shown after it."""
    found = blocks(page)
    for (kind, text), (next_kind, next_text) in zip(found, [*found[1:], ("", "")], strict=False):
        shown = json.loads(next_text) if next_kind == "json" and kind != "json" else {}
        if kind == "http":
            yield from ((path, None, shown) for path in re.findall(r"^GET (/\S*)", text, re.M))
        for arguments, _ in calls(text, "curl"):
            body = None
            if "-d" in arguments:
                body = arguments[arguments.index("-d") + 1]
            for argument in arguments:
                if local := LOCAL.match(argument):
                    yield local[1], body, shown


def is_part(shown, whole):
    if isinstance(shown, dict):
        return all(key in whole and is_part(value, whole[key]) for key, value in shown.items())
    if isinstance(shown, list):
        return all(any(is_part(item, candidate) for candidate in whole) for item in shown)
    return shown == whole


@pytest.mark.parametrize("page", [page for page in ON_THE_SAMPLE if any(requests(page))], ids=named)
def test_requests_are_answered_as_shown(page, client):
    for path, body, shown in requests(page):
        response = client.post(path, json=json.loads(body)) if body else client.get(path)
        assert response.status_code == 200, path
        if urlsplit(path).path.startswith("/api/") and "/export" not in path:
            assert response.json().get("items") != [], path
            assert is_part(shown, response.json()), (path, response.text)


def scripts(page):
    return [text for kind, text in blocks(page) if kind == "python"]


@pytest.mark.parametrize("page", [page for page in ON_THE_SAMPLE if scripts(page)], ids=named)
def test_python_examples_run(page, cli, sample_workplace):
    for script in scripts(page):
        for source in re.findall(r'\.index\("([^"]+)"', script):
            provide(cli, "index", Path(source))
        exec(compile(script, named(page), "exec"), {})
