"""The RDF files of one run are one graph. The inputs are model-written."""

from pathlib import Path

import pytest

from authority.errors import SourceError
from authority.formats import registry
from authority.formats.base import ReadOptions
from tests.support.rdf import PREFIXES
from tests.support.readers import ReadResult, labels, read, save, targets, zipped

FILES = Path(__file__).parent / "files"


def run(paths, scheme=None):
    sources = [(path, ReadOptions(scheme or path.stem)) for path in paths]
    return ReadResult([item for _, items in registry.read_run(sources) for item in items])


@pytest.fixture(params=["folder", "archive", "paths", "paths without a scheme"])
def given(request, tmp_path):
    def read_all(folder):
        files = sorted(folder.iterdir())
        if request.param == "folder":
            result = read(folder)
        elif request.param == "archive":
            members = {file.name: file.read_bytes() for file in files}
            result = read(save(tmp_path / "all.zip", zipped(members)))
        else:
            result = run(files, "t" if request.param == "paths" else None)
        assert set(result.codes) == ({"joined-files"} if "without" in request.param else set())
        assert len({concept.scheme for concept in result.concepts.values()}) == 1
        return [record.concept for record in result.records]

    return read_all


def test_labels_in_one_file_and_links_in_another(given):
    water, lake = given(FILES / "split-files")
    assert (water.heading, lake.heading, targets(lake, "broader")) == ("水体", "湖泊", ["1"])
    assert lake.notes[0].text == "陆地上的积水。"


def test_a_file_for_each_record(given):
    beverages, tea = given(FILES / "record-files")
    assert (labels(beverages, "variant"), labels(tea, "variant")) == (["Drinks"], ["Cha"])


def test_a_file_for_each_language_with_blank_nodes_of_its_own(given, tmp_path):
    for language, text in {"zh": "茶", "en": "Tea", "de": "Tee"}.items():
        body = f':a a skos:Concept ; xl:prefLabel _:b . _:b xl:literalForm "{text}"@{language} .'
        body += (
            f' :{language} a skos:Concept ; xl:prefLabel _:c . _:c xl:literalForm "{language}" .'
        )
        save(tmp_path / "v" / f"{language}.ttl", PREFIXES + body)
    found = [labels(concept, "preferred") for concept in given(tmp_path / "v")]
    assert found == [["茶", "Tea", "Tee"], ["de"], ["en"], ["zh"]]


def test_a_record_comes_from_the_file_that_says_most_of_it():
    origins = [Path(record.origin.file).name for record in read(FILES / "record-files").records]
    assert origins == ["sh1.rdf", "sh2.rdf"]


def test_two_vocabularies_keep_their_schemes_though_one_maps_to_the_other(tmp_path):
    tea = '<http://w.org/1> a skos:Concept ; skos:prefLabel "Tea" .'
    own = ':a a skos:Concept ; skos:prefLabel "茶" ; skos:exactMatch <http://w.org/1> .'
    paths = [
        save(tmp_path / "ours.ttl", PREFIXES + own + tea),
        save(tmp_path / "theirs.ttl", PREFIXES + tea),
    ]
    result = run(paths)
    assert (list(result.concepts), result.findings) == (["ours:a", "theirs:1"], [])


def test_a_file_that_fails_adds_nothing(tmp_path):
    save(tmp_path / "a.ttl", f'{PREFIXES}:a a skos:Concept ; skos:prefLabel "甲" .')
    node = '{"@id": "http://example.org/v/a", "http://www.w3.org/2004/02/skos/core#altLabel": "x"}'
    save(tmp_path / "b.json", f"{node}\n" * 3000 + '{"@context": "https://context.invalid/"}')
    result = read(tmp_path)
    assert (len(result.concepts["t:a"].labels), result.codes) == (1, ["bad-file"])


def test_a_folder_with_a_readme_is_one_of_several_paths(tmp_path):
    save(tmp_path / "v" / "README", "Our thesaurus.")
    save(tmp_path / "v" / "a.ttl", f'{PREFIXES}:a a skos:Concept ; skos:prefLabel "甲" .')
    result = run([tmp_path / "v", FILES / "nquads.nq"])
    assert (list(result.concepts), result.findings) == (["v:a", "nquads:1", "nquads:2"], [])


def test_labels_alone_are_refused_with_the_way_out():
    with pytest.raises(SourceError, match="give both in one run"):
        read(FILES / "split-files" / "definitions-zh.rdf")
