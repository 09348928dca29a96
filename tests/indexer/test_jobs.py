"""What a job guesses and does, in process. The manage page's tests run jobs as processes."""

from contextlib import closing
from dataclasses import replace

import pytest

from authority.errors import ColumnsError, NotFoundError, RequestError
from authority.formats.sources import NamedFile
from guifan import sample
from guifan.settings import Settings
from indexer.jobs.performing import perform
from indexer.jobs.tasks import LoadChoices, LoadFile, SetTitle, Undo, Workplace, header_of
from indexer.jobs.uploads import KEPT_UPLOADS, Uploads
from indexer.progress import silent
from tests.support.readers import zipped


@pytest.fixture
def workplace(tmp_path):
    settings = Settings(tmp_path / "data")
    return Workplace(settings.data, settings.open_engine)


@pytest.fixture
def uploads():
    with closing(Uploads(max_size=100_000)) as uploads:
        yield uploads


@pytest.fixture
def upload(uploads):
    def send(name, content):
        content = content.encode() if isinstance(content, str) else content
        return uploads.append(uploads.begin(name, len(content)), 0, content)

    return send


def preview(workplace, task):
    return perform(task, workplace, silent, dry_run=True)


def change(workplace, task):
    outcome = perform(task, workplace, silent, dry_run=False)
    assert outcome.error is None
    return outcome


def test_an_unknown_header_is_found_below_a_title_and_its_correction_is_reused(workplace, upload):
    file = upload("茶.csv", "本馆茶类词表\n规范用词,俗称\n绿茶,不发酵茶\n红茶,全发酵茶\n")
    first = preview(workplace, LoadFile(file))
    assert isinstance(first.error, ColumnsError)
    header = header_of(first.layouts[0])
    assert header == ("规范用词", "俗称")
    corrected = replace(first.choices, columns=(("term", "规范用词"),))
    again = preview(workplace, LoadFile(file, corrections={header: corrected}))
    assert [concept.heading for concept in again.first_records] == ["绿茶", "红茶"]
    assert workplace.contents().schemes == {}


def test_text_is_taken_for_a_table_only_if_it_has_columns(workplace, upload):
    table = upload("茶.txt", "规范用词\t俗称\n绿茶\t茗\n红茶\t祁红\n".encode("gbk"))
    assert header_of(preview(workplace, LoadFile(table)).layouts[0]) == ("规范用词", "俗称")
    picture = preview(workplace, LoadFile(upload("茶.png", b"\x89PNG\r\n" + bytes(range(256)) * 9)))
    assert (picture.layouts, picture.choices.format) == ([], "")
    assert "not in a format" in str(picture.error)


def test_a_table_may_be_said_to_have_no_header(workplace, upload):
    file = upload("茶.csv", "绿茶,不发酵茶\n红茶,全发酵茶\n")
    choices = LoadChoices(header_row=0, columns=(("term", "1"),))
    assert preview(workplace, LoadFile(file, choices)).summary.added == 2


@pytest.mark.parametrize(
    ("name", "content", "as_works"),
    [
        ("a.csv", "题名,主题词\n茶经,茶叶\n", True),
        ("a.csv", "主题词,同义词\n茶叶,茗\n", False),
        ("a.txt", (sample.FOLDER / "books.txt").read_bytes(), True),
        ("a.txt", (sample.FOLDER / "names" / "titles.txt").read_bytes(), False),
    ],
    ids=["book list", "vocabulary", "bibliographic MARC", "authority MARC"],
)
def test_works_are_told_from_a_vocabulary(workplace, upload, name, content, as_works):
    outcome = preview(workplace, LoadFile(upload(name, content)))
    assert (outcome.error, outcome.choices.as_works) == (None, as_works)


def test_a_file_updates_the_vocabulary_that_it_is_named_after(workplace, upload):
    terms = "主题词\n绿茶\n"
    change(workplace, LoadFile(upload("tea.csv", terms), LoadChoices(), title="茶词表"))
    guessed = {
        name: preview(workplace, LoadFile(upload(name, terms))).choices.scheme
        for name in ("tea (2).csv", "茶词表修订版.csv", "teachers.csv")
    }
    assert guessed == {"tea (2).csv": "tea", "茶词表修订版.csv": "tea", "teachers.csv": ""}
    unlike = preview(workplace, LoadFile(upload("tea-ware.csv", "主题词\n盖碗\n")))
    assert unlike.summary.schemes == ("tea-ware",)
    as_new = preview(workplace, LoadFile(upload("tea.csv", terms), LoadChoices()))
    assert as_new.summary.schemes == ("tea-2",)
    renaming = change(workplace, SetTitle("tea", "茶叶")).summary.revision
    assert workplace.contents().schemes["tea"].title == "茶叶"
    change(workplace, Undo(renaming.number))
    assert workplace.contents().schemes["tea"].title == "茶词表"


def test_an_uploaded_name_is_only_text(workplace, upload, tmp_path):
    other = tmp_path / "other.csv"
    other.write_text("主题词\n别处\n", encoding="utf-8")
    file = upload(str(other), "主题词\n绿茶\n")
    assert (file.name, other.read_text("utf-8")) == ("other.csv", "主题词\n别处\n")
    assert "other" not in file.path.name
    outcome = preview(workplace, LoadFile(NamedFile(file.path, str(other))))
    assert [concept.heading for concept in outcome.first_records] == ["绿茶"]
    assert upload("..\\a\nb.csv", "茶").name == "a b.csv"


def test_an_archive_is_named_as_it_was_uploaded(workplace, upload):
    file = upload("词表.zip", zipped({"茶.csv": "主题词\n绿茶\n"}))
    assert preview(workplace, LoadFile(file)).layouts[0].file == "词表.zip/茶.csv"


def test_uploads_are_bounded_in_size_and_number(uploads):
    with pytest.raises(RequestError, match="over the limit"):
        uploads.begin("a.csv", uploads.max_size + 1)
    id = uploads.begin("a.csv", 4)
    assert uploads.append(id, 0, b"ab") is None
    for offset, piece in ((0, b"ab"), (2, b"cde")):
        with pytest.raises(RequestError, match="did not arrive whole"):
            uploads.append(id, offset, piece)
    file = uploads.append(id, 2, b"cd")
    assert file.path.read_bytes() == b"abcd"
    for _ in range(KEPT_UPLOADS):
        uploads.begin("b.csv", 1)
    assert not file.path.exists()
    with pytest.raises(NotFoundError):
        uploads.append(id, 4, b"")
    uploads.close()
    assert not file.path.parent.exists()
