"""Telegram's objects made from a blank one, without the cost of validating each of their many fields."""

from typing import TypeVar

from pydantic import BaseModel

Model = TypeVar("Model", bound=BaseModel)


def filled(blank: Model, **fields: object) -> Model:
    """As `model_copy(update=fields)`, which is itself slow enough to show in a wizard step's profile."""
    copy, put = object.__new__(type(blank)), object.__setattr__
    put(copy, "__dict__", blank.__dict__ | fields)
    put(copy, "__pydantic_fields_set__", blank.__pydantic_fields_set__ | fields.keys())
    put(copy, "__pydantic_extra__", {})
    put(copy, "__pydantic_private__", dict(blank.__pydantic_private__ or ()))
    return copy
