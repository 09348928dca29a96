"""The time and memory it takes to index the generated corpus as SKOS in Turtle.

python -m benchmarks.skos 1000000
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.corpus import Corpus, Field
from benchmarks.processes import run

_PREFIXES = "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n@prefix : <urn:bench:> .\n"
_LITERALS = {"2": "prefLabel", "3": "note", "4": "altLabel"}


def turtle(fields: list[Field]) -> str:
    _, record_id = fields[0]
    statements = ["a skos:Concept"]
    for tag, text in fields[1:]:
        subfields = {part[0]: part[1:] for part in text.split("$")[1:]}
        if tag == "550":
            relation = "broader" if "5" in subfields else "related"
            statements.append(f"skos:{relation} :{subfields['3']}")
        elif tag[0] in _LITERALS:
            language = "zh-Latn" if "7" in subfields else "zh"
            dates = f" ({subfields['f']})" if "f" in subfields else ""
            statements.append(f'skos:{_LITERALS[tag[0]]} "{subfields["a"]}{dates}"@{language}')
    return f":{record_id} {' ; '.join(statements)} .\n"


def main() -> None:
    count = int(sys.argv[1])
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        source = Path(folder) / "corpus.ttl"
        with source.open("w", encoding="utf-8") as out:
            out.write(_PREFIXES)
            out.writelines(turtle(fields) for _, fields in Corpus().records(count))
        cost = run("index", source, "--strict", "--data", Path(folder) / "data")
    print(f"{count:,} concepts in Turtle: {cost.seconds:.0f} s, {cost.megabytes:,.0f} MB")


if __name__ == "__main__":
    main()
