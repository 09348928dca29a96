"""The numbers of a real catalogue, explained by the real schedule."""

import csv

from search_api.operations.numbers import explain_number, number_choices


def test_the_vault_explains_most_of_a_librarys_numbers(vault_index, shared_data):
    with (shared_data / "catalogues" / "books.csv").open(encoding="utf-8-sig") as file:
        explained = [explain_number(vault_index, row["分类号"]) for row in csv.DictReader(file)]
    listed = sum(1 for number in explained if not number.built) / len(explained)
    complete = [number for number in explained if number.complete]
    print(f"{listed:.0%} are listed, and {len(complete) / len(explained):.0%} explained")
    assert len(complete) >= 0.85 * len(explained)
    for number in complete:
        notations = "".join(part.notation for part in number.parts)
        assert notations.replace(".", "") == number.number.replace(".", "")


def test_the_vaults_choices_read_back(vault_index):
    for base in ("I3/7", "I712", "K837.12", "F129", "K291/297", "K248"):
        for choice in number_choices(vault_index, base).items:
            explained = explain_number(vault_index, choice.number)
            assert explained.complete, choice
            assert choice.label in explained.caption, choice
