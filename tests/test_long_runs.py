"""Seeded long runs of separators, through every parser that the project wrote.

Nothing is timed. A run is so long that a quadratic parser would take minutes over each, and so
would exceed the time that CI has. Each `~` below is a place where one may go.
"""

import os
import random
from contextlib import suppress
from itertools import product

import pytest

from analyzers import lexicon, qualifiers, tokens
from analyzers.clc import captions, notation
from authority import headings
from authority.errors import GuifanError, SourceError
from authority.formats import registry
from authority.formats.base import ReadOptions
from authority.formats.notes import wikilinks
from authority.records import Finding, Record, WorkRecord
from search_api.core.limits import MAX_HEADING_LENGTH
from search_api.operations.expand import expand
from search_api.operations.resolve import resolve
from search_api.operations.search import search
from search_api.operations.suggest import suggest
from search_api.protocols.queries import cql, pqf
from search_api.protocols.queries.diagnostics import DiagnosticError

LENGTH = 200_000
ROUNDS = int(os.environ.get("GUIFAN_TEST_LONG_RUNS", "2"))
SEPARATORS = [*" \t\u3000\n-—,，;、/\\.:(（)[]|$#*\"'0", "- ", "[[", "()", "1-"]

MARC_XML = (
    '<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nz  a2200000n  4500</leader>'
    '<controlfield tag="001">1~2</controlfield><datafield tag="150" ind1=" " ind2=" ">'
    '<subfield code="a">A~b</subfield></datafield>~</record>'
)
SOURCES = {
    "t.csv": (
        "主题词,同义词,上位词,categories,注释~\n"
        '"甲~乙","丙~丁","戊~己","T~P3 类~目",注~释\n庚,,,,\n'
    ),
    "list.txt": "甲~乙\n丙\n\t丁~戊\n己\n",
    "tagged.txt": "计算机~jisuanji\n  D 电~脑\n  S 设~备\n\n设备\n  F 计算机\n",
    "outline.md": "* T 工业~技术\n  * TP~3 自动化\n  * TQ 化学工业\n  * TU 建筑\n~* TV 水利\n",
    "note.md": (
        '---\nsynonyms:\n  - 电~脑\nBT: "[[设~备]]"\ncategories: "T~P3 计~算"\nk~ey: 1\n---\n~文\n'
    ),
    "cnmarc.txt": "001 1~2\n250 ##$a甲~乙$x丙~丁\n450~##$a戊\n690 ##$aT~P3\n300 0#$a注~释\n",
    "marc21.mrk": "=LDR  00000nz  a2200000n  4500\n=001  1\n=100  1\\$aLu,~Xun,$d1881~1936\n",
    "marc.xml": MARC_XML,
    "t.ttl": (
        "@prefix s: <http://www.w3.org/2004/02/skos/core#> .~\n<http://e.org/a~b> a s:Concept ;~"
        's:prefLabel "甲~乙" ; s:notation "T~P" ; s:note """注~释""" ;'
        " s:closeMatch <http://e.org/clc#TP3~x> .\n"
    ),
    "t.jsonl": '{"concept": {"scheme": "t", "local_id": "1",~"labels": [{"text": "甲~乙"}]}}\n',
}
BOOK_SOURCES = {
    "books.csv": '题名,作者,主题词,分类号,出版年\n"书~名","甲~乙","丙~丁","T~P3","19~99"\n',
    "books.txt": "LDR #####nam0#22########450#\n001 1\n200 1#$a书~名\n606 0#$a甲~乙\n690 ##$aT~P\n",
}


def parse_heading(text):
    heading = headings.Heading(text)
    return heading.parts, heading.keys, heading.compare("甲乙", "topic")


PARSERS = {
    "heading": (parse_heading, "~甲~乙 (1900~1950)~"),
    "pasted field": (parse_heading, "606~0#$a甲~$x乙~"),
    "subdivisions": (headings.split_subdivisions, "~a~b~"),
    "qualifiers": (qualifiers.split, "(唐)~李白~(701~762)"),
    "tokens": (tokens.text_tokens, "a~甲"),
    "class number": (lambda text: notation.is_clc(notation.normalize(text)), "~TP~3~"),
    "built number": (notation.is_clc, "TP3" + "-1-1:TP3" * 40 + "~"),
    "caption": (captions.caption_names, "~电影~(电视~)艺术~"),
    "readings": (lexicon.parse_lexicon, "~乐亭~lao~ting~"),
    "wikilinks": (wikilinks.each_link, "~[[甲~|乙]]~"),
    "cql": (cql.parse, '~a~=~"b~c"'),
    "pqf": (pqf.parse, '@attr~1=4~"b~c"'),
}


def with_long_runs(template, length=LENGTH):
    """Spaces in every place at once, and then seeded separators in one place at a time."""
    pieces = template.split("~")
    yield (" " * length).join(pieces)
    choices = list(product(range(1, len(pieces)), SEPARATORS))
    for place, separator in random.Random(template).sample(choices, min(ROUNDS, len(choices))):
        run = separator * (length // len(separator))
        yield "".join(pieces[:place]) + run + "".join(pieces[place:])


@pytest.mark.parametrize("name", PARSERS)
def test_a_text_is_parsed_or_refused(name):
    parse, template = PARSERS[name]
    assert parse(template.replace("~", " " if name in ("readings", "pqf") else ""))
    for text in with_long_runs(template):
        with suppress(GuifanError, DiagnosticError, ValueError):
            parse(text)


@pytest.mark.parametrize("name", SOURCES | BOOK_SOURCES)
def test_a_source_is_read_or_refused_by_name(name, tmp_path):
    read = registry.read if name in SOURCES else registry.read_works
    path, template = tmp_path / name, (SOURCES | BOOK_SOURCES)[name]

    def kinds_read(text):
        path.write_text(text, encoding="utf-8")
        try:
            return {type(item) for item in read(path, ReadOptions("t"))}
        except SourceError as error:
            return {Finding} if name in str(error) else set()

    assert kinds_read(template.replace("~", "")) & {Record, WorkRecord}
    for text in with_long_runs(template):
        assert kinds_read(text) & {Record, WorkRecord, Finding}


def test_the_longest_headings_are_resolved(sample_index):
    runs = with_long_runs("a~b", MAX_HEADING_LENGTH - 10)
    texts = [f"{text}{number}" for text in runs for number in range(40)]
    assert len(resolve(sample_index, texts).items) == len(texts)


@pytest.mark.parametrize("ask", [suggest, search, expand])
def test_a_query_is_refused_before_it_is_parsed(sample_index, ask):
    for text in with_long_runs("甲~乙"):
        with pytest.raises(GuifanError, match="the limit is"):
            ask(sample_index, text)
