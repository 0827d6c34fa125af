"""Requests from Runpress, and messages back to it."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from json import dumps, loads
from os import write
from typing import Any, Iterator

# Out of the way, so that an example's first file is number 3 as in any script.
FIRST_PRIVATE_DESCRIPTOR = 200


def _private(descriptor: int) -> int:
    if sys.platform == "win32":
        return os.dup(descriptor)
    from fcntl import F_DUPFD_CLOEXEC, fcntl

    return fcntl(descriptor, F_DUPFD_CLOEXEC, FIRST_PRIVATE_DESCRIPTOR)


class Channel:
    def __init__(self) -> None:
        self._mark = os.environ.pop("RUNPRESS_MARK")
        self._requests = open(_private(int(os.environ.pop("RUNPRESS_REQUESTS", 3))), "rb")
        self._stdout = _private(1)
        self._stderr = _private(2)
        if sys.platform != "win32":
            os.closerange(3, 6)

    def requests(self) -> Iterator[dict[str, Any]]:
        return map(loads, self._requests)

    def send(self, event: str, **fields: Any) -> None:
        line = f"{self._mark}{dumps({'event': event, **fields})}\n".encode()
        while line:
            line = line[write(self._stdout, line) :]
        if event in ("probe", "value"):
            write(self._stderr, f"{self._mark}{event} {fields['probe']}\n".encode())

    def ask(self, event: str, **fields: Any) -> str:
        """Sends a message that Runpress answers with one line."""
        self.send(event, **fields)
        return self._requests.readline().decode()

    def flush(self) -> None:
        for stream in (sys.stdout, sys.stderr, sys.__stdout__, sys.__stderr__):
            # The example may have closed a stream, or put anything in its place.
            with suppress(Exception):
                stream.flush()

    def finish(self, **outcome: Any) -> None:
        self.flush()
        self.send("done", **outcome)
        write(self._stderr, f"{self._mark}\n".encode())
