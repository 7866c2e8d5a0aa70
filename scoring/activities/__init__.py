"""An owner's everyday words for what the business does -> KVED-2010 codes."""

from scoring.activities.guess import Guess, find_activities, guess_activity

__all__ = ["Guess", "find_activities", "guess_activity"]
