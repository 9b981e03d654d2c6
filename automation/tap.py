"""Runs a file of unittest cases and reports them as TAP, for meson."""

import importlib.util
import sys
import unittest
from pathlib import Path
from typing import TextIO


class _Result(unittest.TestResult):
    def __init__(self, output: TextIO) -> None:
        super().__init__()
        self.output = output
        self.count = 0
        self.seen = 0

    def problems(self) -> list[tuple[unittest.TestCase, str]]:
        skipped = [(test, "a test may not be skipped") for test, _ in self.skipped]
        return self.errors + self.failures + skipped

    def stopTest(self, test: unittest.TestCase) -> None:
        super().stopTest(test)
        self.report(test.id().split(".", 1)[1])

    def report(self, name: str) -> None:
        problems = self.problems()
        self.errors, self.failures, self.skipped = [], [], []
        self.count += 1
        self.seen += len(problems)
        for case, text in problems[:5]:
            for line in f"{case}\n{text}".splitlines():
                print("#", line, file=self.output)
        print("not ok" if problems else "ok", self.count, "-", name, file=self.output, flush=True)


def run(path: str | Path, patterns: list[str], output: TextIO) -> bool:
    """Runs the tests whose names contain any of the patterns, or all. Returns whether they pass."""
    path = Path(path)
    sys.path.insert(0, str(path.parent))
    spec = importlib.util.spec_from_file_location(path.stem, path)
    if not spec or not spec.loader:
        raise ImportError(f"{path} is not a Python file")
    module = sys.modules[path.stem] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)

    loader = unittest.TestLoader()
    loader.testNamePatterns = [f"*{pattern}*" for pattern in patterns] or None
    result = _Result(output)
    loader.loadTestsFromModule(module).run(result)
    if result.problems():
        result.report("fixtures")
    print(f"1..{result.count}", file=output, flush=True)
    return result.count > 0 and result.seen == 0
