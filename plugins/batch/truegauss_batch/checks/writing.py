"""Holds a written draft against the input, and against the image that was exported."""

import math
import re
from dataclasses import replace

from ..contents import PROFILE_TAG, RESOLUTION_NAMES, Contents, is_of_later_page
from ..formats import has_layers, title_of
from ..messages import _, ngettext
from . import pixels
from .words import rescaled, samples_of

# What a lossy format or a palette may do to a picture of noise, on average.
_LOSSY = 0.25
_MOST_NAMES = 6
_IN_XCF = re.compile(r"(IFD0|ExifIFD|GPS|IPTC|XMP-\w+|MakerNotes|ICC_Profile):|\w+:Comment$")


def _is_same_value(one: str, other: str) -> bool:
    if one == other:
        return True
    try:
        numbers, others = ([float(word) for word in text.split()] for text in (one, other))
    except ValueError:
        return False
    # Fractions are written anew, and XMP spells them as decimals.
    return len(numbers) == len(others) and all(
        math.isclose(a, b, rel_tol=1e-7) for a, b in zip(numbers, others)
    )


def is_page_for_page(source: Contents, draft: Contents) -> bool:
    """Whether both are TIFF files whose pages have the same numbers."""
    return (
        source.format == draft.format == "tiff"
        and source.page_count == draft.page_count
        and all(index >= source.page_count for index in source.previews)
    )


def lost_tags(source: Contents, draft: Contents) -> list[str]:
    """A tag may move to another group, as a PNG's Title does to XMP, but not to another page."""
    kept: dict[str, list[str]] = {}
    for key, values in draft.tags.items():
        kept.setdefault(key.split(":")[1], []).extend(values)

    def is_kept(key: str, values: list[str]) -> bool:
        name = key.split(":")[1]
        # JPEG XL holds a profile among its pixels, where ExifTool does not look.
        if key == PROFILE_TAG and draft.format == "jxl":
            return True
        # Layers have no resolutions of their own.
        if name in RESOLUTION_NAMES and draft.format != "tiff":
            return True
        is_bound = is_of_later_page(key) and is_page_for_page(source, draft)
        others = draft.tags.get(key, []) if is_bound else kept.get(name, [])
        return all(any(_is_same_value(value, other) for other in others) for value in values)

    return [key for key, values in source.tags.items() if not is_kept(key, values)]


def as_xcf(source: Contents, filtered: Contents) -> Contents:
    """Only GIMP reads an XCF file, which holds the image and the metadata that GIMP has read."""
    tags = {key: values for key, values in source.tags.items() if _IN_XCF.match(key)}
    resolutions = [each for each in source.resolutions if each[2]]
    return replace(filtered, format="xcf", tags=tags, resolutions=resolutions, has_alpha=True)


def lacks_resolution(source: Contents, draft: Contents) -> bool:
    return bool(source.resolutions) and not any(
        old[2] == new[2] and all(math.isclose(a, b, rel_tol=1e-3) for a, b in zip(old[:2], new[:2]))
        for old in source.resolutions
        for new in draft.resolutions
    )


def metadata_losses(source: Contents, draft: Contents) -> list[str]:
    found = []
    if names := list(dict.fromkeys(key.split(":")[1] for key in lost_tags(source, draft))):
        listed = ", ".join(names[:_MOST_NAMES])
        if (more := len(names) - _MOST_NAMES) > 0:
            rest = ngettext("{names} and {more} other", "{names} and {more} others", more)
            listed = rest.format(names=listed, more=more)
        found.append(_("This metadata was lost or changed: {names}.").format(names=listed))
    if lacks_resolution(source, draft):
        x, y, _unit = source.resolutions[0]
        found.append(_("Its resolution of {x:g} × {y:g} was lost.").format(x=x, y=y))
    return found


def _holds(draft: Contents, source: Contents) -> bool:
    """Whether the draft's samples can be every number that the source's can."""
    if draft.sample_kind == source.sample_kind:
        return draft.bits >= source.bits or draft.color_model == "palette" and source.bits <= 8
    return draft.sample_kind == "float" and draft.bits > source.bits


def sample_losses(source: Contents, draft: Contents) -> list[str]:
    found = []
    if not _holds(draft, source):
        change = _("Its {old} samples became {new} ones.")
        found.append(change.format(old=samples_of(source), new=samples_of(draft)))
    # A PGM's or a PPM's numbers count up to a largest one that it states.
    old, new = source.largest_sample, draft.largest_sample or 2 ** max(8, draft.bits) - 1
    if old not in (0, 1, 255, 65535, new):
        found.append(rescaled(["0", str(old)], ["0", str(new)]))
    if draft.color_model == "palette" and source.color_model not in ("palette", "gray"):
        found.append(_("Its colors were reduced to a palette."))
    if draft.color_model == "gray" and source.color_model not in ("palette", "gray"):
        if any(max(pixel[:3]) > min(pixel[:3]) for page in source.pages for pixel in page.pixels):
            found.append(_("Its colors became gray."))
    if (lost := source.extra_channels - draft.extra_channels) > 0:
        change = ngettext(
            "{count} extra channel was lost.", "{count} extra channels were lost.", lost
        )
        found.append(change.format(count=lost))
    return found


def animation_losses(source: Contents, draft: Contents) -> list[str]:
    found = []
    if source.delays != draft.delays:
        change = _("The timing of its frames changed: they took {old} ms, and now take {new} ms.")
        found.append(change.format(old=sum(source.delays), new=sum(draft.delays)))
    if source.plays != draft.plays:
        old, new = (count or "∞" for count in (source.plays, draft.plays))
        change = _("The number of its plays went from {old} to {new}.")
        found.append(change.format(old=old, new=new))
    return found


def _curves(filtered: Contents, draft: Contents) -> list[pixels.Curve]:
    """What an exporter may rightly do to the numbers."""
    if draft.sample_kind == "float":
        is_converted = filtered.sample_kind != "float" and not filtered.is_linear
        return [pixels.unchanged, pixels.to_linear] if is_converted else [pixels.unchanged]

    def clipped(value: float) -> float:
        return min(max(value, 0), 1)

    def encoded(value: float) -> float:
        return pixels.to_srgb(clipped(value))

    return [clipped, encoded] if filtered.is_linear else [clipped]


def picture_losses(source: Contents, filtered: Contents, draft: Contents) -> list[str]:
    """What exporting did to the image."""
    found = []
    if draft.page_count != filtered.page_count:
        change = _("Its {old} pages or frames became {new}.")
        return [change.format(old=filtered.page_count, new=draft.page_count)]
    if has_layers(draft.format) and draft.layer_count < filtered.layer_count:
        change = _("Its {old} layers became {new}.")
        found.append(change.format(old=filtered.layer_count, new=draft.layer_count))
    if (source.is_transparent or filtered.is_transparent) and not draft.has_alpha:
        found.append(_("Its transparency was lost."))

    is_rough = draft.is_lossy or draft.color_model == "palette"
    with_alpha = draft.is_transparent and draft.color_model != "palette"
    mean, largest = min(
        pixels.difference(filtered, draft, curve, with_alpha) for curve in _curves(filtered, draft)
    )
    if mean > _LOSSY if is_rough else largest > pixels.rounding(filtered, draft):
        change = _("GIMP wrote other numbers into the {format} file than the filter gave.")
        found.append(change.format(format=title_of(draft.format)))
    return found
