import pytest

from gesp import annexes
from gesp.serials import StatementError, parse_statement
from gesp.serials.frequencies import annex_name, is_annex_name, issues_a_year
from gesp.serials.vocabulary import month_name


def test_every_frequency_of_the_annex_describes_an_issue():
    counts = annexes.table("frequencies")
    assert list(counts.values()) == [*"365 52 26 12 6 4 1 2 3 5 24 104".split(), ""]
    assert all(is_annex_name(name) and annex_name(int(count or 0)) == name for name, count in counts.items())
    assert parse_statement("September 1995", "eng", "3 issues a year").issue.number == "3"


@pytest.mark.parametrize(
    ("name", "issues"),
    [("10 numéros par an", 10), ("6 no. a year", 6), ("2 Hefte pro Monat", 24), ("3/ano", 3), ("3 issues a week", 156)],
)
def test_counted_frequencies(name, issues):
    assert issues_a_year(name) == issues


def test_every_count_has_a_name_that_field_6_accepts():
    assert all(is_annex_name(annex_name(issues)) for issues in range(367))
    with pytest.raises(StatementError, match="not a frequency"):
        issues_a_year("3 issues a fortnight")


def test_months_in_full():
    names = [month_name(3, language) for language in ("eng", "fre", "spa", "por", "ger")]
    assert names == ["March", "mars", "marzo", "março", "März"]
