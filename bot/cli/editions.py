from bot.settings import Settings, SetupError
from scoring.advice import load_peer_tables
from scoring.reg351 import Editions, NoModel, is_repealed, load_editions


def checked_editions(settings: Settings, edition: str | None = None) -> Editions:
    """Loads all of EDITIONS_DIR now, so that a bad file stops the start and not someone's assessment."""
    editions = load_editions(settings.editions_dir)
    load_peer_tables(settings.editions_dir)
    if edition and edition not in editions.by_id:
        raise SetupError(f"there is no edition {edition}; there are {', '.join(editions.by_id)}")
    return editions


def check_sole_edition(edition: str | None) -> None:
    if edition and is_repealed(edition):
        raise NoModel(f"edition {edition} has no scale for form sole")
