"""Runs pip so that it can start no other program, and therefore no source build and no git.

`--only-binary` alone does not hold for a wheel that names its dependency by URL.
"""

from __future__ import annotations

import os
import runpy
import sys
from typing import Any

NO_PIP = 90
OLDEST_PIP = (22, 2)


def refuse_programs(event: str, arguments: tuple[Any, ...]) -> None:
    # pip may ask the user's keyring for the password of a mirror.
    if event == "subprocess.Popen" and os.path.basename(str(arguments[0])) != "keyring":
        raise PermissionError("Runpress lets pip start no program")


def main() -> None:
    try:
        version = __import__("pip").__version__
    except ImportError:
        sys.exit(NO_PIP)
    if tuple(int(part) for part in version.split(".")[:2] if part.isdigit()) < OLDEST_PIP:
        sys.exit(NO_PIP)
    sys.addaudithook(refuse_programs)
    runpy.run_module("pip", run_name="__main__", alter_sys=True)


main()
