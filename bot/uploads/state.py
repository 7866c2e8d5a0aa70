from pydantic import BaseModel


class Upload(BaseModel):
    """What has been read from a user's files so far."""
