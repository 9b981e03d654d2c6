"""Calls a function in GIMP's Python, and brings back its result."""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from automation.session import Session

Result = TypeVar("Result")


def call_in_gimp(session: Session, function: Callable[..., Result], *arguments: Any) -> Result:
    """GIMP imports the function's file anew. The arguments and result go as JSON."""
    source = Path(function.__code__.co_filename).resolve()
    report = session.home / "report.json"
    report.unlink(missing_ok=True)
    gimp = session.python_fu(
        f"sys.path.insert(0, {str(source.parent)!r})\n"
        f"import json, pathlib, {source.stem} as module\n"
        f"result = module.{function.__name__}(*json.loads({json.dumps(arguments)!r}))\n"
        f"pathlib.Path({str(report)!r}).write_text(json.dumps(result))",
        timeout=3600,
    )
    if not report.exists():
        sys.exit(gimp.stderr)
    return cast(Result, json.loads(report.read_text()))
