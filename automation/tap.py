"""Runs files of unittest cases and reports them as TAP, for meson."""

import ctypes
import importlib.util
import sys
import unittest
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType
from typing import TextIO


class _Result(unittest.TestResult):
    def __init__(self, output: TextIO) -> None:
        super().__init__()
        self.output = output
        self.count = 0
        self.failed = 0
        self.prefix = ""

    def problems(self) -> list[tuple[unittest.TestCase, str]]:
        skipped = [(test, "a test may not be skipped") for test, _ in self.skipped]
        return self.errors + self.failures + skipped

    def stopTest(self, test: unittest.TestCase) -> None:
        super().stopTest(test)
        self.report(test.id().split(".", 1)[1])

    def report(self, name: str, passed: bool = True) -> None:
        problems = self.problems()
        self.errors, self.failures, self.skipped = [], [], []
        self.count += 1
        passed = passed and not problems
        self.failed += not passed
        for case, text in problems[:5]:
            for line in f"{case}\n{text}".splitlines():
                print("#", line, file=self.output)
        verdict = "ok" if passed else "not ok"
        print(verdict, self.count, "-", self.prefix + name, file=self.output, flush=True)


def _keep_freed_memory() -> None:
    """glibc would give each large array back to the system, which then clears the next one."""
    trim_threshold, mmap_max = -1, -4  # from malloc.h
    mallopt = getattr(ctypes.CDLL(None), "mallopt", None)
    if mallopt:
        mallopt(mmap_max, 0)
        mallopt(trim_threshold, 1 << 30)


def _import(path: Path) -> ModuleType:
    sys.path.insert(0, str(path.parent))
    spec = importlib.util.spec_from_file_location(path.stem, path)
    if not spec or not spec.loader:
        raise ImportError(f"{path} is not a Python file")
    module = sys.modules[path.stem] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def run(paths: Sequence[str | Path], patterns: list[str], output: TextIO) -> bool:
    """Runs the tests whose names contain any of the patterns, or all. Returns whether they pass."""
    _keep_freed_memory()
    loader = unittest.TestLoader()
    loader.testNamePatterns = [f"*{pattern}*" for pattern in patterns] or None
    result = _Result(output)
    for path in map(Path, paths):
        result.prefix = f"{path.parent.name}/{path.name} " if len(paths) > 1 else ""
        count = result.count
        loader.loadTestsFromModule(_import(path)).run(result)
        if result.problems():
            result.report("fixtures")
        elif result.count == count:
            result.report("has cases", passed=False)
    print(f"1..{result.count}", file=output, flush=True)
    return result.failed == 0
