"""Rich messages, as the Bot API writes them."""

from itertools import cycle, islice

_STYLES = ("bold", "italic", "underline", "spoiler", "marked")


def styled(text, depth):
    for style in islice(cycle(_STYLES), depth):
        text = {"type": style, "text": text}
    return text


def paragraph(text):
    return {"type": "paragraph", "text": text}


def table(rows):
    place = {"align": "left", "valign": "top"}
    return {
        "type": "table",
        "cells": [[place | ({"text": cell} if cell else {}) for cell in row] for row in rows],
    }


def rich(*blocks):
    return {"blocks": list(blocks)}
