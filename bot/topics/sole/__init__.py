"""A sole proprietor's questions, in hryvnias a month."""

from bot.dialogue.topic import Topic
from bot.topics.sole.routes import router

TOPIC = Topic(router)
