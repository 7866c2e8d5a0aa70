def shorten(text: str, limit: int = 80) -> str:
    """A user's text on one line of at most `limit` characters."""
    text = " ".join(text.split())
    return text if len(text) <= limit else f"{text[: limit - 1]}…"


def sentence(text: str) -> str:
    return text[0].upper() + text[1:]
