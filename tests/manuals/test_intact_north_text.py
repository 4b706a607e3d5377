"""The Intact manual's sections and descriptive tables."""

import re
from collections import Counter

import pytest


@pytest.fixture
def intact(content):
    return content("intact-north")


def test_the_manual_opens_by_saying_whose_document_governs(intact):
    first = intact.tree[0].section
    assert first.slug == "about"
    assert "own document governs" in first.body


def test_every_table_is_shown_in_a_section(intact):
    text = "\n".join(node.section.body for node in intact.nodes.values())
    assert set(re.findall(r"\{\{table:([a-z0-9-]+)", text)) == set(intact.grids)


@pytest.mark.parametrize(
    ("sections", "last", "outside_tables"),
    [(["referral-risks"], 46, {12}), (["prohibited-risks", "prohibited-interurban"], 56, {25, 26, 56})],
)
def test_no_numbered_binding_rule_is_missing(intact, sections, last, outside_tables):
    text = "\n".join(intact.nodes[slug].section.body for slug in sections)
    in_tables = {int(number) for number in re.findall(r"^\| (\d\d?) \|", text, re.MULTILINE)}
    assert {int(number) for number in re.findall(r"[Ii]tem (\d+)", text)} == outside_tables
    assert in_tables | outside_tables == set(range(1, last + 1))


def test_each_endorsement_leads_to_its_own_section(intact):
    rows = intact.grids["endorsements"].rows
    assert Counter(row["policy_form"] for row in rows) == {"S.P.F. 1": 41, "S.P.F. 4": 13, "S.P.F. 6": 10}
    for row in rows:
        assert intact.nodes[row["section"]].section.title == f"{row['code']} {row['title']}"


def test_convictions_are_listed_by_kind(intact):
    kinds = {row["offence"]: row["kind"] for row in intact.grids["convictions"].rows}
    assert Counter(kinds.values()) == {"Minor": 34, "Non-moving": 1, "Major": 9, "Serious": 11}
    assert (kinds["Stunting"], kinds["Distracted driving"], kinds["Racing"]) == ("Minor", "Major", "Serious")


def test_only_yellowknife_is_in_territory_2(intact):
    rows = intact.grids["territory-directory"].rows
    assert len(rows) == 28
    assert [row["community"] for row in rows if row["territory"] != "1"] == ["Yellowknife"]
    assert {(row["jurisdiction"], row["statistical_code"]) for row in rows} == {
        ("Yukon", "001"),
        ("Northwest Territories", "010"),
        ("Nunavut", "008"),
    }
