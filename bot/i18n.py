"""The catalogues, and numbers and dates in the reader's language."""

import datetime as dt
import io
from collections.abc import Iterator, Mapping
from decimal import MAX_PREC, Decimal, localcontext
from functools import cache
from gettext import GNUTranslations
from pathlib import Path

from babel import Locale
from babel.dates import format_date
from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.numbers import format_decimal
from markupsafe import Markup

LANGUAGES = ("uk", "en")
# A wheel carries the catalogues inside the package; a checkout has them at the top.
_PACKAGED = Path(__file__).with_name("locales")
_LOCALES = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parent.with_name("locales")


def read_catalogues(language: str) -> Iterator[Catalog]:
    for path in sorted((_LOCALES / language / "LC_MESSAGES").glob("*.po")):
        with path.open("rb") as file:
            yield read_po(file, locale=language)


def _compile(catalogue: Catalog) -> GNUTranslations:
    """In memory, so that a checkout needs no build step."""
    write_mo(compiled := io.BytesIO(), catalogue)
    compiled.seek(0)
    return GNUTranslations(compiled)


class Translator:
    def __init__(self, language: str) -> None:
        self.language = language
        self._locale = Locale.parse(language)
        self._texts: dict[str, str] = {}
        plurals = Catalog(locale=language)
        for catalogue in read_catalogues(language):
            for message in catalogue:
                if isinstance(message.id, str):
                    self._texts[message.id] = str(message.string)
                else:
                    self._texts[message.id[0]] = (message.string or ("",))[0]
                    plurals.add(message.id, message.string)
        self._plurals = _compile(plurals)

    def __contains__(self, key: str) -> bool:
        return key in self._texts

    @property
    def templates(self) -> Mapping[str, str]:
        """Every text by its key, with its placeholders unfilled."""
        return self._texts

    def __call__(self, key: str, /, **values: object) -> str:
        return self._texts[key].format(**values)

    def html(self, key: str, /, **values: object) -> Markup:
        """The text may hold tags; the values are escaped unless they are Markup."""
        return Markup(self._texts[key]).format(**values)

    def plural(self, key: str, n: int, /, **values: object) -> str:
        if (text := self._plurals.ngettext(key, key, n)) == key:
            raise KeyError(key)
        return text.format(**({"n": n} | values))

    def number(self, value: Decimal | float, digits: int = 1) -> str:
        """Rounded to at most `digits` decimals."""
        rounded = round(Decimal(str(value)), digits) if abs(float(value)) < 1e18 else Decimal(int(value))
        shown = rounded.normalize() or 0
        # Babel fails on a number that is longer than the context's precision.
        with localcontext(prec=MAX_PREC):
            return format_decimal(shown, locale=self._locale, decimal_quantization=False).replace("-", "−")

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
