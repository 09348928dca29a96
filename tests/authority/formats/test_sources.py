"""Files, folders and archives, and the errors for those that hold no records."""

import bz2
import gzip
import io
import lzma
import tarfile
from pathlib import Path

import pytest

from authority.errors import RequestError, SourceError
from authority.formats import archives, registry
from authority.formats.base import ReadOptions
from authority.formats.sources import scheme_name
from tests.support.readers import read, save, workbook, zipped

SHEET = "主题词,同义词\n计算机,电脑\n".encode()
NOTE = "---\nsynonyms: 网页浏览器\n---\n".encode()


def tarred(members):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w") as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return out.getvalue()


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, bytes])
def test_content_decides_and_not_the_name(tmp_path, pack):
    assert list(read(save(tmp_path / "terms.mrc", pack(SHEET))).concepts) == ["t:计算机"]


@pytest.mark.parametrize("pack", [zipped, tarred, lambda files: lzma.compress(tarred(files))])
def test_an_archive_reads_like_its_folder(tmp_path, pack):
    members = {
        "库/词/浏览器.md": NOTE,
        "库/表.csv.gz": gzip.compress(SHEET),
        "库/书.xlsx": workbook({"s": {"A1": "term", "A2": "化学"}}),
        "库/.obsidian/app.json": b"{}",
        "库/.trash/旧词.md": NOTE,
        "库/封面.png": b"\x89PNG\r\n\x1a\n\0\0\0\r",
    }
    for name, content in members.items():
        save(tmp_path / name, content)
    packed, folder = read(save(tmp_path / "packed", pack(members))), read(tmp_path / "库")
    assert packed.concepts == folder.concepts
    assert set(folder.concepts) == {"t:浏览器", "t:计算机", "t:化学"}
    for result in (packed, folder):
        (finding,) = result.findings
        assert (finding.code, finding.skipped) == ("not-a-record", False)
        assert finding.origin.file.endswith("封面.png")


@pytest.mark.parametrize("encoding", ["gbk", "utf-8"])
def test_zip_names_without_the_utf8_flag(tmp_path, encoding):
    name = "词表/浏览器.md".encode(encoding)
    data = zipped({"x" * len(name): NOTE}).replace(b"x" * len(name), name)
    assert list(read(save(tmp_path / "a.zip", data)).concepts) == ["t:浏览器"]


def test_a_bad_file_in_a_folder_costs_only_itself(tmp_path):
    save(tmp_path / "a.gz", gzip.compress(SHEET)[:-12])
    save(tmp_path / "b.csv", SHEET)
    result = read(tmp_path)
    assert list(result.concepts) == ["t:计算机"]
    assert [(finding.code, finding.skipped) for finding in result.findings] == [
        ("truncated-file", True)
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf\r\n", "is empty"),
        (gzip.compress(b"", mtime=0), "is empty"),
        (zipped({}), "is empty"),
        (b"Dear colleague,\nA word of thanks.\nI hope you are well.\n", "--format"),
        (bytes(range(256)), "not in a format"),
        (zipped({"a.csv": SHEET})[:-30], "damaged or cut short"),
        (zipped({"a.txt": "one", "b.txt": "two"}), "No records were found"),
    ],
)
def test_a_useless_file_gets_a_plain_message(tmp_path, content, message):
    with pytest.raises(SourceError, match=message) as raised:
        read(save(tmp_path / "given", content))
    assert "given" in str(raised.value)


def test_a_missing_path_and_an_empty_folder(tmp_path):
    with pytest.raises(SourceError, match="does not exist"):
        read(tmp_path / "absent")
    with pytest.raises(SourceError, match="is empty"):
        read(tmp_path)


def test_an_unknown_format_lists_the_known(tmp_path):
    with pytest.raises(RequestError, match="outline"):
        read(save(tmp_path / "a", SHEET), format="docx")
    with pytest.raises(RequestError, match="csv"):
        registry.writer("docx")


def test_a_vocabulary_given_as_works_names_the_right_command(tmp_path):
    with pytest.raises(SourceError, match="guifan index"):
        list(registry.read_works(save(tmp_path / "a.csv", SHEET), ReadOptions("t")))


def test_every_listed_format_exists():
    assert [registry.reader(name).name for name in registry.READERS] == list(registry.READERS)
    assert [registry.writer(name).name for name in registry.writer_names()] == list(
        registry.WRITERS
    )


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"a": data})])
def test_expansion_is_limited(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(archives, "FREE_BYTES", 1000)
    with pytest.raises(SourceError, match="times its size"):
        read(save(tmp_path / "a", pack(b"\n" * 2**21)))


def test_nesting_is_limited(tmp_path):
    data = SHEET
    for _ in range(archives.MAX_NESTING + 1):
        data = gzip.compress(data)
    with pytest.raises(SourceError, match="times over"):
        read(save(tmp_path / "a", data))


@pytest.mark.parametrize(
    ("name", "scheme"),
    [
        ("physh.nt.gz", "physh"),
        ("hanbiao-2026-01.tar.xz", "hanbiao-2026-01"),
        ("我的 词表 (新).csv", "我的-词表-新"),
        ("terms-v1.2", "terms-v1.2"),
    ],
)
def test_scheme_names(name, scheme):
    assert scheme_name(Path(name)) == scheme


def test_every_format_is_documented():
    page = (Path(__file__).parents[3] / "docs" / "formats" / "README.md").read_text("utf-8")
    names = list(registry.READERS) + registry.writer_names()
    assert [name for name in names if f"`{name}`" not in page] == []
