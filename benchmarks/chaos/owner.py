"""An owner who acts once on each new screen, and notices a reply too many or too few."""

import asyncio
import time

from tests.support.typist import has_button

_PATIENCE_SECONDS = 360


class Harm(Exception):
    pass


def require(condition, harm):
    if not condition:
        raise Harm(harm)


class Owner:
    def __init__(self, user, schedule, steps, tally):
        self.user, self._schedule, self._tally = user, schedule, tally
        self._rounds = schedule.plan(steps)
        self._seen = set()
        self.screen = None

    def sees(self, label):
        return has_button(self.screen, label)

    async def act(self, action):
        """Waits for its round, then for the next screen. Returns the update that `action` made."""
        due = self._rounds[:1]
        if due:
            await self._schedule.wait_for(self._rounds.pop(0))
        self._schedule.awaiting_replies += 1
        self._tally["answers"] += 1
        try:
            sent, began = action(), time.monotonic()
            # A line of progress or a repeated screen is no answer, and buys no more time.
            async with asyncio.timeout(_PATIENCE_SECONDS):
                while not self._take(await self.user.reply(None)):
                    pass
            waited = round(time.monotonic() - began)
            self._tally["longest_wait_seconds"] = max(self._tally["longest_wait_seconds"], waited)
        except TimeoutError:
            raise Harm("left unanswered") from None
        finally:
            self._schedule.awaiting_replies -= 1
            self._schedule.settle(due)
        return sent

    async def send(self, text):
        return await self.act(lambda: self.user.send(str(text)))

    async def press(self, label=""):
        require(self.sees(label), f"no button «{label}»")
        await self.act(lambda: self.user.press(self.screen, label))

    async def edit(self, sent, text):
        self._tally["edits"] += 1
        return await self.act(lambda: self.user.edit(sent, text=str(text)))

    def react(self, sent):
        self._tally["reactions"] += 1
        self.user.react(sent)

    def leave(self):
        self._schedule.settle(self._rounds)

    def check_nothing_more_came(self):
        while not self.user.replies.empty():
            require(not self._take(self.user.replies.get_nowait()), "a reply that nothing asked for")

    def _take(self, reply):
        """Whether it is a new screen. One that a crash made the bot send again is passed over."""
        if not reply.buttons:
            # A line of progress, the one that takes the last question's place, or a card ahead of its text.
            require(reply.file or reply.text.startswith(("⏳", "✅")), f"told «{reply.text[:40]}»")
            return False
        if (key := (reply.text, reply.buttons[0].get("callback_data"))) in self._seen:
            self._tally["replies_repeated"] += 1
            return False
        self._seen.add(key)
        self.screen = reply
        return True
