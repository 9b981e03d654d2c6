"""The command's entry. It exits with 0 if all files were done, 1 if any was not, and 2 if the
command is wrong."""

import gettext
import io
import signal
import sys

from .command import HELP, find_filter, parse
from .filters import stored_filters
from .help import filter_help, general_help
from .messages import DOMAIN, PROGRAM, Failure, UsageError, _, say
from .run import run


class _Interrupted(BaseException):
    """Its argument is the signal."""


def _answer(line: list[str]) -> int:
    filters = stored_filters()
    if not line or line[0] in HELP:
        print(general_help(filters), file=sys.stdout if line else sys.stderr)
        return 0 if line else 2
    command = parse(find_filter(line[0], filters), line[1:])
    if command.help:
        print(filter_help(command.filter))
        return 0
    return run(command)


def _catch_signals() -> None:
    """Turns the signals that end a program into `_Interrupted`, unless they are being ignored."""
    names = ("SIGINT", "SIGTERM", "SIGHUP")
    endings = [getattr(signal, name) for name in names if hasattr(signal, name)]

    def interrupt(number: int, _frame: object) -> None:
        for ending in endings:
            signal.signal(ending, signal.SIG_IGN)
        raise _Interrupted(number)

    for ending in endings:
        if signal.getsignal(ending) != signal.SIG_IGN:
            signal.signal(ending, interrupt)


def main(version: str, locale_folder: str) -> int:
    gettext.bindtextdomain(DOMAIN, locale_folder)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    if sys.argv[1:] == ["--version"]:
        print(PROGRAM, version)
        return 0
    _catch_signals()
    try:
        return _answer(sys.argv[1:])
    except Failure as error:
        say(str(error))
        return 2 if isinstance(error, UsageError) else 1
    except _Interrupted as interruption:
        say(_("Interrupted. The results so far are complete, and no other file has changed."))
        # A shell stops its loop only if we die of the signal.
        (number,) = interruption.args
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)
        return 1
