import dataclasses
import pickle

from msgspec.json import decode, encode
from msgspec.structs import asdict

from authority.model import Note
from search_api.core.model_views import ConceptNote


def test_a_view_keeps_the_defaults_that_its_struct_leaves_out():
    note = Note("见下")
    view = ConceptNote(**asdict(note))
    assert decode(encode(note)) == {"text": "见下"}
    expected = {"text": "见下", "kind": "general", "lang": ""}
    assert decode(encode(view)) == dataclasses.asdict(view) == expected
    assert pickle.loads(pickle.dumps(view)) == view
