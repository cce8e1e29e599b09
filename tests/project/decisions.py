"""Counts each function's decision points. `python -m tests.project.decisions [FOLDER]` lists the busiest."""

import ast
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCE = ("rdcore", "pages", "dashboard.py", "run.py")
LIMIT, COMFORTABLE = 20, 10

_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
_ONE_EACH = (ast.If, ast.IfExp, ast.For, ast.AsyncFor, ast.While, ast.ExceptHandler, ast.match_case)


def _points(node):
    if isinstance(node, ast.BoolOp):
        return len(node.values) - 1
    if isinstance(node, ast.comprehension):
        return 1 + len(node.ifs)
    return int(isinstance(node, _ONE_EACH))


def decision_points(function):
    """One, plus the branches, loops, comprehensions, `except`s, `and`s and `or`s anywhere inside it."""
    return 1 + sum(map(_points, ast.walk(function)))


def functions(places=SOURCE):
    """(decision points, "file:line name") for every function, the busiest first."""
    paths = [ROOT / place for place in places]
    files = [file for path in paths for file in (path.rglob("*.py") if path.is_dir() else [path])]
    found = [
        (decision_points(node), f"{file.relative_to(ROOT)}:{node.lineno} {node.name}")
        for file in files
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, _FUNCTIONS)
    ]
    return sorted(found, reverse=True)


if __name__ == "__main__":
    for points, place in functions(sys.argv[1:] or SOURCE):
        if points > COMFORTABLE:
            print(points, place)
