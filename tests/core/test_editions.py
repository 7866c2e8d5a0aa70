import json
from decimal import Decimal
from pathlib import Path

import pytest

from scoring.reg351 import EditionError, NoModel, assess, load_editions
from scoring.reg351.schema import Ratio
from scoring.statement import Form, Statement

DOCUMENTED = (Path(__file__).parents[2] / "docs/example-edition.toml").read_text("utf-8")


def test_every_number_equals_the_reference(shared, editions):
    reference = json.loads((shared / "reg351/tables.json").read_text(), parse_float=Decimal)
    assert reference.keys() == editions.by_id.keys()
    for name, expected in reference.items():
        edition = editions.by_id[name]
        assert edition.class_bound_is == expected["class_bound_is"]
        assert edition.ratios == {key: Ratio(**ratio) for key, ratio in expected["ratios"].items()}
        assert edition.models == {
            key: type(edition.models[key])(size=key[:5], sections=edition.models[key].sections, **card)
            for key, card in expected["models"].items()
        }


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_documented_example_becomes_the_default_where_it_covers(tmp_path, encoding):
    (tmp_path / "new.toml").write_text(DOCUMENTED, encoding)
    editions = load_editions(tmp_path)
    statement = Statement(form="small", kved="47.11", lines={1495: 30, 1300: 100})
    assessment = assess(statement, editions.model_for(Form.SMALL, "G"))
    assert (assessment.edition, assessment.z, assessment.borrower_class) == ("2099", 4, 2)
    assert editions.model_for(Form.SMALL, "A").edition.id == "2026"


@pytest.mark.parametrize(
    ("good", "bad", "cause"),
    [
        ("edges = [0, 30]", "edges = [30, 0]", "edges must ascend"),
        ("x = [-1, 0, 1]", "x = [-1, 0]", "need 3 values of x"),
        ('num = "1495"', 'num = "1496"', "no form has line 1496"),
        ('num = "1495"', 'num = "2515"', "its forms lack"),
        (", [1, 1]", "", "at least 10"),
        ('ratio = "MK1"', 'ratio = "MK2"', "not among the ratios"),
        ('id = "2099"', 'id = "2016"', "already an edition 2016"),
        ('corrections = "2026"', 'corrections = "1999"', "none with the id 1999"),
        ("weight = 2", "weight = ", "line"),
    ],
)
def test_a_faulty_edition_is_refused_with_the_cause(tmp_path, good, bad, cause):
    (tmp_path / "new.toml").write_text(DOCUMENTED.replace(good, bad))
    with pytest.raises(EditionError, match=f"new.toml.*{cause}"):
        load_editions(tmp_path)


def test_a_model_left_out_of_2018_is_not_replaced_by_another(editions):
    with pytest.raises(NoModel):
        editions.model_for(Form.SMALL, "C", "2018")


def test_an_operators_own_file_for_the_edition_in_force_still_loads(tmp_path):
    (tmp_path / "new.toml").write_text(DOCUMENTED.replace('id = "2099"', 'id = "2026"'))
    editions = load_editions(tmp_path)
    assert [len(editions.model_for(Form.SMALL, section).terms) for section in "GA"] == [1, 4]


def test_an_edition_that_names_no_corrections_keeps_those_it_had(tmp_path):
    (tmp_path / "new.toml").write_text(DOCUMENTED.replace('corrections = "2026"', ""))
    assert load_editions(tmp_path).model_for(Form.SMALL, "G").rules.id == "2016"
