"""Where the results go, and how they get there without harm to any file."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from .command import Command
from .formats import format_of, is_compressed, stem_of
from .messages import Failure, UsageError, _, shown


@dataclass(frozen=True)
class Job:
    source: Path
    targets: list[Path]  # the result, then a report's pictures
    in_place: bool


def _required_format(command: Command) -> str:
    kinds = command.filter.returns.values()
    if "text" in kinds:
        return "csv"
    return "xcf" if "layer" in kinds or command.arguments.get("editable") else ""


def _main_target(command: Command, source: Path) -> Path:
    target, required = Path(command.output), _required_format(command)
    extension = command.format.lstrip(".")
    if not all(part.isalnum() for part in extension.split(".")) and command.format:
        raise UsageError(_("--format takes an extension, such as png."))
    if command.output.endswith("/") or os.path.isdir(target) or not target.suffix:
        extension = extension or required
        target /= f"{stem_of(source)}.{extension}" if extension else source.name
    elif extension and format_of(target) != format_of(Path(f"result.{extension}")):
        raise UsageError(_("--format contradicts the name given to -o."))
    # GIMP compresses an XCF file, but a report is written as plain text.
    is_compressed_report = required == "csv" and is_compressed(target)
    if (required and format_of(target) != required) or is_compressed_report:
        raise UsageError(_("This result needs a .{format} file.").format(format=required))
    return target


def _targets(command: Command, source: Path) -> list[Path]:
    """A procedure returns the picture `sheet-image` if its argument `sheet` asks for it."""
    target = _main_target(command, source)
    returns = command.filter.returns
    pictures = [name.removesuffix("-image") for name in returns if returns[name] == "image"]
    wanted = [name for name in pictures if command.arguments.get(name)]
    return [target] + [target.with_name(f"{target.stem}-{name}.png") for name in wanted]


def _identity(path: Path) -> object:
    """Equal for all the names of one file, links included."""
    # Resolved first, because new/../photo.png is written as photo.png, with or without the folder.
    place = os.path.realpath(path)
    try:
        status = os.stat(place)
    except OSError:
        return place
    return status.st_dev, status.st_ino


def plan(command: Command) -> list[Job]:
    """Refuses the whole command if a result would replace another, or an input that it may not."""
    inputs = {_identity(source): source for source in command.inputs}
    pictures = {_identity(path): path for path in command.pictures().values()}
    taken: dict[object, Path] = {}
    jobs = []
    for source in dict.fromkeys(command.inputs):
        own, targets = _identity(source), _targets(command, source)
        for target in targets:
            identity = _identity(target)
            if identity in taken:
                problem = _("{other} and {source} would both be written to {target}.")
            elif identity in pictures:
                problem = _("The result of {source} would replace the map {other}.")
            elif identity in inputs and identity != own:
                problem = _("The result of {source} would replace the input {other}.")
            elif identity == own and not command.overwrite:
                problem = _("The result would replace the input {source}; --overwrite allows that.")
            else:
                taken[identity] = source
                continue
            other = taken.get(identity) or pictures.get(identity) or inputs[identity]
            raise UsageError(
                problem.format(source=shown(source), other=shown(other), target=shown(target))
            )
        jobs.append(Job(source, targets, in_place=_identity(targets[0]) == own))
    return jobs


@contextmanager
def _draft(target: Path) -> Iterator[Path]:
    place = Path(os.path.realpath(target))
    if place.exists() and not (place.is_file() and os.access(place, os.W_OK)):
        raise Failure(_("{target} is not a file that may be written.").format(target=shown(target)))
    # If a file is in the folder's place, the next step reports that it is no folder.
    with suppress(FileExistsError):
        place.parent.mkdir(parents=True)
    # The draft has the target's name, in a folder of its own: GIMP chooses the format by the name,
    # and some formats record it.
    with tempfile.TemporaryDirectory(prefix=".truegauss-", dir=place.parent) as folder:
        draft = Path(folder, target.name)
        yield draft
        with open(draft, "rb") as written:
            os.fsync(written.fileno())
        if place.exists():
            shutil.copymode(place, draft)
        draft.replace(place)


@contextmanager
def drafts(targets: list[Path]) -> Iterator[list[Path]]:
    """Paths to write to. Each takes its target's place, whole, if the block ends well."""
    with ExitStack() as stack:
        yield [stack.enter_context(_draft(target)) for target in targets]
