"""How often a user may do a costly thing in a minute."""

import time
from collections import Counter, deque
from collections.abc import Callable


class Allowance:
    def __init__(self, limit: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._limit, self._clock = limit, clock
        self._recent: deque[tuple[float, int]] = deque()
        self._counts: Counter[int] = Counter()

    def spend(self, user_id: int) -> bool:
        now = self._clock()
        while self._recent and self._recent[0][0] <= now - 60:
            sender = self._recent.popleft()[1]
            self._counts[sender] -= 1
            if not self._counts[sender]:
                del self._counts[sender]
        if self._counts[user_id] >= self._limit:
            return False
        self._recent.append((now, user_id))
        self._counts[user_id] += 1
        return True
