"""Answers the requests of one scope."""

from __future__ import annotations

import __future__
import ast
import atexit
import os
import sys
from functools import wraps
from importlib import invalidate_caches
from json import loads
from os import getpid
from symtable import symtable
from types import CodeType
from typing import Any, Callable

from .background import settle
from .channel import Channel
from .failures import Failures
from .faults import Fault, describe
from .figures import Figures
from .imports import Imports
from .probes import instrument
from .program import Program
from .reporter import Reporter
from .results import report_results
from .sources import Sources
from .usage import Usage

FUTURE_FLAGS = __future__.annotations.compiler_flag
# `inspect` has it, and is slow to import.
COROUTINE_FLAG = 0x80
# These end the process and raise no `SystemExit`.
ABRUPT_ENDINGS = ("_exit", "execv", "execve")


def _notes(tree: ast.Module) -> dict[str, Any]:
    """What joining this snippet to others, for a download, has to allow for."""
    futures = [
        line
        for node in tree.body
        if isinstance(node, ast.ImportFrom) and node.module == "__future__"
        for line in range(node.lineno, (node.end_lineno or node.lineno) + 1)
    ]
    # A prompt answers only what is not inside a definition.
    definitions = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
    outer = [node for node in tree.body if not isinstance(node, definitions)]
    answers = any(isinstance(part, ast.Expr) for node in outer for part in ast.walk(node))
    return {"notes": {"futures": futures, "answers": answers}}


def _declared(code: str, thrown: BaseException | None) -> list[str]:
    """The names that a snippet would have bound, had it not failed."""
    try:
        symbols = symtable(code, "example", "exec").get_symbols()
    except SyntaxError:
        # Newer versions refuse a top-level `await` here.
        return [code]
    names = [each.get_name() for each in symbols if each.is_assigned() or each.is_imported()]
    imports = (node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.ImportFrom))
    takes_all = any(node.names[0].name == "*" for node in imports)
    return names + (["*"] if takes_all and isinstance(thrown, ImportError) else [])


def _is_caught(error: SystemExit, request: dict[str, Any]) -> bool:
    """Whether `sys.exit` is one more exception, as it is in a doctest."""
    if "expects" in request:
        return bool(request["expects"] == "throw")
    return bool(request.get("interactive") and error.code)


class Session:
    def __init__(self, channel: Channel, settings: dict[str, Any]) -> None:
        self._channel = channel
        self._process = getpid()
        self._flags = 0
        self._loop: Any = None
        self._sources = Sources(os.getcwd())
        self._imports = Imports(channel, settings["folders"], settings["watched"])
        Figures(channel, self._imports)
        self._failures = Failures(self._imports)
        self._program = Program(self._imports, os.getcwd())
        self._usage = Usage(os.getcwd(), settings["watched"])
        self._reporter = Reporter(channel, self._sources, settings["observations"])
        for name in ABRUPT_ENDINGS:
            setattr(os, name, self._announced(getattr(os, name)))

    def perform(self, request: dict[str, Any]) -> dict[str, Any]:
        if "file" in request:
            self._imports.forget(request["file"])
        try:
            name = self._sources.add(request)
            tree = ast.parse(request["code"], name)
            notes = _notes(tree)
            code = self._compile(tree, name, request)
        except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
            return {"faults": [describe(error, "compile", self._sources)]}
        if request["action"] == "check":
            return {}
        self._flags |= code.co_flags & FUTURE_FLAGS
        if code.co_flags & COROUTINE_FLAG:
            notes["notes"]["awaits"] = True
        self._program.enter(request)
        invalidate_caches()
        self._channel.send("running")
        self._usage.begin()
        thrown = self._run(code, request)
        notes["notes"]["usage"] = self._usage.end(tree)
        faults = self._faults(thrown)
        declares = {"declares": _declared(request["code"], thrown)} if faults else {}
        return {"faults": faults, **declares, **notes}

    def _announced(self, end: Callable[..., None]) -> Callable[..., None]:
        @wraps(end)
        def announce_and_end(*arguments: Any, **options: Any) -> None:
            if getpid() == self._process:
                self._channel.send("ending")
            end(*arguments, **options)

        return announce_and_end

    def _compile(self, tree: Any, name: str, request: dict[str, Any]) -> CodeType:
        if request["probes"] or request.get("watchesPrints"):
            instrument(tree, request, self._channel, self._reporter)
        if request.get("values"):
            report_results(tree, self._channel)
        mode = "exec"
        if request.get("interactive") and tree.body:
            tree, mode = ast.Interactive(tree.body), "single"
        is_refused = request.get("isRefused") or request.get("expects") == "compile-error"
        flags = self._flags | (0 if is_refused else ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
        code: CodeType = compile(tree, name, mode, flags, dont_inherit=True)
        return code

    def _execute(self, code: CodeType) -> None:
        """Code that awaits at its top level gets one loop for the scope, as in `python -m asyncio`."""
        coroutine = eval(code, vars(self._program.module))
        if code.co_flags & COROUTINE_FLAG:
            from asyncio import new_event_loop

            self._loop = self._loop or new_event_loop()
            self._loop.run_until_complete(coroutine)

    def _run(self, code: CodeType, request: dict[str, Any]) -> BaseException | None:
        handlers = atexit._ncallbacks()
        try:
            self._execute(code)
            if getpid() != self._process:
                sys.exit()
            if not request.get("interactive"):
                settle()
                if request["last"] and atexit._ncallbacks() > handlers:
                    atexit._run_exitfuncs()
        except BaseException as error:
            # A forked copy of the driver must end where the script would have.
            if getpid() != self._process:
                raise
            if not isinstance(error, SystemExit) or _is_caught(error, request):
                return error
            self._announce_exit(error, request)
            raise
        return None

    def _announce_exit(self, error: SystemExit, request: dict[str, Any]) -> None:
        if request.get("expects") == "exit":
            self._channel.send("ending")
            return
        faults = self._faults(None)
        if error.code and not faults:
            status = error.code if isinstance(error.code, int) else 1
            hint = f"If it is meant to end like this, mark the block `exit={status}`."
            faults = [{**describe(error, "runtime", self._sources), "hint": hint}]
        self._channel.send("ending", faults=faults)

    def _faults(self, thrown: BaseException | None) -> list[Fault]:
        errors = ([] if thrown is None else [thrown]) + self._failures.take()
        return [describe(error, "runtime", self._sources) for error in errors]


def serve() -> None:
    channel = Channel()
    session = Session(channel, loads(sys.argv[1]))
    # As on a terminal, so that a child's output lands in order and a hang loses little.
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(line_buffering=True)  # type: ignore[attr-defined]
    for request in channel.requests():
        channel.finish(**session.perform(request))
