"""Statements sent as files or pasted as text, and the blank templates."""

from bot.dialogue.topic import Topic
from bot.topics.upload.routes import router

TOPIC = Topic(router, menu=("template",), listens=True)
