"""Knows which code is the author's, and where it came from."""

from __future__ import annotations

import linecache
import os
from typing import Any

STANDARD_LIBRARY = os.path.dirname(os.__file__)
DRIVER = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))


def is_inside(folder: str, file: str) -> bool:
    return file == folder or file.startswith(os.path.join(folder, ""))


def is_installed(file: str) -> bool:
    return not {"site-packages", "dist-packages"}.isdisjoint(file.split(os.sep))


def is_standard(file: str) -> bool:
    return is_inside(STANDARD_LIBRARY, file) and not is_installed(file)


def column_after(text: str) -> int:
    """The column that follows `text`, counted in UTF-16 units from 1."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2 + 1


def remember_lines(name: str, code: str) -> None:
    """Lets tracebacks and `inspect` find code that is in no file."""
    lines = [f"{line}\n" for line in code.split("\n")]
    linecache.cache[name] = (len(code), None, lines, name)


class Sources:
    def __init__(self, work: str) -> None:
        self.work = work
        self._snippets: dict[str, int] = {}

    def add(self, request: dict[str, Any]) -> str:
        """Returns the file name under which to compile a snippet."""
        if "file" in request:
            name = os.path.join(self.work, request["file"])
        else:
            kind = "stdin" if request.get("interactive") else "example"
            name = f"<{kind} {len(self._snippets) + 1}>"
            remember_lines(name, request["code"])
        self._snippets[name] = request["id"]
        return name

    def origin(self, name: str) -> dict[str, Any] | None:
        """The snippet or file of that name, unless it is a library's or the driver's."""
        if name in self._snippets:
            return {"snippet": self._snippets[name]}
        if is_standard(name) or is_installed(name) or is_inside(DRIVER, name):
            return None
        if not os.path.isfile(name):
            return None
        file = os.path.abspath(name)
        saved = is_inside(self.work, file)
        return {"file": os.path.relpath(file, self.work) if saved else file}
