"""The run over the files. Each lane has a GIMP and a reader, and takes one file after another."""

import os
import threading
from collections import deque
from contextlib import closing, suppress
from pathlib import Path

from . import resources
from .child import Stopped
from .command import Command
from .formats import ending_of, format_of, is_compressed
from .gimp import Gimp
from .inputs import find_inputs
from .messages import Failure, UsageError, _, ngettext, say, shown
from .outputs import Job, plan
from .progress import Progress
from .reader import Reader
from .task import Task, reason_for

_ENCODERS = {"avif": "libheif-plugin-aomenc", "heif": "libheif-plugin-x265"}


def _skipped(source: Path, reason: str) -> str:
    return _("Skipped {source}: {reason}").format(source=shown(source), reason=reason)


class _Lane:
    def __init__(self, jobs: list[Job]) -> None:
        self.gimp, self.reader = Gimp(), Reader()
        self._paths = [path for job in jobs for path in (job.source, job.targets[0])]

    def start(self) -> None:
        self.gimp.start()
        self.reader.prepare(self._paths)

    def stop(self) -> None:
        self.gimp.stop()
        self.reader.stop()

    def close(self) -> None:
        with closing(self.gimp):
            self.reader.close()


class _Crew:
    """Does the jobs, in a thread for each lane."""

    def __init__(self, command: Command, jobs: list[Job], lanes: list[_Lane]) -> None:
        self._command, self._waiting, self._lanes = command, deque(jobs), lanes
        self._progress = Progress(jobs, command.quiet)
        self._errors: list[Exception] = []
        self.failed: list[Job] = []

    def _do(self, job: Job, lane: _Lane) -> None:
        self._progress.begin(job)
        task = Task(self._command, job, lane.gimp, lane.reader)
        try:
            messages = [f"{shown(job.source)}: {shown(loss)}" for loss in task.run()]
        except UsageError:
            raise
        except (Failure, OSError) as error:
            self.failed.append(job)
            messages = [_skipped(job.source, reason_for(error, job))]
        self._progress.end(job, task.notes + messages)

    def _next(self) -> Job | None:
        with suppress(IndexError):
            return self._waiting.popleft()
        return None

    def _work(self, lane: _Lane, finished: threading.Event) -> None:
        try:
            with suppress(Stopped), closing(lane):
                lane.start()
                # A lane that is still starting leaves the files to those that have.
                with suppress(Failure):
                    lane.gimp.ask("ready")
                while job := self._next():
                    self._do(job, lane)
        except Exception as error:
            self._errors.append(error)
            self._waiting.clear()
        finally:
            finished.set()

    def run(self) -> None:
        # Events, since a signal that interrupts Thread.join() makes the thread seem finished.
        endings = []
        try:
            for lane in self._lanes:
                finished = threading.Event()
                threading.Thread(target=self._work, args=(lane, finished)).start()
                endings.append(finished)
            for finished in endings:
                # Windows delivers Ctrl-C only between waits.
                while not finished.wait(0.5):
                    pass
        finally:
            self._waiting.clear()
            for lane in self._lanes:
                lane.stop()
            for finished in endings:
                finished.wait()
            self._progress.close()
        if self._errors:
            raise self._errors[0]


def _unwritable(command: Command, target: Path) -> str:
    if target == Path(command.output):
        problem = _("This GIMP cannot write {ending} files. Give -o a .png, .tif or .xcf file.")
    elif is_compressed(target):
        problem = _("This GIMP cannot write {ending} files. Use --format {format}.")
    else:
        problem = _("This GIMP cannot write {ending} files. Use --format with png, tif or xcf.")
    format = format_of(target)
    sentences = [problem.format(ending=shown(ending_of(target) or "“”"), format=shown(format))]
    if format in _ENCODERS and not is_compressed(target):
        remedy = _("Or install libheif’s encoder, which Debian calls {package}.")
        sentences.append(remedy.format(package=_ENCODERS[format]))
    return " ".join(sentences)


def _writable(command: Command, jobs: list[Job], gimp: Gimp) -> list[Job]:
    """Tells the user of the others."""
    if command.filter.makes_report:
        return jobs
    endings = {ending_of(job.targets[0]) for job in jobs}
    unwritable = {ending for ending in endings if not gimp.ask("can_write", ending=ending)}
    if unwritable and command.format:
        raise Failure(_unwritable(command, jobs[0].targets[0]))
    writable = []
    for job in jobs:
        # A missing file's own task says that it is missing.
        if ending_of(job.targets[0]) in unwritable and job.source.exists():
            say(_skipped(job.source, _unwritable(command, job.targets[0])))
        else:
            writable.append(job)
    return writable


def _lane_count(command: Command, jobs: list[Job]) -> int:
    if command.jobs:
        return min(command.jobs, len(jobs))
    # A report has times in it, which a second GIMP would lengthen.
    if command.filter.makes_report:
        return 1
    largest = max((job.size for job in jobs), default=0)
    count = resources.default_jobs(largest, resources.cores(), resources.free_memory())
    return min(count, len(jobs))


def _do_all(command: Command, jobs: list[Job]) -> int:
    """Returns how many were done."""
    # The others start after the first, which may have to make or update GIMP's profile.
    first = _Lane(jobs)
    try:
        first.start()
        if all(each["name"] != command.filter.name for each in first.gimp.describe_filters()):
            raise Failure(_("The plug-in that GIMP finds is older than this command."))
        jobs = _writable(command, jobs, first.gimp)
        others = [_Lane(jobs) for _unused in range(_lane_count(command, jobs) - 1)]
        crew = _Crew(command, jobs, [first, *others])
        crew.run()
    finally:
        first.close()
    return len(jobs) - len(crew.failed)


def _note_passed_over(others: int, done_before: int) -> None:
    if others:
        note = ngettext(
            "Passed over {count} file that is not an image.",
            "Passed over {count} files that are not images.",
            others,
        )
        say(note.format(count=others))
    if done_before:
        note = ngettext(
            "Passed over {count} file whose result is there.",
            "Passed over {count} files whose results are there.",
            done_before,
        )
        say(note.format(count=done_before))


def run(command: Command) -> int:
    """Returns the exit status."""
    inputs = find_inputs(command)
    planned = plan(command, list(inputs.files.values()))
    jobs = [
        job
        for job in planned
        if not (command.skip_existing and all(map(os.path.isfile, job.targets)))
    ]
    for folder, reason in inputs.failures:
        say(_skipped(folder, reason))
    if not command.quiet:
        _note_passed_over(inputs.others, len(planned) - len(jobs))

    count = len(jobs) + len(inputs.failures)
    failed = count - (_do_all(command, jobs) if jobs else 0)
    if failed and count > 1:
        summary = ngettext(
            "{failed} file of {all} was skipped.", "{failed} files of {all} were skipped.", failed
        )
        say(summary.format(failed=failed, all=count))
    return 1 if failed else 0
