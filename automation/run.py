"""Runs files of unittest cases in this process or in GIMP's Python, and reports them as TAP."""

import argparse
import re
import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path[0] = str(Path(__file__).resolve().parents[1])

from automation import tap  # noqa: E402
from automation.desktop import Desktop  # noqa: E402
from automation.session import CHECKOUT, IMPORT_PATH, Session  # noqa: E402

# GLib's warnings from our own process or log domain. GIMP closes the pipe once a procedure has
# returned, so on a busy machine libgimp's parting message fails in any plug-in.
OUR_WARNING = re.compile(
    r"^(?!.*gimp_flush\(\): error)"
    r".*(\(truegauss:\d+\)|TrueGauss-).*(WARNING|CRITICAL).*$",
    re.MULTILINE,
)


def run_in_gimp(session: Session, paths: list[Path], patterns: list[str]) -> bool:
    report = session.home / "report.tap"
    report.touch()
    try:
        gimp = session.python_fu(
            "from automation import tap\n"
            f"report = open({str(report)!r}, 'w')\n"
            f"assert tap.run({[str(path.resolve()) for path in paths]!r}, {patterns!r}, report)",
            timeout=1500,
        )
    finally:
        print(report.read_text(), end="")
    warnings = [match.group() for match in OUR_WARNING.finditer(gimp.stderr)]
    if gimp.returncode != 0 or warnings:
        print(gimp.stdout, gimp.stderr[-12000:], *warnings, sep="\n", file=sys.stderr)
    return gimp.returncode == 0 and not warnings


def run_on_desktop(options: argparse.Namespace) -> bool:
    lean = not options.whole_gimp
    with Desktop(options.screen, options.theme, options.decimal_comma, lean) as desktop:
        desktop.environment["TRUEGAUSS_SCREENSHOTS"] = str(options.pictures.resolve())
        if options.memory_limit:
            desktop.environment["TRUEGAUSS_MEMORY_LIMIT"] = options.memory_limit
        if options.no_module:
            desktop.module.unlink()
        if options.folder:
            desktop.use_folder()
        return run_in_gimp(desktop, options.files, options.patterns)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--in-gimp", action="store_true", help="in gimp-console")
    where.add_argument("--on-desktop", action="store_true", help="in GIMP with its windows")
    parser.add_argument("--whole-gimp", action="store_true", help="and not a lean one (session.py)")
    parser.add_argument("--script-fu", action="store_true", help="in a lean gimp-console too")
    desktop = parser.add_argument_group("with --on-desktop")
    desktop.add_argument("--screen", default="1366x768", metavar="WIDTHxHEIGHT")
    desktop.add_argument("--theme", default="dark", choices=["dark", "gray", "light"])
    desktop.add_argument("--decimal-comma", action="store_true", help="German numbers")
    desktop.add_argument("--memory-limit", metavar="MIB")
    desktop.add_argument("--no-module", action="store_true", help="install only the plug-in")
    desktop.add_argument("--folder", action="store_true", help="install only the copied folder")
    desktop.add_argument("--pictures", default=CHECKOUT / "build/screenshots", type=Path)
    parser.add_argument("words", nargs="+", help="FILE.py, or a part of the names of cases to run")
    options = parser.parse_args()
    options.files = [Path(word) for word in options.words if word.endswith(".py")]
    options.patterns = [word for word in options.words if not word.endswith(".py")]
    if not options.files:
        parser.error("there is no FILE.py")
    return options


def main() -> bool:
    options = parse_arguments()
    if options.on_desktop:
        return run_on_desktop(options)
    if options.in_gimp:
        with Session(lean=not options.whole_gimp) as session:
            if options.script_fu:
                session.need_plug_in("script-fu")
            return run_in_gimp(session, options.files, options.patterns)
    sys.path[:0] = IMPORT_PATH
    return tap.run(options.files, options.patterns, sys.stdout)


if __name__ == "__main__":
    sys.exit(not main())
