import pytest

from tests.activities.measure import measure


@pytest.mark.parametrize("name", ["unseen", "tuned"])
def test_the_right_section_comes_first_or_among_the_four(name):
    figures = measure(name)
    assert figures.phrases > 200
    assert figures.first >= 0.80 * figures.phrases
    assert figures.among_four >= 0.95 * figures.phrases
    assert figures.sure >= 0.5 * figures.phrases
    assert figures.sure_and_wrong < 0.01 * figures.sure
    assert figures.non_activities_with_codes <= 0.2 * figures.non_activities
