"""What the code that `probes.py` inserts calls while an example runs."""

from __future__ import annotations

import sys
from collections import Counter
from types import FrameType
from typing import Any, TypeVar

from .channel import Channel
from .sources import Sources

Value = TypeVar("Value")

MOST_PRINTED_VALUES = 200
PLAIN = (type(None), bool, int, float, str, bytes)


class _Withheld(BaseException):
    """Showing a value was about to run the example's own code."""


class Reporter:
    def __init__(self, channel: Channel, sources: Sources, most: int) -> None:
        self._channel = channel
        self._sources = sources
        self._most = most
        self._counts: Counter[int] = Counter()
        self.printed_values = 0

    def before(self, probe: int) -> None:
        if self._counts[probe] < self._most:
            self._send("probe", probe=probe)

    def after(self, probe: int, shows: str, _started: None, value: Value) -> Value:
        if self._counts[probe] < self._most:
            self._counts[probe] += 1
            self._send("value", probe=probe, **self._describe(value, shows))
        return value

    def note(self, probe: int, shows: str, value: Any) -> None:
        """The same for a call that stands as a statement, which a prompt must not answer."""
        self.after(probe, shows, None, value)

    def threw(self, probe: int, rethrown: bool) -> None:
        error = sys.exc_info()[1]
        kinds = type(error).__mro__[:-1]
        names = [each.__qualname__ for each in kinds]
        names += [f"{each.__module__}.{each.__qualname__}" for each in kinds]
        thrown = {"names": names, "message": str(error)}
        self._send("value", probe=probe, thrown=thrown, rethrown=rethrown or None)

    def printing(self, is_repr: bool, value: Value) -> Value:
        """Says that the next line shows a value, unless it is a string's own text."""
        self.printed_values += 1
        is_text = issubclass(type(value), str) and not is_repr
        if not is_text and self.printed_values <= MOST_PRINTED_VALUES:
            self._send("printing")
        return value

    def _send(self, event: str, **fields: Any) -> None:
        self._channel.flush()
        self._channel.send(event, **fields)

    def _describe(self, value: Any, shows: str) -> dict[str, Any]:
        if shows == "nothing":
            return {"shown": [""]}
        if shows != "safe":
            return {"shown": [repr(value)]}
        # An example that profiles itself keeps its profiler.
        guards = type(value) not in PLAIN
        if guards and sys.getprofile():
            return {"withheld": True}
        try:
            if guards:
                sys.setprofile(self._refuse_own_code)
            return {"shown": [repr(value)]}
        except (_Withheld, Exception):
            return {"withheld": True}
        finally:
            if guards:
                sys.setprofile(None)

    def _refuse_own_code(self, frame: FrameType, event: str, _: Any) -> None:
        if event == "call" and self._sources.origin(frame.f_code.co_filename):
            raise _Withheld
