"""Exceptions and warnings."""

from __future__ import annotations

import reprlib


class InputError(ValueError):
    """Bad input. `key` is the parameter or option at fault, if there is one."""

    __module__ = "lindet"

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


class RejectedError(Exception):
    """A report has a `claim` that is false, or that does not follow from its problem and evidence."""

    __module__ = "lindet"

    def __init__(self, message: str, claim: str = "") -> None:
        super().__init__(message)
        self.claim = claim


class InputWarning(UserWarning):
    """Input that is allowed, but is often not what was meant."""

    __module__ = "lindet"


def about(key: str, fault: str) -> InputError:
    """The fault continues a sentence that starts with the key."""
    return InputError(f"`{repr(key)[1:-1][:80]}` {fault}", key)


def shown(value: object) -> str:
    """A value in a few characters."""
    try:
        return reprlib.repr(value)
    except ValueError:
        # Python refuses to write out a huge int.
        return f"a {type(value).__name__}"


def checked_text(key: str, value: object) -> str:
    """A plain str that UTF-8 can hold."""
    if not isinstance(value, str):
        raise about(key, f"is {shown(value)}; give it as a str")
    try:
        return value.encode().decode()
    except UnicodeEncodeError:
        raise about(key, "holds a stray surrogate; correct the text") from None
