"""Reads a JSON list of file paths, and prints what CPython's own parser finds in each."""
import ast
import json
import sys
import warnings


def is_main_test(node):
    if not isinstance(node, ast.Compare) or len(node.ops) != 1:
        return False
    return {ast.dump(node.left), ast.dump(node.comparators[0])} == {
        ast.dump(ast.parse(text, mode="eval").body) for text in ("__name__", "'__main__'")
    }


def decide(node):
    """Returns whether a condition holds on import, or None when the text does not say."""
    if isinstance(node, ast.Constant) and (node.value is None or isinstance(node.value, int)):
        return bool(node.value)
    if getattr(node, "id", None) == "TYPE_CHECKING" or getattr(node, "attr", None) == "TYPE_CHECKING":
        return False
    if is_main_test(node):
        return {ast.Eq: False, ast.NotEq: True}.get(type(node.ops[0]))
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not):
        operand = decide(node.operand)
        return None if operand is None else not operand
    if isinstance(node, ast.BoolOp):
        values = [decide(value) for value in node.values]
        decisive = isinstance(node.op, ast.Or)
        if decisive in values:
            return decisive
        return None if None in values else not decisive
    return None


def collect(node, at_load, found):
    when = "load" if at_load else "later"
    if isinstance(node, ast.Import):
        found += [f"{node.lineno} {when} import {name.name} as {name.asname}" for name in node.names]
    elif isinstance(node, ast.ImportFrom):
        module = "." * node.level + (node.module or "")
        found += [f"{node.lineno} {when} from {module} {name.name} as {name.asname}" for name in node.names]
    elif isinstance(node, ast.If):
        truth = decide(node.test)
        for child in node.body:
            collect(child, at_load and truth is not False, found)
        for child in node.orelse:
            collect(child, at_load and truth is not True, found)
    elif not isinstance(node, ast.expr):
        is_function = isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef))
        for child in ast.iter_child_nodes(node):
            collect(child, at_load and not is_function, found)


def describe(path):
    try:
        with open(path, "rb") as file:
            tree = ast.parse(file.read())
    except (SyntaxError, ValueError) as error:
        return {"errorLine": getattr(error, "lineno", None) or 1}
    found = []
    collect(tree, True, found)
    return {"imports": found}


warnings.simplefilter("ignore")
json.dump([describe(path) for path in json.load(sys.stdin)], sys.stdout)
