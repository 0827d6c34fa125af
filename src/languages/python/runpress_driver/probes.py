"""Makes the statements that claims are about report their values."""

from __future__ import annotations

import ast
import builtins
from io import StringIO
from itertools import accumulate
from tokenize import COMMENT, generate_tokens
from typing import Any, Dict, Iterator

from .channel import Channel
from .reporter import Reporter
from .sources import column_after

Probe = Dict[str, Any]

# With underscores at both ends, the name is not mangled inside a class.
REPORTER = "__runpress_probes__"
WITH_VALUE = (ast.Expr, ast.Assign, ast.AnnAssign, ast.Return)
FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
DEFINITIONS = (*FUNCTIONS, ast.ClassDef)


def _call(method: str, *arguments: Any) -> ast.expr:
    function = ast.Attribute(ast.Name(REPORTER, ast.Load()), method, ast.Load())
    nodes = [each if isinstance(each, ast.expr) else ast.Constant(each) for each in arguments]
    return ast.Call(function, nodes, [])


def _observed(probe: Probe, value: ast.expr) -> ast.expr:
    call = _call("after", probe["id"], probe.get("shows", ""), _call("before", probe["id"]), value)
    return ast.copy_location(call, value)


def _calls(node: Any, *names: str) -> bool:
    return isinstance(node, ast.Call) and getattr(node.func, "id", None) in names


def _is_string(node: Any) -> bool:
    value = node.value if isinstance(node, ast.Expr) else None
    return isinstance(value, ast.Constant) and isinstance(value.value, str)


def _is_block(node: ast.AST) -> bool:
    return hasattr(node, "body") or hasattr(node, "cases")


def _kind(node: ast.AST) -> str | None:
    if isinstance(node, ast.Expr):
        return "expression"
    if isinstance(node, ast.stmt):
        return "block" if _is_block(node) else "statement"
    is_read = isinstance(getattr(node, "ctx", ast.Load()), ast.Load)
    if isinstance(node, ast.expr) and is_read and not isinstance(node, (ast.Starred, ast.Slice)):
        return "operand" if isinstance(node, ast.Call) else "other"
    return None


def _nodes(node: ast.AST, left_out: set[ast.AST]) -> Iterator[Any]:
    if node in left_out:
        return
    yield node
    # What looks like an expression in a pattern or an f-string cannot be wrapped.
    if not type(node).__name__.startswith(("MatchValue", "MatchClass", "JoinedStr")):
        for child in ast.iter_child_nodes(node):
            yield from _nodes(child, left_out)


class _Offsets:
    """Turns the parser's positions into offsets in UTF-16 units."""

    def __init__(self, code: str) -> None:
        self._lines = code.split("\n")
        self._starts = [0, *accumulate(map(column_after, self._lines))]

    def of_letter(self, line: int, letters: int) -> int:
        return self._starts[line - 1] + column_after(self._lines[line - 1][:letters]) - 1

    def of_byte(self, line: int, size: int) -> int:
        return self.of_letter(line, len(self._lines[line - 1].encode()[:size].decode()))

    def span(self, first: Any, last: Any) -> dict[str, int]:
        start = self.of_byte(first.lineno, first.col_offset)
        return {"start": start, "end": self.of_byte(last.end_lineno, last.end_col_offset)}


def _subjects(tree: ast.Module, request: dict[str, Any], channel: Channel) -> dict[Any, list[Probe]]:
    """Gives Runpress the positions in the code, and is told what each probe is about."""
    offsets = _Offsets(request["code"])
    tokens = generate_tokens(StringIO(request["code"] + "\n").readline)
    comments = [offsets.of_letter(*token.start) for token in tokens if token.type == COMMENT]
    # A bare string that states output is a comment in all but syntax, and a docstring has to stay one.
    probed = {(probe["line"], probe["column"]) for probe in request["probes"] if "side" not in probe}
    every: list[Any] = list(ast.walk(tree))
    strings = [node for node in every if _is_string(node) and (node.lineno, node.col_offset + 1) in probed]
    comments += [offsets.span(node, node)["start"] for node in strings]
    docstrings = [
        node.body[0] for node in every if isinstance(node, DEFINITIONS) and _is_string(node.body[0])
    ]
    nodes = [node for node in _nodes(tree, {*strings, *docstrings}) if _kind(node)]
    guards = [
        node
        for node in every
        if isinstance(node, (*FUNCTIONS, ast.With, ast.AsyncWith)) or getattr(node, "handlers", None)
    ]
    answer = channel.ask(
        "outline",
        comments=comments,
        sites=[{**offsets.span(node, node), "kind": _kind(node)} for node in nodes],
        guarded=[offsets.span(node.body[0], node.body[-1]) for node in guards],
    )
    probes = {probe["id"]: probe for probe in request["probes"]}
    subjects: dict[Any, list[Probe]] = {}
    for number, site, throws in (word.split(":") for word in answer.split()):
        if site == "text":
            channel.send("text", probe=int(number))
        else:
            subjects.setdefault(nodes[int(site)], []).append({**probes[int(number)], "throws": throws})
    return subjects


def _watched(probe: Probe, node: Any, body: list[ast.stmt]) -> list[ast.stmt]:
    """`body` is the statement `node`, with what earlier probes have put around it."""
    number = probe["id"]
    if isinstance(node, WITH_VALUE) and node.value:
        node.value = _observed(probe, node.value)
    elif isinstance(node, ast.AugAssign) or _is_block(node) or probe["throws"]:
        # `x += 1` has no value of its own, so its target is read back, unless that would repeat a call.
        target: Any = node.target if isinstance(node, ast.AugAssign) else None
        if target and not any(isinstance(part, ast.Call) for part in ast.walk(target)):
            target = type(target)(**dict(ast.iter_fields(target), ctx=ast.Load()))
            end = _call("note", number, probe.get("shows", ""), target)
        else:
            end = _call("note", number, "nothing", None)
        body = [ast.Expr(_call("before", number)), *body, ast.Expr(end)]
    if probe["throws"]:
        rethrows = probe["throws"] != "catch"
        report: list[ast.stmt] = [ast.Expr(_call("threw", number, rethrows))]
        handler = ast.ExceptHandler(None, None, [*report, ast.Raise()] if rethrows else report)
        body = [ast.Try(body, [handler], [], [])]
    return [each if each is node else ast.copy_location(each, node) for each in body]


class _Instrumenter(ast.NodeTransformer):
    def __init__(self, subjects: dict[Any, list[Probe]], watches_prints: bool) -> None:
        self._subjects = subjects
        self._watches_prints = watches_prints

    def visit(self, node: Any) -> Any:
        probes = self._subjects.get(node, [])
        prints = self._watches_prints and _calls(node, "print", "pprint") and len(node.args) == 1
        is_repr = prints and _calls(node.args[0], "repr")
        self.generic_visit(node)
        if prints and not isinstance(node.args[0], ast.Starred):
            node.args = [ast.copy_location(_call("printing", is_repr, *node.args), node.args[0])]
        if isinstance(node, ast.expr):
            for probe in probes:
                node = _observed(probe, node)
        elif probes and not isinstance(node, DEFINITIONS):
            body = [node]
            for probe in probes:
                body = _watched(probe, node, body)
            return body
        return node


def instrument(tree: ast.Module, request: dict[str, Any], channel: Channel, reporter: Reporter) -> None:
    """Changes `tree` in place."""
    setattr(builtins, REPORTER, reporter)
    reporter.printed_values = 0
    subjects = _subjects(tree, request, channel) if request["probes"] else {}
    # The prompt prints the value of an expression.
    answered = [
        node
        for node in tree.body
        if request.get("interactive") and isinstance(node, ast.Expr) and not _calls(node.value, "print")
    ]
    _Instrumenter(subjects, request.get("watchesPrints", False)).visit(tree)
    for node in answered:
        node.value = ast.copy_location(_call("printing", True, node.value), node.value)
    ast.fix_missing_locations(tree)
