"""Splitting text into words, and levelling the ways in which one word gets typed."""

import re
import unicodedata

BREAK = ","

_APOSTROPHES = str.maketrans(dict.fromkeys("’‘ʼʹ`´′", "'") | dict.fromkeys("\u0301\u00ad\u200b"))
_TOKEN = re.compile(r"[^\W_]+(?:'[^\W_]+)*|[,.;:!?()/+&\n—–]| - ")
# A quote or an asterisk stands for an apostrophe only where Ukrainian has one.
_ODD_APOSTROPHE = re.compile(r"(?<=[бпвмфр])[\"*”](?=[яюєї])")
_FARMING = re.compile(r"\bс[/.\\-][гх]\b\.?")
_CYRILLIC = re.compile(r"[а-яёіїєґ]")
_LATIN = re.compile(r"[a-z]")
_TO_CYRILLIC = str.maketrans("abcehikmoptxy03", "авсенікмортхуоз")
_TO_LATIN = str.maketrans("авсенікмортху", "abcehikmoptxy")
_ALIKE = str.maketrans("іїыєэёґé", "иииееегe", "ьъ'")
_DOUBLED = re.compile(r"([бвгджзклмнпрстфхцчшщ])\1+")
_KEYBOARD = str.maketrans("qwertyuiop[]asdfghjkl;'zxcvbnm,.", "йцукенгшщзхїфівапролджєячсмитьбю")
_SOUNDS = {
    "shch": "щ", "sch": "щ", "zh": "ж", "kh": "х", "ts": "ц", "ch": "ч", "sh": "ш", "ya": "я", "ia": "я",
    "ja": "я", "yu": "ю", "iu": "ю", "ju": "ю", "ye": "є", "yi": "ий",
} | dict(zip("abcdefghijklmnopqrstuvwxyz", "абцдефггійклмнопкрстуввхиз", strict=True))  # fmt: skip
_SOUND = re.compile("|".join(_SOUNDS))


def split_words(text: str) -> list[str]:
    """Lower-case words in one alphabet each, with `BREAK` in place of punctuation."""
    text = unicodedata.normalize("NFKC", text.translate(_APOSTROPHES)).casefold()
    text = _FARMING.sub("сільськогосподарська", text)
    tokens = _TOKEN.findall(_ODD_APOSTROPHE.sub("'", text))
    return [_in_one_alphabet(token) if token[0].isalnum() else BREAK for token in tokens]


def fold(word: str) -> str:
    """One spelling for «магазін» and «магазин», «масаж» and «массаж»."""
    return _DOUBLED.sub(r"\1", word.translate(_ALIKE))


def is_latin(word: str) -> bool:
    return not _CYRILLIC.search(word)


def cyrillic_readings(word: str) -> list[str]:
    """What a word in Latin letters may stand for: by the look of its letters ("CTO"), and by sound."""
    by_sound = _SOUND.sub(lambda sound: _SOUNDS[sound[0]], word)
    return [word.translate(_TO_CYRILLIC), by_sound]


def on_ukrainian_keyboard(text: str) -> str:
    """What was meant by someone who forgot to switch the layout."""
    return text.casefold().translate(_KEYBOARD)


def _in_one_alphabet(word: str) -> str:
    if is_latin(word) or word[0].isdigit():
        return word
    cyrillic = word.translate(_TO_CYRILLIC)
    if not _LATIN.search(cyrillic):
        return cyrillic
    latin = word.translate(_TO_LATIN)
    return latin if is_latin(latin) else cyrillic
