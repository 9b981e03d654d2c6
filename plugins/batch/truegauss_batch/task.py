"""One file's way from its input to its result, with a check after each of GIMP's steps."""

import os

from .checks import loading
from .command import Command
from .contents import Contents
from .draft import Draft
from .formats import format_of, has_frames, has_layers, has_pages, title_of
from .gimp import Gimp
from .messages import Failure, Refusal, UsageError, _, shown
from .outputs import Job, drafts
from .picture import Picture
from .reader import Reader
from .report import with_file_name


class Task:
    def __init__(self, command: Command, job: Job, gimp: Gimp, reader: Reader) -> None:
        self._command, self._job, self._gimp, self._reader = command, job, gimp, reader
        self._format = format_of(job.targets[0])
        self._losses: list[str] = []
        self._as_pages = False
        self.notes: list[str] = []  # about other files than the job's

    def run(self) -> list[str]:
        """Returns what the result lacks. Raises `Failure` or `OSError` if there is no result."""
        self._provide_pictures()
        picture = Picture(self._job.source, self._gimp, self._reader)
        self._losses += picture.losses
        if self._job.in_place and picture.source.format != self._format:
            change = _("It is a {format} file, although its name says otherwise.")
            self._losses.append(change.format(format=title_of(picture.source.format)))
        self._arrange(picture.source, picture.loaded)
        self._protect_input()
        report = self._filter()
        with drafts(self._job.targets) as (draft, *others):
            if report is None:
                written = Draft(draft, picture, self._as_pages, self._gimp, self._reader)
                self._losses += written.write(self._command.quality)
            else:
                draft.write_text(with_file_name(report, self._job.name), encoding="utf-8")
            self._gimp.ask("save_returned_pictures", paths=others, quality=self._command.quality)
            self._protect_input()
        return list(dict.fromkeys(self._losses))

    def _protect_input(self) -> None:
        if self._losses and self._job.in_place:
            remedy = _("So it was not replaced; -o with another place writes the result.")
            raise Failure(" ".join([*dict.fromkeys(self._losses), remedy]))

    def _provide_pictures(self) -> None:
        """Loads them once, and again for a GIMP that had to be restarted."""
        for name, path in self._command.pictures().items():
            if self._gimp.ask("has_picture", argument=name):
                continue
            try:
                losses = Picture(path, self._gimp, self._reader).losses
                self._gimp.ask("keep_as_picture", argument=name)
            except (Failure, OSError) as error:
                reason = error.strerror if isinstance(error, OSError) else error
                raise UsageError(f"--{name} {shown(path)}: {shown(str(reason))}") from error
            self.notes += [f"--{name} {shown(path)}: {shown(loss)}" for loss in losses]

    def _arrange(self, source: Contents, loaded: Contents) -> None:
        """Flattens the image, unless the result can hold its layers, pages or frames."""
        # GIMP leaves out the layers that it does not know, such as Photoshop's adjustments.
        is_layered = max(source.layer_count, loaded.layer_count) > 1
        if has_layers(self._format):
            if source.format == "psd" and is_layered:
                self._losses.append(_("Any text, layer styles and smart objects became pixels."))
            return
        # Most programs show only the first page of a TIFF, so only its own pages go back into one.
        is_paged = has_pages(self._format) and self._format == source.format
        is_animated = has_frames(self._format) and has_frames(source.format)
        is_sequence = source.page_count > 1 or bool(loading.unchecked(source))
        self._as_pages = (is_paged or is_animated) and is_sequence and loaded.layer_count > 1
        if self._as_pages:
            return
        if source.page_count > 1 and self._format == source.format:
            problem = _("GIMP cannot write its {count} pages or frames as {format}, only as XCF.")
            raise Failure(problem.format(count=source.page_count, format=title_of(self._format)))
        if is_layered:
            self._losses.append(_("Its layers or frames were merged into one."))
        self._gimp.ask("flatten")

    def _filter(self) -> str | None:
        command = self._command
        arguments = {k: v for k, v in command.arguments.items() if k not in command.pictures()}
        if not has_layers(self._format):
            # The original would be a TIFF's first page, or show through a transparent result.
            arguments.pop("as-layer", None)
        call = {"name": command.filter.name, "arguments": arguments}
        try:
            report: str | None = self._gimp.ask("apply", **call)
        except Refusal as error:
            # If a blank image is refused in the same words, every file would be.
            if self._gimp.ask("refusal_of_blank_image", **call) == str(error):
                raise UsageError(str(error)) from error
            raise
        return report


def reason_for(error: Failure | OSError, job: Job) -> str:
    """Why the job has no result, in one line."""
    reason = str(error)
    if isinstance(error, OSError):
        reason = str(error.strerror)
        if error.filename and os.fspath(error.filename) != os.fspath(job.source):
            reason = f"{shown(job.targets[0])}: {reason}"
    return shown(" ".join(reason.split()))
