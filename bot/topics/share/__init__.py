"""Share links and inline mode."""

from bot.dialogue.topic import Topic
from bot.topics.share.routes import router

TOPIC = Topic(router)
