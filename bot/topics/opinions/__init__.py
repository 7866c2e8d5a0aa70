"""Second opinions on a saved result."""

from bot.dialogue.topic import Topic
from bot.topics.opinions.routes import router

TOPIC = Topic(router)
