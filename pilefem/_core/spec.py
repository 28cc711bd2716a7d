"""Immutable input objects, validated by the same code from Python and from a case file."""

import reprlib
from collections.abc import Mapping
from inspect import Parameter, Signature
from typing import Annotated, Any, Self, get_origin

import numpy as np
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from pilefem._core.errors import InputError, suggestion, warn


def _refuse_text(value: Any) -> Any:
    # Pydantic would read true as 1 and "1_0" as 10.
    if isinstance(value, bool | np.bool_ | str | bytes):
        raise ValueError(f"got {reprlib.repr(value)}; give a number, without quotes or a unit")
    return value


# Far beyond any physical value, and far enough from overflow that products stay finite.
Number = Annotated[float, Field(ge=-1e30, le=1e30), BeforeValidator(_refuse_text)]
Positive = Annotated[float, Field(gt=0, le=1e30), BeforeValidator(_refuse_text)]
NonNegative = Annotated[float, Field(ge=0, le=1e30), BeforeValidator(_refuse_text)]
Poisson = Annotated[float, Field(ge=0, le=0.5), BeforeValidator(_refuse_text)]
Count = Annotated[int, Field(gt=0), BeforeValidator(_refuse_text)]
Index = Annotated[int, Field(ge=0), BeforeValidator(_refuse_text)]
Point = tuple[Number, Number]
Vector = tuple[Number, Number, Number]


class Spec(BaseModel):
    """A frozen value. Fields marked `Field(kw_only=False)` may also be given by position.

    Validators raise `InputError(problem, key)`; `cautions` lists what is legal but suspect.
    """

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        arbitrary_types_allowed=True,
        defer_build=True,
    )

    def __init__(self, *args: Any, **keys: Any) -> None:
        fields = type(self).model_fields
        positional = [name for name, field in fields.items() if field.kw_only is False]
        if len(args) > len(positional) or set(positional[: len(args)]) & set(keys):
            named = ", ".join(f"{key}=" for key in fields if key not in positional)
            raise TypeError(
                f"{type(self).__name__} takes {', '.join(positional) or 'nothing'} by position"
                + (f"; name the others: {named}" if named else "")
            )
        keys = dict(zip(positional, args, strict=False), **keys)
        for key, value in keys.items():
            if key not in fields:
                raise InputError(f"unknown key; {suggestion(key, fields)}", key)
            if isinstance(value, Spec) and get_origin(fields[key].annotation) is tuple:
                keys[key] = (value,)
        try:
            super().__init__(**keys)
        except ValidationError as error:
            raise _as_input_error(error.errors()[0]) from None
        for caution in self.cautions():
            warn(caution)

    @classmethod
    def __pydantic_init_subclass__(cls, **settings: Any) -> None:
        cls.__signature__ = _signature(cls)

    @classmethod
    def __pydantic_on_complete__(cls) -> None:
        cls.__signature__ = _signature(cls)  # Pydantic has just put its own there

    def __setattr__(self, key: str, value: Any) -> None:
        if not key.startswith("_"):
            raise AttributeError(f"{type(self).__name__} is frozen; use .replace({key}=...)")
        super().__setattr__(key, value)

    def cautions(self) -> list[str]:
        """Warnings about this object's own values, such as a likely unit slip."""
        return []

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some values changed."""
        given = {name: getattr(self, name) for name in self.model_fields_set}
        return type(self)(**{**given, **changes})

    def _exactly_one(self, *keys: str) -> None:
        given = [key for key in keys if getattr(self, key) is not None]
        if len(given) != 1:
            found = " and ".join(given) or "none"
            raise InputError(f"give exactly one of {', '.join(keys)} (got {found})")


def _signature(kind: type[Spec]) -> Signature:
    """The arguments and their defaults, for help() and notebooks."""
    arguments = [
        Parameter(
            name,
            Parameter.POSITIONAL_OR_KEYWORD if field.kw_only is False else Parameter.KEYWORD_ONLY,
            default=Parameter.empty
            if field.is_required()
            else field.get_default(call_default_factory=True),
        )
        for name, field in kind.model_fields.items()
    ]
    return Signature(sorted(arguments, key=lambda each: each.kind), __validate_parameters__=False)


def _as_input_error(error: Mapping[str, Any]) -> InputError:
    key = ""
    for part in error["loc"]:
        if isinstance(part, int):
            key += f"[{part}]"
        elif part.isidentifier() and part not in ("float", "int", "str", "bool"):
            key += f".{part}"  # anything else names a branch of a union
    key = key.removeprefix(".")
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return cause.within(key)
    if cause is not None:
        return InputError(str(cause), key)
    if error["type"] == "missing":
        short = isinstance(error["loc"][-1], int)
        return InputError(
            "is missing; give every component" if short else "is missing; add it", key
        )
    rule = error["msg"].replace("Input should", "it must")
    rule = rule.replace("valid tuple", "list, in square brackets").partition(" after validation")[0]
    if isinstance(error["input"], float) and not abs(error["input"]) <= 1e30:
        rule = "it must be a finite number of ordinary size"
    return InputError(
        f"got {reprlib.repr(error['input'])}; {rule.replace('Tuple should', 'it must')}", key
    )
