"""Answers to an owner's questions, at any step. The subjects are in bot/words/data/subjects.toml."""

from bot.dialogue.topic import Topic
from bot.topics.faq.routes import hears, router

TOPIC = Topic(router, hears=hears)
