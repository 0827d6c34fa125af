"""Runs the steps of one job under Pyodide."""

from __future__ import annotations

import __future__
import ast
import builtins
import inspect
import io
import json
import linecache
import os
import re
import sys
import tokenize
from importlib import invalidate_caches
from traceback import extract_tb, format_exception_only
from types import ModuleType, SimpleNamespace
from typing import Any, Callable

FOLDER = "/example"
HOOK = "__runpress_value__"
VALUE_COMMENT = re.compile(r"#\s*(=?=>|->|→|⇒|(returns|result)\b)", re.IGNORECASE)


def _probed_lines(code: str) -> set[int]:
    """The lines on which the code before each `# =>` comment ends."""
    lines, last = set(), 0
    for token in tokenize.generate_tokens(io.StringIO(code).readline):
        if token.type == tokenize.COMMENT and VALUE_COMMENT.match(token.string):
            lines.add(last)
        elif token.type != tokenize.COMMENT and token.string.strip():
            last = token.end[0]
    return lines


def _probe(tree: ast.Module, code: str, step: int, reported: list[ast.stmt]) -> None:
    """Has those statements report their values, unless they are there to print."""
    lines = _probed_lines(code)
    for node in ast.walk(tree):
        if not isinstance(node, (ast.Expr, ast.Assign, ast.AnnAssign, ast.Return)):
            continue
        if not node.value or node.end_lineno not in lines or node in reported:
            continue
        if not ast.unparse(node.value).startswith(("print(", "pprint")):
            arguments = [ast.Constant(step), ast.Constant(node.end_lineno), node.value]
            call = ast.Call(ast.Name(HOOK, ast.Load()), arguments, [])
            node.value = ast.copy_location(call, node.value)
    ast.fix_missing_locations(tree)


class Runner:
    def __init__(
        self,
        on_value: Callable[[int, int, str], None],
        teach_inspect: Callable[[Any, list[str]], None],
        report_results: Callable[[ast.Module, Any], None],
    ) -> None:
        def report(step: int, line: int, value: object) -> object:
            on_value(step, line, repr(value))
            return value

        def with_results(tree: ast.Module, step: int) -> None:
            channel = SimpleNamespace(send=lambda _, line, text: on_value(step, line, text))
            report_results(tree, channel)

        self._with_results = with_results
        self.version = f"Python {sys.version_info.major}.{sys.version_info.minor}"
        self._module = sys.modules["__main__"] = ModuleType("__main__")
        vars(self._module).update(__builtins__=builtins)
        self._steps: dict[str, int] = {}
        self._flags = 0
        self._codes: list[str] = []
        teach_inspect(inspect, self._codes)
        setattr(builtins, HOOK, report)
        os.makedirs(FOLDER)
        os.chdir(FOLDER)
        sys.path.insert(0, FOLDER)
        sys.dont_write_bytecode = True

    def perform(self, text: str, index: int) -> str:
        """Takes a step and returns its ending, both as JSON."""
        step = json.loads(text)
        try:
            if step["action"] == "save":
                self._save(step["file"], step["code"])
            else:
                self._run(step, index)
        except BaseException as error:
            is_exit = isinstance(error, SystemExit) and not error.code
            return json.dumps("exit" if is_exit else self._describe(error))
        finally:
            for stream in (sys.__stdout__, sys.__stderr__):
                if stream and not stream.closed:
                    stream.flush()
        return "null"

    def _save(self, file: str, code: str) -> None:
        path = os.path.normpath(os.path.join(FOLDER, file))
        os.makedirs(os.path.dirname(path), exist_ok=True)
        with open(path, "w", encoding="utf-8") as saved:
            saved.write(code)
        for name, module in list(sys.modules.items()):
            if name != "__main__" and getattr(module, "__file__", None) == path:
                del sys.modules[name]

    def _run(self, step: dict[str, Any], index: int) -> None:
        code, file = step["code"], step.get("file", "example.py")
        path = self._module.__file__ = os.path.join(FOLDER, file)
        name = path if "file" in step else step["name"]
        # The entries of a transcript come with one name.
        if name in self._steps and "file" not in step:
            name = f"<entry {index + 1}>"
        self._steps[name] = index
        self._codes.append(code)
        linecache.cache[name] = (len(code), None, f"{code}\n".splitlines(True), name)
        tree: Any = ast.parse(code, name)
        mode = "exec"
        if step.get("interactive") and tree.body:
            tree, mode = ast.Interactive(tree.body), "single"
        elif step.get("values"):
            _probe(tree, code, index, tree.body)
            self._with_results(tree, index)
        else:
            _probe(tree, code, index, [])
        compiled = compile(tree, name, mode, self._flags, dont_inherit=True)
        self._flags |= compiled.co_flags & __future__.annotations.compiler_flag
        sys.path.insert(0, os.path.dirname(path))
        sys.argv = [file, *step["args"]]
        sys.stdin = io.TextIOWrapper(io.BytesIO(step.get("stdin", "").encode()), "utf-8")
        invalidate_caches()
        exec(compiled, vars(self._module))

    def _describe(self, error: BaseException) -> dict[str, Any]:
        frames = [(each.filename, each.lineno) for each in extract_tb(error.__traceback__)]
        lines = format_exception_only(type(error), error)
        if isinstance(error, SyntaxError):
            frames.append((error.filename or "", error.lineno))
            lines = [line for line in lines if not line.startswith(" ")]
        places = [
            {"step": self._steps[file], "line": line}
            for file, line in reversed(frames)
            if file in self._steps
        ]
        return {"text": "".join(lines).rstrip(), "places": places}
