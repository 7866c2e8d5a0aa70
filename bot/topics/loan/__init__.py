"""The loan check: whether the business behind a saved result can carry a loan."""

from bot.dialogue.topic import Topic
from bot.topics.loan.routes import router

TOPIC = Topic(router)
