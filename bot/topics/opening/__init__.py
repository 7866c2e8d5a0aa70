"""A sentence about the business, or about a loan, as a start."""

from aiogram import Router

from bot.dialogue.topic import Topic
from bot.topics.opening.hearing import hears

TOPIC = Topic(Router, hears=hears)
