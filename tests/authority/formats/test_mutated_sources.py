"""Seeded damage to notes, outlines, spreadsheets and archives."""

import gzip
import io
import os
import random
import zipfile

import pytest

from authority.errors import SourceError
from tests.support.readers import read, save, workbook, zipped

ROUNDS = int(os.environ.get("GUIFAN_TEST_MUTATIONS", "150"))
SIGNS = [
    b'"',
    b"'",
    b"[[",
    b"]]",
    b"\n",
    b"\r",
    b"\0",
    b"\xff",
    b": ",
    b",",
    b"\\",
    b"*",
    b"&",
    b"/",
]

ROWS = [f'词语{n},同义词{n};别名,"上位词",TP{n}\n'.encode() for n in range(1, 9)]
SHEET = ["主题词,同义词,上位词,分类\n".encode(), *ROWS]
OUTLINE = [f"* TP{n} 自动化类目\n".encode() for n in range(1, 10)]
WORKBOOK = workbook({"s": {"A1": "主题词", "B1": "UF", "A2": "计算机", "B2": "电脑"}})
NOTES = {
    "计算机.md": '---\nsynonyms:\n  - 电脑\nBT: [[设备]]\ncategories: "[[TP3 计算]]"\n---\n',
    "I3_7 各国.md": '---\nup:\n  - "[[I 文学]]"\nclcid: I3/7\naliases: [各国, 外国]\n---\n',
    "TP3 计算 主题词分类.md": '---\nsubpages:\n  - "[[计算机]]"\ncategories: "[[TP3 计算]]"\n---\n',
}


def mutated(data, chance):
    for _ in range(chance.randint(1, 3)):
        offset = chance.randrange(len(data) + 1)
        new = chance.choice([b"", chance.randbytes(1), chance.choice(SIGNS)])
        data = data[:offset] + new + data[offset + chance.choice([0, 1, 1, 4]) :]
    return data


def outcome(folder, data):
    """What was read, or whether the refusal names the file."""
    try:
        return read(save(folder / "given", data)).items
    except SourceError as error:
        return "given" in str(error)


@pytest.mark.parametrize(
    "data",
    [
        b"".join(SHEET),
        b"".join(OUTLINE),
        gzip.compress(b"".join(SHEET), mtime=0),
        zipped(NOTES),
        WORKBOOK,
    ],
    ids=["csv", "outline", "gzip", "zip", "xlsx"],
)
def test_damage_gives_a_result_or_a_message_that_names_the_file(tmp_path, data):
    chance = random.Random(1)
    for _ in range(ROUNDS):
        assert outcome(tmp_path, mutated(data, chance))


def test_damage_inside_a_workbook(tmp_path):
    chance = random.Random(4)
    with zipfile.ZipFile(io.BytesIO(WORKBOOK)) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    for _ in range(ROUNDS):
        name = chance.choice(list(parts))
        assert outcome(tmp_path, zipped(parts | {name: mutated(parts[name], chance)}))


@pytest.mark.parametrize(
    ("name", "lines"), [("a.csv", SHEET), ("a.md", OUTLINE)], ids=["csv", "md"]
)
def test_a_damaged_line_costs_only_itself(tmp_path, name, lines):
    chance = random.Random(2)
    whole = list(read(save(tmp_path / name, b"".join(lines))).concepts)
    for _ in range(ROUNDS):
        damaged = [*lines[:-4], mutated(lines[-4][:-1], chance) + b"\n", *lines[-3:]]
        result = read(save(tmp_path / name, b"".join(damaged)))
        assert set(whole[:-4] + whole[-3:]) <= set(result.concepts)


@pytest.mark.parametrize("victim", NOTES)
def test_a_damaged_note_costs_only_itself_and_is_accounted_for(tmp_path, victim):
    chance = random.Random(3)
    for name, text in NOTES.items():
        save(tmp_path / name, text)
    for _ in range(ROUNDS):
        path = save(tmp_path / victim, mutated(NOTES[victim].encode(), chance))
        result = read(tmp_path)
        files = {record.origin.file for record in result.records}
        assert files >= {str(tmp_path / name) for name in NOTES if name != victim}
        assert str(path) in files | {finding.origin.file for finding in result.findings}
