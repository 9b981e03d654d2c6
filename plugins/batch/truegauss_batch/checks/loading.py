"""Holds the image that GIMP loaded against the file."""

import re

from ..contents import Contents
from ..formats import has_layers, title_of
from ..messages import Failure, _
from . import pixels
from .words import kind_of, number_in

# Where the two readers disagree about these, it is GIMP that errs. Of other formats, OpenImageIO
# has quirks of its own.
_WELL_READ = ("tiff", "png", "jpeg", "gif", "webp")


def _damaged(reason: str) -> Failure:
    # The decoder names the file, or a copy of it.
    first_line = re.sub(r' \(".*', "", reason.splitlines()[0])
    return Failure(_("The file is damaged: {reason}").format(reason=first_line))


def why_unreadable(source: Contents, gimps_reason: str) -> Failure:
    """GIMP calls a file corrupt that is only of a kind that it does not know."""
    if source.format in ("txt", "html", "json"):
        return Failure(_("It is not an image."))
    if source.pages and source.bits not in (1, 2, 4, 8, 16, 32, 64):
        return Failure(_("GIMP cannot read {kind}.").format(kind=kind_of(source)))
    if source.pages:
        problem = _("GIMP cannot read this {kind}, although other programs can. It says: {reason}")
        return Failure(problem.format(kind=kind_of(source), reason=gimps_reason))
    return _damaged(source.complaint) if source.complaint else Failure(gimps_reason)


def check_whole(source: Contents, gimps_messages: list[str]) -> None:
    """Given a damaged file, a loader returns as much as it could read, and reports success."""
    is_cut_short = re.search(r"(?i)premature end|end of file", source.complaint)
    if source.complaint and (gimps_messages or is_cut_short):
        raise _damaged(source.complaint)
    if source.format == "xcf" and gimps_messages:
        problem = _("GIMP could not read all of it: {reason}")
        raise Failure(problem.format(reason=" ".join(gimps_messages)))


def unchecked(contents: Contents) -> str | None:
    """Why nothing, or not all, is known of a file. XCF is GIMP's own, so there GIMP is believed."""
    if contents.format == "xcf":
        return None
    if contents.missing_readers:
        problem = _("It was not checked, because this is not installed: {programs}.")
        return problem.format(programs=", ".join(contents.missing_readers))
    if not contents.pages:
        problem = _("It was not checked, because this OpenImageIO cannot read such {format} files.")
        return problem.format(format=title_of(contents.format))
    return None


def is_faithful(source: Contents, loaded: Contents) -> bool:
    mean, largest = pixels.difference(source, loaded)
    # Programs blend layers a little differently.
    if source.is_lossy or (has_layers(source.format) and source.layer_count > 1):
        return mean <= pixels.GROSS
    return largest <= pixels.rounding(source, loaded)


def losses(source: Contents, loaded: Contents) -> list[str]:
    """What loading changed. Raises `Failure` if the image is not the file's picture at all."""
    found = []
    if loaded.page_count < source.page_count:
        found.append(
            _("GIMP reads only {some} of its {all} pages or frames.").format(
                some=loaded.page_count, all=source.page_count
            )
        )
    elif not source.pages:
        pass
    elif source.color_model in ("CMYK", "Lab"):
        conversion = _("GIMP converted it from {model} to RGB; other programs show other colors.")
        return [conversion.format(model=source.color_model)]
    elif is_faithful(source, loaded):
        pass
    elif line := pixels.rescaling(source, loaded):
        old = [number_in(source, share) for share in line[:2]]
        new = [number_in(loaded, share) for share in line[2:]]
        change = _("GIMP rescaled its numbers: {0} became {2}, and {1} became {3}.")
        return [change.format(*old, *new)]
    elif source.format in _WELL_READ and pixels.difference(source, loaded)[0] > pixels.GROSS:
        if source.bits not in (1, 2, 4, 8, 16, 32, 64):
            raise why_unreadable(source, "")
        found.append(_("GIMP misreads the pixels of this {kind}.").format(kind=kind_of(source)))
    else:
        return [_("GIMP and OpenImageIO read different numbers in it, so the result may be wrong.")]

    if found and source.format in _WELL_READ:
        raise Failure(found[0])
    return found
