"""Reads a file's pages and their samples with OpenImageIO."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import OpenImageIO as oiio

from ..contents import Contents, Page, Point
from .sampling import Pixels, as_lists, extremes, half_opaque, sampled, turned

# Several files are read at once, and GIMP needs the cores too.
oiio.attribute("threads", 1)

_DECODERS = {
    extension: entry.split(":")[0]
    for entry in oiio.get_string_attribute("extension_list").split(";")
    for extension in entry.split(":")[1].split(",")
}
_STATE_THEIR_BITS = ("tiff", "png", "heif", "avif")
_KINDS = {"u": "unsigned", "i": "signed", "f": "float"}
_TIFF_MODELS = {3: "palette", 5: "CMYK", 8: "Lab", 9: "Lab", 10: "Lab"}
_PSD_MODELS = {2: "palette", 4: "CMYK", 9: "Lab"}
# libjpeg's warnings that the picture is incomplete. Its others are about harmless quirks.
_JPEG_DAMAGE = ("Premature end", "premature end", "Corrupt JPEG data: bad", "instead of RST")


def _color_model(spec: Any) -> str:
    stated = (
        _TIFF_MODELS.get(spec.get_int_attribute("tiff:PhotometricInterpretation"))
        or _PSD_MODELS.get(spec.get_int_attribute("psd:ColorMode"))
    )
    if spec.get_string_attribute("jpeg:ColorSpace") in ("CMYK", "YCbCrK"):
        return "CMYK"
    return stated or ("gray" if spec.nchannels < 3 else "RGB")


def _alpha_channel(spec: Any) -> int | None:
    names = list(spec.channelnames)
    return names.index("A") if "A" in names and len(names) > 1 else None


def _fits_numbers(pixels: Pixels, spec: Any) -> Pixels:
    """OpenImageIO ignores the scale and the offset, gives each row one too low, and omits the
    last."""
    numbers = np.concatenate([pixels[1:], np.full(pixels[:1].shape, np.nan)])
    scale, offset = spec.getattribute("Bscale") or 1, spec.getattribute("Bzero") or 0
    return np.asarray(numbers * float(scale) + float(offset))


def _marks(pixels: Pixels, white: float, spec: Any) -> list[Point]:
    marks = extremes(pixels) if pixels.itemsize > 1 else []
    channel = _alpha_channel(spec)
    return marks if channel is None else [*marks, half_opaque(pixels[..., channel], white)]


def _page(pixels: Pixels, white: float, spec: Any, contents: Contents) -> Page:
    height, width, channels = pixels.shape
    numbers = sampled(pixels, contents.marks) / white

    color = numbers[:, [0, 1, 2] if channels >= 3 else [0, 0, 0]]
    channel = _alpha_channel(spec)
    alpha = np.ones(len(numbers)) if channel is None else numbers[:, channel]
    # Only of these is it known whether OpenImageIO gives color times opacity.
    if contents.format not in ("png", "tiff", "exr"):
        color[alpha != 1] = np.nan
    elif not spec.get_int_attribute("oiio:UnassociatedAlpha"):
        color /= np.where(alpha > 0, alpha, 1)[:, None]
    return Page(width, height, as_lists(np.column_stack([color, alpha])))


def _note_samples(pixels: Pixels, spec: Any, contents: Contents) -> None:
    """What any page has, the file has."""
    bits = spec.get_int_attribute("oiio:BitsPerSample")
    if contents.format not in _STATE_THEIR_BITS or not 0 < bits <= 8 * pixels.itemsize:
        bits = 8 * pixels.itemsize
    # OpenImageIO 2 reduces these to 8 bits, so the tags' depth counts.
    if contents.format in ("heif", "avif"):
        bits = max(bits, contents.bits)
    is_first, model = not contents.pages, _color_model(spec)
    if is_first or bits > contents.bits:
        contents.bits, contents.sample_kind = bits, _KINDS[pixels.dtype.kind]
    if is_first or contents.color_model == "gray":
        contents.color_model = model
    # FITS has no unsigned integers but by an offset.
    if contents.sample_kind == "signed" and float(spec.getattribute("Bzero") or 0) > 0:
        contents.sample_kind = "unsigned"

    channel = _alpha_channel(spec)
    others = spec.nchannels - (3 if spec.nchannels >= 3 else 1) - (channel is not None)
    contents.extra_channels = max(contents.extra_channels, others)
    if channel is not None:
        contents.has_alpha = True
        opaque = 1 if pixels.dtype.kind == "f" else np.iinfo(pixels.dtype).max
        contents.is_transparent |= bool(pixels[..., channel].min() < opaque)
    contents.is_lossy |= contents.format in ("jpeg", "heif", "avif", "jxl", "dds")
    contents.is_lossy |= "jpeg" in spec.get_string_attribute("compression")


def _subimages(file: Any, contents: Contents) -> Iterator[tuple[int, Any]]:
    """Those that are pages: not previews, and not the layers that follow a PSD's picture."""
    index = 0
    while file.seek_subimage(index, 0) and not (index and contents.format == "psd"):
        spec = file.spec()
        if index and spec.get_int_attribute("tiff:subfiletype") & 1:
            contents.previews.append(index)
        else:
            yield index, spec
        index += 1


def _read(file: Any, contents: Contents, marks: list[Point] | None, turn: int) -> None:
    count = 0
    for index, spec in _subimages(file, contents):
        count += max(1, spec.depth)
        contents.page_count = max(contents.page_count, count)
        pixels = file.read_image(index, 0, 0, spec.nchannels, spec.format)
        complaint = file.geterror()
        is_quirk = contents.format == "jpeg" and not any(x in complaint for x in _JPEG_DAMAGE)
        if pixels is None or (complaint and not is_quirk):
            contents.complaint, contents.pages = complaint or "?", []
            return
        if spec.depth > 1:
            pixels = pixels[0]
        _note_samples(pixels, spec, contents)
        white = 1 if pixels.dtype.kind == "f" else 2.0 ** (8 * pixels.itemsize) - 1
        if contents.format == "fits":
            pixels = _fits_numbers(pixels, spec)

        # libheif has turned the picture already.
        if contents.format not in ("heif", "avif"):
            pixels = turned(pixels, turn or spec.get_int_attribute("Orientation", 1))
        if not contents.pages:
            contents.marks = _marks(pixels, white, spec) if marks is None else marks
        contents.pages.append(_page(pixels, white, spec, contents))


def read_pixels(path: Path, contents: Contents, marks: list[Point] | None, turn: int) -> None:
    """Leaves `pages` empty if it cannot, with a complaint if it knows the format. `turn` is an
    orientation, or 0 for each page's own."""
    decoder = _DECODERS.get(contents.format)
    # A camera's raw file has no one right picture.
    if decoder in (None, "raw", "ffmpeg"):
        return
    wishes = oiio.ImageSpec()
    wishes["oiio:UnassociatedAlpha"] = 1
    # Only a file whose name belies its format is offered to the other decoders.
    oiio.attribute("try_all_readers", int(_DECODERS.get(path.suffix[1:].lower()) != decoder))
    file = oiio.ImageInput.open(str(path), wishes)
    if not file:
        contents.complaint = oiio.geterror()
        return
    try:
        _read(file, contents, marks, turn)
    finally:
        file.close()
