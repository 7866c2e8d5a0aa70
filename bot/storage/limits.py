"""How much is kept for one user, and for how long."""

MAX_RESULTS = 100
MAX_LINKS = 50
DRAFT_DAYS = 30
# An update that could not be handled is kept this long, for the operator to find the cause.
SET_ASIDE_DAYS = 7
# Telegram repeats an update for up to a day. Of a handled one only the id is kept.
UPDATE_ID_DAYS = 2


class LimitReached(Exception):
    def __init__(self, limit: int) -> None:
        super().__init__(f"the limit of {limit} is reached")
        self.limit = limit
