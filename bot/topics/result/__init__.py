"""A saved result: its card, details and PDF, and asking for more figures about it."""

from bot.dialogue.topic import Topic
from bot.topics.result.routes import router

TOPIC = Topic(router)
