"""How many files a user may send in a minute."""

import time
from collections import Counter, deque
from collections.abc import Callable

FILES_A_MINUTE = 20


class Allowance:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._recent: deque[tuple[float, int]] = deque()
        self._counts: Counter[int] = Counter()

    def spend(self, user_id: int) -> bool:
        now = self._clock()
        while self._recent and self._recent[0][0] <= now - 60:
            sender = self._recent.popleft()[1]
            self._counts[sender] -= 1
            if not self._counts[sender]:
                del self._counts[sender]
        if self._counts[user_id] >= FILES_A_MINUTE:
            return False
        self._recent.append((now, user_id))
        self._counts[user_id] += 1
        return True
