"""The list of results, renaming, deleting, and one firm over time."""

from bot.dialogue.topic import Topic
from bot.topics.history.routes import router

TOPIC = Topic(router, menu=("history",))
