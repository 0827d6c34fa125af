"""Stands in for `pip install` in a project. The packages were fetched already, so it only looks for them."""

import re
import sys
from importlib.metadata import PackageNotFoundError, version


def main() -> None:
    wanted = []
    for option, argument in zip(sys.argv, sys.argv[1:]):
        if option in ("-r", "--requirement"):
            with open(argument, encoding="utf-8") as listed:
                wanted += listed.readlines()
        elif option not in ("-c", "--constraint"):
            wanted.append(argument)
    # One with a marker may not be meant for this Python.
    for name in (re.match(r"\w[\w.-]*", each) for each in wanted if ";" not in each):
        try:
            if name and name[0] != "pip":
                version(name[0])
        except PackageNotFoundError as missing:
            sys.exit(
                f"ERROR: {missing.name} was not fetched. Name it in `pip install`, or under `dependencies`."
            )


main()
