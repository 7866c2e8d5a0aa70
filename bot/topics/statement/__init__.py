"""The wizard: a statement typed line by line, or finished after a file."""

from bot.dialogue.topic import Topic
from bot.topics.statement.routes import router

TOPIC = Topic(router, menu=("new",))
