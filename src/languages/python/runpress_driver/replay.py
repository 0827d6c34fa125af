"""Stands in for `__main__` in a process that `multiprocessing` spawns."""

from __future__ import annotations


def _replay(codes: list[str]) -> None:
    from contextlib import redirect_stderr, redirect_stdout, suppress
    from io import StringIO

    # Earlier examples have had their say, and some of them were meant to throw.
    for code in codes[:-1]:
        with redirect_stdout(StringIO()), redirect_stderr(StringIO()), suppress(Exception):
            exec(compile(code, "<example>", "exec", dont_inherit=True), globals())
    exec(compile(codes[-1], "<example>", "exec", dont_inherit=True), globals())
