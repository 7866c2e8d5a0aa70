from itertools import islice

import pytest

from bot.cli.batch import rows_with_progress


@pytest.fixture(scope="session")
def population(shared):
    rows = rows_with_progress(shared / "population" / "companies-2022.csv.gz")
    statements = [row.company.statement for row in islice(rows, 2000)]
    rows.close()
    return statements
