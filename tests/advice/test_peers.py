from decimal import Decimal

import pytest

from bot.cli.peers import peers
from bot.settings import SetupError
from scoring.advice import advise, load_peer_tables
from scoring.reg351 import EditionError, assess
from scoring.statement import Statement

COLUMNS = (1165, 1195, 1300, 1495, 1600, 1695, 2000, 2050, 2270)


def firm(n, kved="47.11"):
    amounts = (n % 50, 900, 1000, 7 * n % 900, 11 * n % 700, 3 * n, 100 + 13 * n, 90 + 11 * n, n % 30)
    return Statement(form="small", kved=kved, lines=dict(zip(COLUMNS, map(Decimal, amounts), strict=True)))


def write_table(path, firms):
    rows = [("id", "form", "kved", *COLUMNS), ("bad", "tiny", "47", *COLUMNS)]
    rows += [(n, each.form, each.kved, *each.lines.values()) for n, each in enumerate(firms)]
    path.write_text("\n".join(",".join(map(str, row)) for row in rows))
    return path


def test_an_operator_builds_a_table_that_outranks_the_built_in_one(tmp_path, editions, monkeypatch, capsys):
    shops = [firm(n) for n in range(331)]
    idle = [each.changed(lines=each.lines | {2000: 0}) for each in shops[:50]]
    industry = [firm(n, "10.11" if n < 210 else "41.20") for n in range(230)]
    monkeypatch.setenv("EDITIONS_DIR", str(tmp_path))
    peers(write_table(tmp_path / "firms.csv", shops + idle + industry), 2025)
    assert "rows skipped: 1" in capsys.readouterr().err

    def found(statement):
        return advise(statement, editions.model_for(statement.form, statement.section), tmp_path).peers

    model = editions.model_for(shops[0].form, "G")
    scores = [assess(shop, model).z for shop in shops]
    for shop, z in zip(shops[::11], scores[::11], strict=True):
        assert found(shop).percentile == 200 * sum(other < z for other in scores) // len(scores) / 2
    assert (found(shops[0]).year, found(shops[0]).firms) == (2025, 331)
    assert found(industry[0]).medians["MK20"] == pytest.approx(36500 * 900 / (100 + 13 * 104.5), abs=0.6)
    assert (found(industry[0]).sections, found(industry[-1]).sections) == ("C", "BCF")
    assert found(firm(1, "01.11")) is None


def test_too_few_firms_write_nothing(tmp_path):
    with pytest.raises(SetupError, match="200 companies"):
        peers(write_table(tmp_path / "firms.csv", [firm(1)]), 2025, tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_damaged_table_is_named(tmp_path):
    (tmp_path / "peers").mkdir()
    (tmp_path / "peers" / "2016.json").write_text("{")
    with pytest.raises(EditionError, match=r"2016\.json"):
        load_peer_tables(tmp_path)


def test_an_edition_without_a_table_shows_no_percentile(editions):
    assert advise(firm(1), editions.model_for(firm(1).form, "G", "2018")).peers is None


def test_the_built_in_table_ranks_real_firms_evenly(population, editions):
    ranks = [
        advise(statement, editions.model_for(statement.form, statement.section)).peers.percentile
        for statement in population[:500]
        if statement.amount(2000) > 0
    ]
    # Ties pull the mean a little below a half.
    assert 42 < sum(ranks) / len(ranks) < 53
