"""Turns exceptions into faults that point at the author's code."""

from __future__ import annotations

import linecache
from traceback import extract_tb, format_exception_only
from typing import Any, Dict

from .sources import Sources, column_after

Fault = Dict[str, Any]

TRACEBACK = 'Traceback (most recent call last):\n  File "<stdin>", line {}, in <module>\n'


def _name(error: BaseException) -> str:
    kind = type(error)
    if kind.__module__ in ("builtins", "__main__"):
        return kind.__qualname__
    return f"{kind.__module__}.{kind.__qualname__}"


def _summary(error: BaseException) -> str:
    """The end of a traceback: the type, the message and any notes."""
    lines = format_exception_only(type(error), error)
    while isinstance(error, SyntaxError) and lines[0].startswith(" "):
        del lines[0]
    return "".join(lines).rstrip("\n")


def _hint(error: BaseException) -> str | None:
    if isinstance(error, ModuleNotFoundError):
        return "Install the package in the project's `.venv`, or `save` the module first."
    if isinstance(error, EOFError) and "reading a line" in str(error):
        return 'Standard input is empty. Give it some with `stdin="…"`.'
    return None


def _syntax_location(error: SyntaxError, sources: Sources) -> dict[str, Any] | None:
    origin = sources.origin(error.filename or "")
    if not origin or not error.lineno:
        return origin
    text = linecache.getline(error.filename or "", error.lineno)
    column = column_after(text[: max((error.offset or 1) - 1, 0)])
    return {**origin, "line": error.lineno, "column": column}


def _location(error: BaseException, sources: Sources) -> dict[str, Any] | None:
    if isinstance(error, SyntaxError) and (place := _syntax_location(error, sources)):
        return place
    for frame in reversed(extract_tb(error.__traceback__)):
        if origin := sources.origin(frame.filename):
            text = linecache.getline(frame.filename, frame.lineno or 0)
            offset = getattr(frame, "colno", None) or len(text) - len(text.lstrip())
            before = text.encode()[:offset].decode(errors="ignore")
            return {**origin, "line": frame.lineno or 1, "column": column_after(before)}
    return None


def _members(error: Any) -> list[BaseException]:
    """The exceptions in a group, which is raised far from the code that went wrong."""
    if not any(kind.__name__ == "BaseExceptionGroup" for kind in type(error).__mro__):
        return []
    return [leaf for each in error.exceptions for leaf in _members(each) or [each]]


def describe(error: BaseException, phase: str, sources: Sources) -> Fault:
    name, summary = _name(error), _summary(error)
    frames = extract_tb(error.__traceback__)
    line = next((each.lineno for each in frames if sources.origin(each.filename)), 1)
    members = _members(error)
    places = (_location(each, sources) for each in [*members, error])
    details = [summary[len(name) :].lstrip(": "), *map(_summary, members)]
    fault = {
        "phase": phase,
        "name": name,
        "message": "\n".join(details),
        "at": next(filter(None, places), None),
        "hint": _hint(error),
        "shown": TRACEBACK.format(line) + summary,
    }
    return {key: value for key, value in fault.items() if value is not None}
