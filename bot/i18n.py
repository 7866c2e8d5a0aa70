"""The catalogues, and numbers and dates in the reader's language."""

import datetime as dt
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cache, cached_property
from gettext import c2py
from pathlib import Path

from babel import Locale
from babel.dates import format_date
from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po
from babel.numbers import get_decimal_symbol, get_group_symbol
from markupsafe import Markup, escape

LANGUAGES = ("uk", "en")
# A wheel carries the catalogues inside the package; a checkout has them at the top.
_PACKAGED = Path(__file__).with_name("locales")
_LOCALES = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parent.with_name("locales")


def read_catalogues(language: str) -> Iterator[Catalog]:
    for path in sorted((_LOCALES / language / "LC_MESSAGES").glob("*.po")):
        with path.open("rb") as file:
            yield read_po(file, locale=language)


class Translator:
    def __init__(self, language: str) -> None:
        self.language = language
        self._locale = Locale.parse(language)
        self._plural_index: Callable[[int], int] = c2py(Catalog(locale=language).plural_expr)
        self._texts: dict[str, list[str]] = {}
        for catalogue in read_catalogues(language):
            for message in catalogue:
                if isinstance(message.id, str):
                    self._texts[message.id] = [str(message.string)]
                else:
                    self._texts[message.id[0]] = list(message.string or ())

    @cached_property
    def _marks(self) -> dict[int, str]:
        """Babel's own formatter looks these up anew for each number, which showed in a step's profile."""
        group, point = get_group_symbol(self._locale), get_decimal_symbol(self._locale)
        return str.maketrans({",": group, ".": point, "-": "−"})

    def __contains__(self, key: str) -> bool:
        return key in self._texts

    def __call__(self, key: str, /, **values: object) -> str:
        return self._texts[key][0].format(**values)

    def html(self, key: str, /, **values: object) -> Markup:
        """The text may hold tags; the values are escaped unless they are Markup."""
        # Markup's own formatter is written in Python, and showed in a step's profile.
        return Markup(self._texts[key][0].format_map({name: escape(value) for name, value in values.items()}))

    def plural(self, key: str, n: int, /, **values: object) -> str:
        return self._texts[key][self._plural_index(n)].format(**({"n": n} | values))

    def number(self, value: Decimal | float, digits: int = 1) -> str:
        """Rounded to at most `digits` decimals."""
        rounded = round(Decimal(str(value)), digits) if abs(float(value)) < 1e18 else Decimal(int(value))
        return f"{(rounded or Decimal(0)).normalize():,f}".translate(self._marks)

    def amount(self, value: Decimal | float) -> str:
        """Thousand UAH to the kopeck, without the unit."""
        return self.number(value, 5)

    def money(self, value: Decimal | float) -> str:
        """Thousand UAH with the unit."""
        return self("result.money", amount=self.amount(value))

    def date(self, value: dt.date) -> str:
        return format_date(value, format="long", locale=self._locale)


@cache
def translator(language: str) -> Translator:
    return Translator(language)


def language_of_client(code: str | None) -> str:
    """Ukrainian unless the client names another language."""
    return "uk" if not code or code.lower().startswith("uk") else "en"
