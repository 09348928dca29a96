from tests.support.readers import labels, read, save_vault


def test_debris_among_aliases_is_no_variant(tmp_path):
    notes = {
        "哲学": "synonyms:\n  - 见(印度哲学)\n  - 见解\naliases:\n  - 参见：逻辑\n"
        "  - see also Logic",
        "B83 美学": "clcid: B83\nenglish: Aesthetics\naliases:\n  - B83 -\xa0 Aesthetics\n"
        "  - B38 – Esthetics",
    }
    concepts = read(save_vault(tmp_path, notes)).concepts
    assert labels(concepts["t:哲学"], "variant") == ["见解"]
    assert concepts["t:哲学"].notes[0].text == "见(印度哲学)"
    assert labels(concepts["clc:B83"], "variant") == ["Esthetics"]
