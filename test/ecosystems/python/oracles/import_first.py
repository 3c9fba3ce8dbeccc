"""Imports each file of a JSON list first, as a fresh interpreter would, and prints where each import fails."""
import importlib
import json
import os
import re
import sys
import traceback


def import_first(path):
    loaded = set(sys.modules)
    try:
        importlib.import_module(re.sub(r"(/__init__)?\.py$", "", path).replace("/", "."))
        return None
    except (ImportError, AttributeError, NameError) as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        name = re.search(r"(?:name|attribute|submodule) '(\w+)'", str(error))[1]
        place = os.path.relpath(frame.filename).replace(os.sep, "/")
        return f"{place}:{frame.lineno} {name} {type(error).__name__}"
    finally:
        for module in set(sys.modules) - loaded:
            del sys.modules[module]


sys.dont_write_bytecode = True
sys.path.insert(0, os.getcwd())
json.dump({path: import_first(path) for path in json.load(sys.stdin)}, sys.stdout)
