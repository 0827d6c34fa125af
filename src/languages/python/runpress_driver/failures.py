"""Notices the failures that Python only prints, and that would let an example pass."""

from __future__ import annotations

import threading
from functools import wraps
from typing import Any, Callable

from .imports import Imports


def _after(owner: Any, name: str, notice: Callable[..., None]) -> None:
    """Has `notice` called with the arguments of a method, once that has run."""
    original = getattr(owner, name)

    @wraps(original)
    def wrapper(*arguments: Any, **named: Any) -> Any:
        result = original(*arguments, **named)
        notice(*arguments, **named)
        return result

    setattr(owner, name, wrapper)


class Failures:
    """Failed tests, threads that died, and tasks whose exceptions nobody asked for."""

    def __init__(self, imports: Imports) -> None:
        self._errors: list[BaseException] = []
        _after(threading, "excepthook", self._thread_died)
        imports.when_imported("unittest.runner", self._watch_unittest)
        imports.when_imported("doctest", self._watch_doctest)
        imports.when_imported("asyncio.base_events", self._watch_asyncio)

    def take(self) -> list[BaseException]:
        errors, self._errors = self._errors, []
        return errors

    def _add(self, error: BaseException | None) -> None:
        if error is not None and not isinstance(error, SystemExit):
            self._errors.append(error)

    def _thread_died(self, death: Any) -> None:
        self._add(death.exc_value)

    def _watch_unittest(self, runner: Any) -> None:
        def failed(_result: Any, *details: Any) -> None:
            self._add(details[-1] and details[-1][1])

        def passed_wrongly(_result: Any, test: Any) -> None:
            self._add(AssertionError(f"{test} was expected to fail"))

        for name in ("addError", "addFailure", "addSubTest"):
            _after(runner.TextTestResult, name, failed)
        _after(runner.TextTestResult, "addUnexpectedSuccess", passed_wrongly)

    def _watch_doctest(self, doctest: Any) -> None:
        def failed(_runner: Any, _out: Any, test: Any, example: Any, _got: Any) -> None:
            source = example.source.strip()
            self._add(AssertionError(f"the doctest `{source}` of {test.name} failed"))

        for name in ("report_failure", "report_unexpected_exception"):
            _after(doctest.DocTestRunner, name, failed)

    def _watch_asyncio(self, events: Any) -> None:
        def unhandled(_loop: Any, context: dict[str, Any]) -> None:
            self._add(context.get("exception"))

        _after(events.BaseEventLoop, "default_exception_handler", unhandled)
