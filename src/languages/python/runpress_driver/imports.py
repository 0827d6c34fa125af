"""Decides where modules are found, and reports the files that a scope depends on."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from importlib.machinery import ModuleSpec, PathFinder
from stat import S_ISDIR
from types import ModuleType
from typing import Any, Callable, Iterator, Sequence

from .channel import Channel
from .sources import DRIVER, is_inside, is_installed, is_standard

READING_EVENTS = frozenset(["open", "os.listdir", "os.scandir", "sqlite3.connect"])


class StatWatcher:
    """Stands in for `os.stat`, which has no audit event, to see `exists()` and its like.

    It is needed only once a module of the project is in, whose `__file__` leads there.
    """

    def __init__(self, report: Callable[[str], None]) -> None:
        self._stat = os.stat
        self._report = report

    @classmethod
    def install(cls, report: Callable[[str], None]) -> None:
        if isinstance(os.stat, cls):
            return
        watcher = cls(report)
        for supported in (os.supports_fd, os.supports_dir_fd, os.supports_follow_symlinks):
            supported.add(watcher)
        os.stat = watcher

    def __call__(self, path: Any, **options: Any) -> os.stat_result:
        is_folder = False
        try:
            result = self._stat(path, **options)
            is_folder = S_ISDIR(result.st_mode)
            return result
        finally:
            # A folder as an input would stand for all the names in it.
            if isinstance(path, (str, os.PathLike)) and not is_folder:
                self._report(os.path.abspath(os.fsdecode(path)))


class Imports:
    """A finder that leaves the finding to Python's own, and takes notes."""

    def __init__(self, channel: Channel, folders: list[str], watched: list[str]) -> None:
        self._channel = channel
        self._watched = watched
        self._own = [os.getcwd(), os.environ["TMPDIR"], DRIVER]
        self._reported: set[str] = set()
        self._callbacks: dict[str, Callable[[Any], None]] = {}

        # The standard library stays ahead of the project, so that a stray `random.py`
        # beside an article breaks nothing.
        given = [each for each in sys.path if not is_inside(DRIVER, each)]
        first = next((n for n, each in enumerate(given) if is_installed(each)), len(given))
        sys.path[:] = dict.fromkeys([os.getcwd(), *given[:first], *folders, *given[first:]])
        sys.meta_path.insert(sys.meta_path.index(PathFinder), self)
        sys.addaudithook(self._audit)

    def when_imported(self, name: str, callback: Callable[[Any], None]) -> None:
        if name in sys.modules:
            callback(sys.modules[name])
        else:
            self._callbacks[name] = callback

    def forget(self, file: str) -> None:
        """Lets the next import see a file that has just been saved over a module."""
        parts = os.path.splitext(os.path.normpath(file))[0].split(os.sep)
        *package, last = parts[:-1] if parts[1:] and parts[-1] == "__init__" else parts
        name = ".".join([*package, last])
        if name != "__main__" and name in sys.modules:
            del sys.modules[name]
            with suppress(KeyError, AttributeError):
                delattr(sys.modules[".".join(package)], last)

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path, target)
        origin = spec.origin if spec else None
        if spec and origin and is_standard(origin):
            return self._with_callback(spec) if name in self._callbacks else None
        for file in self._candidates(name, sys.path if path is None else path, origin):
            self._report(file)
        if origin and self._is_watched(origin) and not is_installed(origin):
            StatWatcher.install(self._report)
        return self._with_callback(spec) if spec and origin and name in self._callbacks else None

    def _candidates(self, name: str, path: Sequence[str], origin: str | None) -> Iterator[str]:
        """The file that was found, and those that would have been found before it."""
        if origin:
            yield origin
        for folder in filter(lambda each: isinstance(each, str), path):
            stem = os.path.join(os.path.abspath(folder), name.rpartition(".")[2])
            files = [os.path.join(stem, "__init__.py"), f"{stem}.py"]
            if self._is_watched(stem) and not is_installed(stem):
                yield from files
            if origin in files:
                return

    def _with_callback(self, spec: ModuleSpec) -> ModuleSpec:
        loader: Any = spec.loader
        execute, callback = loader.exec_module, self._callbacks.pop(spec.name)

        def execute_and_call(module: ModuleType) -> None:
            execute(module)
            callback(module)

        loader.exec_module = execute_and_call
        return spec

    def _audit(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event not in READING_EVENTS or isinstance(arguments[0], (int, type(None))):
            return
        # A path that is no path is for the call itself to complain about.
        with suppress(TypeError, ValueError, OSError):
            file = os.path.abspath(os.fsdecode(arguments[0]))
            # Python lists a folder to import from it, which says nothing of the result.
            if "importlib" not in sys._getframe(1).f_code.co_filename:
                self._report(file)

    def _is_watched(self, file: str) -> bool:
        return any(is_inside(folder, file) for folder in self._watched)

    def _report(self, file: str) -> None:
        if file in self._reported or not self._is_watched(file) or is_standard(file):
            return
        self._reported.add(file)
        if not any(is_inside(folder, file) for folder in self._own):
            self._channel.send("input", files=[file])
