"""What Telegram makes of the text that someone sends, for every stand-in."""

import re

LONGEST_TEXT, LONGEST_CAPTION = 4096, 1024


def cleaned(text):
    """As tdlib does: a control character becomes one space, a few others go, and the ends are trimmed."""
    text = re.sub("[\r\u2028-\u202e\u030a\u0333\u033f]", "", text)
    return re.sub("[\0-\t\v-\x1f]", " ", text).strip(" \n")


def delivered(text, *, between_lines=True):
    """The messages that it arrives as. A client cuts a long one between lines, or just where it must."""
    rest, messages = cleaned(text), []
    while len(rest) > LONGEST_TEXT:
        cut = rest.rfind("\n", LONGEST_TEXT // 2, LONGEST_TEXT) if between_lines else -1
        cut = cut if cut > 0 else LONGEST_TEXT
        messages.append(cleaned(rest[:cut]))
        rest = cleaned(rest[cut:])
    return [*filter(None, messages), rest]


def as_received(content):
    """A message's fields, with its text or caption as a bot gets it."""
    limits = {"text": LONGEST_TEXT, "caption": LONGEST_CAPTION}
    written = {name: cleaned(content[name]) for name in limits if isinstance(content.get(name), str)}
    assert all(len(text) <= limits[name] for name, text in written.items()), "no message is that long"
    return content | written
