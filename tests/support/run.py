"""run.py [--in-gimp] FILE [PATTERN]...: runs a file of tests, here or in gimp-console's Python."""

import re
import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path[0] = str(Path(__file__).resolve().parents[1])

from support import tap  # noqa: E402
from support.session import Session  # noqa: E402

# GLib's warnings from our own process or log domain. GIMP closes the pipe once a procedure has
# returned, so on a busy machine libgimp's parting message fails in any plug-in.
OUR_WARNING = re.compile(
    r"^(?!.*gimp_flush\(\): error)"
    r".*(\(truegauss:\d+\)|TrueGauss-).*(WARNING|CRITICAL).*$",
    re.MULTILINE,
)


def run_in_gimp(session, path, patterns):
    report = session.home / "report.tap"
    report.touch()
    try:
        gimp = session.python_fu(
            "from support import tap\n"
            f"report = open({str(report)!r}, 'w')\n"
            f"assert tap.run({str(Path(path).resolve())!r}, {patterns!r}, report)"
        )
    finally:
        print(report.read_text(), end="")
    warnings = [match.group() for match in OUR_WARNING.finditer(gimp.stderr)]
    if gimp.returncode != 0 or warnings:
        print(gimp.stdout, gimp.stderr[-4000:], *warnings, sep="\n", file=sys.stderr)
    return gimp.returncode == 0 and not warnings


def main(arguments):
    if arguments[0] == "--in-gimp":
        with Session() as session:
            return run_in_gimp(session, arguments[1], arguments[2:])
    return tap.run(arguments[0], arguments[1:], sys.stdout)


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1:]))
