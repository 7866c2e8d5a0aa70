"""Trying a move or another figure on a copy of a saved statement."""

from bot.dialogue.topic import Topic
from bot.topics.what_if.routes import router

TOPIC = Topic(router)
