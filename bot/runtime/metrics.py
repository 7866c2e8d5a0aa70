"""What Prometheus can scrape."""

from prometheus_client import Counter, Gauge, Histogram

UPDATES = Counter("kredytomir_updates", "Updates by outcome: handled, set_aside or flood", ["outcome"])
LATENCY = Histogram("kredytomir_update_seconds", "From storing an update to committing its outcome")
ERRORS = Counter("kredytomir_errors", "Failures, retried ones included", ["kind"])
FILES = Counter("kredytomir_files_sent", "Tries to send a picture or document: upload or file_id", ["way"])
BUTTONS_LEFT = Counter("kredytomir_buttons_left", "Old buttons not removed, since the bot was busy")
INBOX_DEPTH = Gauge("kredytomir_inbox_depth", "Updates stored and not yet handled")
STEPS = Counter("kredytomir_steps", "Times that a user came to a step of the conversation", ["step"])
ABANDONED = Gauge("kredytomir_abandoned", "Users silent for over an hour, by the step they left", ["step"])
