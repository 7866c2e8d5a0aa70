"""Someone who talks to the bot through the stand-in."""

import asyncio
import time

from tests.support.incoming import as_received, delivered


class User:
    def __init__(self, telegram, user_id):
        self.telegram, self.id = telegram, user_id
        self.profile = {"id": user_id, "is_bot": False, "first_name": "Owner", "language_code": "uk"}
        self.replies = telegram.replies[user_id]

    def message(self, **content):
        chat, date = {"id": self.id, "type": "private"}, int(time.time())
        return {
            "message_id": next(self.telegram.message_ids),
            "date": date,
            "chat": chat,
            "from": self.profile,
        } | as_received(content)

    def send(self, text, **fields):
        """The last of the updates that it arrives as."""
        messages = [self.message(text=part, **fields) for part in delivered(text)]
        return [self.telegram.push(self.id, message=message) for message in messages][-1]

    def reply_to(self, reply, text):
        """`reply` is one of the bot's."""
        bot = {"id": int(self.telegram.token.partition(":")[0]), "is_bot": True, "first_name": "Kredytomir"}
        quoted = self.message(message_id=reply.message_id, text=reply.text, **{"from": bot})
        return self.send(text, reply_to_message=quoted)

    def edit(self, sent, **content):
        """`sent` is an update that this user made."""
        changes = as_received(content) | {"edit_date": int(time.time())}
        message = (sent.get("message") or sent["edited_message"]) | changes
        return self.telegram.push(self.id, edited_message=message)

    def react(self, sent):
        """To a bot it is an edit like any other, with nothing changed."""
        return self.edit(sent)

    def pin(self, sent):
        return self.telegram.push(self.id, message=self.message(pinned_message=sent["message"]))

    def say_in(self, group_id, text, *, thread=None):
        """`thread` is a topic in a forum, and elsewhere a chain of replies."""
        is_forum = group_id in self.telegram.forums
        chat = {"id": group_id, "type": "supergroup", **({"is_forum": True} if is_forum else {})}
        place = {"message_thread_id": thread} if thread else {}
        place |= {"is_topic_message": True} if thread and is_forum else {}
        return self.telegram.push(self.id, message=self.message(text=text, chat=chat, **place))

    def type_inline(self, text=""):
        query = {"id": str(next(self.telegram.ids)), "from": self.profile, "query": text, "offset": ""}
        return self.telegram.push(self.id, inline_query=query)

    def press(self, reply, label=""):
        """With no label, the first button."""
        button = next(button for button in reply.buttons if label in button["text"])
        photo = [{"file_id": "1", "file_unique_id": "1", "width": 1, "height": 1}]
        content = {"photo": photo, "caption": reply.text} if reply.is_picture else {"text": reply.text}
        press = {
            "id": str(next(self.telegram.ids)),
            "from": self.profile,
            "chat_instance": "1",
            "data": button["callback_data"],
            "message": self.message(message_id=reply.message_id, **content),
        }
        return self.telegram.push(self.id, callback_query=press)

    async def reply(self, seconds=30):
        async with asyncio.timeout(seconds):
            return await self.replies.get()
