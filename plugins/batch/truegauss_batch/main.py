"""The run over the files. Exits with 0 if all were done, 1 if any was not, 2 if the command is
wrong."""

import gettext
import io
import os
import signal
import sys
from contextlib import closing
from pathlib import Path

from . import remarks
from .command import HELP, Command, filter_help, find_filter, general_help, parse
from .formats import has_layers, keeps_layers
from .gimp import CallingError, Gimp
from .messages import DOMAIN, PROGRAM, Failure, UsageError, _, ngettext, say, shown
from .outputs import Job, drafts, plan


class _Interrupted(BaseException):
    """Its argument is the signal."""


def _open(gimp: Gimp, path: Path) -> tuple[int, list[str]]:
    """Returns the number of layers, and notes for the user."""
    if path.exists() and not path.is_file():
        raise Failure(_("It is not a file."))
    path.open("rb").close()
    gimp.new_output()  # What was printed so far is not about this file.
    # GIO would shorten link/../a.png to a.png, which is another file. The name itself stays,
    # since GIMP chooses the loader by it.
    layers = gimp.ask("load", path=path.parent.resolve() / path.name)
    printed = gimp.new_output()
    if complaint := remarks.damage(printed):
        raise Failure(_("The file is damaged: {reason}").format(reason=complaint))
    return layers, remarks.messages(printed)


def _provide_pictures(gimp: Gimp, command: Command) -> None:
    """Loads them once, and again for a GIMP that had to be restarted."""
    for name, path in command.pictures().items():
        if gimp.ask("has_picture", argument=name):
            continue
        try:
            _open(gimp, path)
            gimp.ask("keep_as_picture", argument=name)
        except (Failure, OSError) as error:
            reason = error.strerror if isinstance(error, OSError) else error
            raise UsageError(f"--{name} {shown(path)}: {shown(str(reason))}") from error


def _load(gimp: Gimp, job: Job) -> list[str]:
    """Opens the input, flattened if the result cannot keep layers. Returns notes for the user."""
    layers, notes = _open(gimp, job.source)
    if not keeps_layers(job.source, job.targets[0]):
        if layers > 1 and job.in_place:
            raise Failure(_("Replacing it would merge its layers or frames into one."))
        if layers > 1:
            notes.append(_("Its layers or frames were merged into one."))
        gimp.ask("flatten")
    return notes


def _apply(gimp: Gimp, command: Command, job: Job) -> None:
    arguments = {k: v for k, v in command.arguments.items() if k not in command.pictures()}
    if not has_layers(job.targets[0]):
        # The original would be a TIFF's first page, or show through a transparent result.
        arguments.pop("as-layer", None)
    call = {"name": command.filter.name, "arguments": arguments}
    try:
        gimp.ask("apply", **call)
    except CallingError as error:
        # If a blank image is refused in the same words, every file would be.
        if gimp.ask("refusal_of_blank_image", **call) == str(error):
            raise UsageError(str(error)) from error
        raise


def _process(gimp: Gimp, command: Command, job: Job) -> bool:
    """Returns whether the file was done. If not, the user has been told why."""
    try:
        _provide_pictures(gimp, command)
        notes = _load(gimp, job)
        _apply(gimp, command, job)
        with drafts(job.targets) as paths:
            gimp.ask("save", paths=paths, quality=command.quality)
    except UsageError:
        raise
    except Failure as error:
        reason = str(error)
    except OSError as error:
        reason = str(error.strerror)
        is_about_result = error.filename and os.fspath(error.filename) != os.fspath(job.source)
        if is_about_result:
            reason = f"{shown(job.targets[0])}: {reason}"
    else:
        for note in notes + remarks.messages(gimp.new_output()):
            say(f"{shown(job.source)}: {shown(note)}")
        return True
    reason = shown(" ".join(reason.split()))
    say(_("Skipped {source}: {reason}").format(source=shown(job.source), reason=reason))
    return False


def _run(gimp: Gimp, line: list[str]) -> int:
    filters = gimp.filters()
    if not line or line[0] in HELP:
        print(general_help(filters), file=sys.stdout if line else sys.stderr)
        return 0 if line else 2
    command = parse(find_filter(line[0], filters), line[1:])
    if command.help:
        print(filter_help(command.filter))
        return 0

    jobs, failed = plan(command), 0
    for number, job in enumerate(jobs, 1):
        if not command.quiet:
            targets = ", ".join(map(shown, job.targets))
            print(f"[{number}/{len(jobs)}] {shown(job.source)} → {targets}", file=sys.stderr)
        failed += not _process(gimp, command, job)
    if failed and len(jobs) > 1:
        summary = ngettext(
            "{failed} file of {all} was skipped.", "{failed} files of {all} were skipped.", failed
        )
        say(summary.format(failed=failed, all=len(jobs)))
    return 1 if failed else 0


def _catch_signals() -> None:
    """Turns the signals that end a program into `_Interrupted`, unless they are being ignored."""
    endings = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)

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
        with closing(Gimp()) as gimp:
            return _run(gimp, sys.argv[1:])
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
