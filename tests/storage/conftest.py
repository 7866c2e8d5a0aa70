from tests.support.databases import database, postgres, report, url  # noqa: F401
