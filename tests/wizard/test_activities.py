import pytest

from bot.wizard.activities import find_activities
from scoring.statement import section_of


@pytest.mark.parametrize(
    ("words", "sections"),
    [
        ("кав'ярня", "I"), ("Кав’ярня", "I"), ("вантажні перевезення", "H"), ("СТО", "G"), ("аптека", "G"),
        ("виробництво меблів", "C"), ("магазин меблів", "G"), ("меблі", "CG"), ("оренда офісів", "L"),
        ("оренда спецтехніки", "N"), ("оренда", "LN"), ("торгівля зерном", "G"), ("вирощуємо зерно", "A"),
        ("стоматологія", "Q"), ("барбершоп", "S"), ("coffee shop", "I"), ("ремонт квартир", "F"),
        ("щось", ""),
    ],
)  # fmt: skip
def test_words_give_every_plausible_section(words, sections):
    assert "".join(map(section_of, find_activities(words))) == sections
