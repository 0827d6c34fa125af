"""Prints what Runpress needs to know of an interpreter. Even Python 2 can parse this."""

import json
import platform
import site
import sys

facts = {
    "name": platform.python_implementation().replace("CPython", "Python"),
    "version": platform.python_version(),
    "executable": sys.executable,
    "prefix": sys.prefix,
    "packages": site.getsitepackages(),
    "userBase": site.getuserbase(),
    "userPackages": site.getusersitepackages(),
}
print(json.dumps(facts))
