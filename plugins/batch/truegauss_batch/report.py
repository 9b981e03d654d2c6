"""A filter's report, as the CSV file of one input."""

import re
from pathlib import Path

from .messages import shown

# A spreadsheet runs a cell that begins so. Where cells end at semicolons, one begins after each.
_FORMULA = re.compile(r"""(^|;)(?=[ "]*[-+=@])""")


def with_file_name(report: str, name: Path) -> str:
    """Appends the column `file`."""
    text = _FORMULA.sub(r"\1'", shown(name.as_posix()))
    cell = '"' + text.replace('"', '""') + '"'
    heading, *rows = report.splitlines()
    return "".join([f"{heading},file\n", *(f"{row},{cell}\n" for row in rows)])
