"""Holds the image that GIMP loaded against the file."""

import re

from ..contents import Contents
from ..formats import has_layers, title_of
from ..messages import Failure, _
from . import pixels
from .words import kind_of, number_in, rescaled

# Where the two readers disagree about these, it is GIMP that errs. Of other formats, OpenImageIO
# has quirks of its own.
_WELL_READ = ("tiff", "png", "jpeg", "gif")
_USUAL_BITS = (1, 2, 4, 8, 16, 32, 64)


def _damaged(reason: str) -> Failure:
    # The decoder names the file, or a copy of it.
    first_line = re.sub(r' \(".*', "", reason.splitlines()[0])
    return Failure(_("The file is damaged: {reason}").format(reason=first_line))


def why_unreadable(source: Contents, gimps_reason: str) -> Failure:
    """GIMP also calls a file corrupt that is only of a kind that it does not know."""
    if source.is_text and source.complaint:
        return Failure(_("It is not an image."))
    if source.pages and source.bits not in _USUAL_BITS:
        return Failure(_("GIMP cannot read {kind}.").format(kind=kind_of(source)))
    if source.pages:
        problem = _("GIMP cannot read this {kind}, although other programs can. It says: {reason}")
        return Failure(problem.format(kind=kind_of(source), reason=gimps_reason))
    if source.complaint:
        return _damaged(source.complaint)
    return Failure(_("GIMP cannot read it. It says: {reason}").format(reason=gimps_reason))


def check_whole(source: Contents, gimps_messages: list[str]) -> None:
    """Given a damaged file, a loader returns as much as it could read, and reports success."""
    # A complaint alone may only mean that the decoder does not know this kind of file.
    signs = [gimps_messages, re.search(r"(?i)premature end|end of file", source.complaint)]
    if source.complaint and (any(signs) if source.format in _WELL_READ else all(signs)):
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
        problem = _("It was not checked, because no installed library reads such {format} files.")
        return problem.format(format=title_of(contents.format))
    return None


def _is_blank(contents: Contents) -> bool:
    return not any(any(pixel[:3]) and pixel[3] for page in contents.pages for pixel in page.pixels)


def is_faithful(source: Contents, loaded: Contents) -> bool:
    mean, largest = pixels.difference(source, loaded)
    # Programs blend layers a little differently.
    if source.is_lossy or (has_layers(source.format) and source.layer_count > 1):
        return mean <= pixels.GROSS
    return largest <= pixels.rounding(source, loaded)


def losses(source: Contents, loaded: Contents) -> list[str]:
    """What loading changed. Raises `Failure` if the image is not the file's picture at all."""
    if loaded.page_count < source.page_count:
        loss = _("GIMP reads only {some} of its {all} pages or frames.").format(
            some=loaded.page_count, all=source.page_count
        )
        if source.format in _WELL_READ:
            raise Failure(loss)
        return [loss]
    if source.color_model in ("CMYK", "Lab"):
        conversion = _("GIMP converted it from {model} to RGB; other programs show other colors.")
        return [conversion.format(model=source.color_model)]
    if not source.pages or is_faithful(source, loaded):
        return []
    if line := pixels.rescaling(source, loaded):
        old = [number_in(source, share) for share in line[:2]]
        new = [number_in(loaded, share) for share in line[2:]]
        return [rescaled(old, new)]

    is_gross = source.format in _WELL_READ and pixels.difference(source, loaded)[0] > pixels.GROSS
    if is_gross or (_is_blank(loaded) and not _is_blank(source)):
        if source.bits not in _USUAL_BITS:
            raise why_unreadable(source, "")
        if source.extra_channels and loaded.is_transparent and not source.has_alpha:
            raise Failure(_("GIMP takes its extra channel for transparency."))
        raise Failure(_("GIMP misreads the pixels of this {kind}.").format(kind=kind_of(source)))
    return [_("GIMP and another program read different numbers in it; the result may be wrong.")]
