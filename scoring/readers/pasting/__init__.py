"""A table that was copied into a message. Telegram turns each tab between its cells into one space."""
