"""An owner who goes through the wizard over the stand-in, one answer for each new question."""

import re

# The small rental firm: its filed lines, thousand UAH. A line that is not here is 0.
RENTAL_LINES = {
    1005: "348,9", 1010: "10694,2", 1095: "11043,1", 1100: "11", 1125: "116,2", 1135: "1782,5", 1155: "903",
    1165: "63,8", 1190: "439", 1195: "3315,5", 1300: "14 358,6", 1495: "-70269,7", 1595: "82323,3",
    1615: "2305", 1695: "2305", 1900: "14358,6", 2000: "1346,5", 2050: "1293,4", 2120: "1654,3",
    2180: "2391", 2290: "-683,6", 2350: "-683,6",
}  # fmt: skip


def has_button(reply, label):
    return any(label in button["text"] for button in reply.buttons)


class Typist:
    def __init__(self, user, figures=RENTAL_LINES, patience=30):
        self.user, self._figures, self._patience = user, figures, patience
        self.screen = None
        self.typed = {}
        self.repeated = 0
        self._seen = set()

    @property
    def at_review(self):
        return self.screen is not None and has_button(self.screen, "Усе правильно")

    @property
    def at_result(self):
        return self.screen is not None and has_button(self.screen, "Поділитися")

    async def step(self):
        self.answer()
        await self.read()

    def answer(self):
        if self.screen is None:
            self.user.send("/new")
        elif has_button(self.screen, "Мале"):
            self.user.press(self.screen, "Мале")
        elif any(button.get("callback_data", "").endswith(":G") for button in self.screen.buttons):
            self.user.send("68.20")
        elif not self.at_review and (asked := re.search(r"рядок (\d{4})", self.screen.text)):
            line = int(asked[1])
            assert line not in self.typed, f"line {line} was asked again"
            self.typed[line] = self._figures.get(line, "0")
            self.user.send(self.typed[line])
        else:
            self.user.press(self.screen)

    async def read(self):
        """Up to the next screen with buttons. One that a crash made the bot send again is passed over."""
        while True:
            reply = await self.user.reply(self._patience)
            if not reply.buttons:
                continue
            if (key := (reply.text, reply.buttons[0].get("callback_data"))) not in self._seen:
                self._seen.add(key)
                self.screen = reply
                return
            self.repeated += 1

    async def finish(self):
        while not self.at_result:
            await self.step()
        return self.screen
