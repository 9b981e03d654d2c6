"""Reads a file's pages and their samples with OpenImageIO."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import OpenImageIO as oiio
from numpy.typing import NDArray

from ..contents import Contents, Page, Point, patches

Pixels = NDArray[Any]

# Several files are read at once, and GIMP needs the cores too.
oiio.attribute("threads", 1)

_DECODERS = {
    extension: entry.split(":")[0]
    for entry in oiio.get_string_attribute("extension_list").split(";")
    for extension in entry.split(":")[1].split(",")
}
_KINDS = {"u": "unsigned", "i": "signed", "f": "float"}
_TIFF_MODELS = {3: "palette", 5: "CMYK", 8: "Lab", 9: "Lab", 10: "Lab"}
_PSD_MODELS = {2: "palette", 4: "CMYK", 9: "Lab"}
# libjpeg's warnings that the picture is incomplete. Its others are about harmless quirks.
_JPEG_DAMAGE = ("Premature end", "premature end", "Corrupt JPEG data: bad", "instead of RST")


def _color_model(spec: Any, format: str) -> str:
    stated = (
        _TIFF_MODELS.get(spec.get_int_attribute("tiff:PhotometricInterpretation"))
        or _PSD_MODELS.get(spec.get_int_attribute("psd:ColorMode"))
    )
    if spec.get_string_attribute("jpeg:ColorSpace") in ("CMYK", "YCbCrK"):
        return "CMYK"
    if format == "gif":
        return "palette"
    return stated or ("gray" if spec.nchannels < 3 else "RGB")


def _alpha_channel(spec: Any) -> int | None:
    names = list(spec.channelnames)
    return names.index("A") if "A" in names and len(names) > 1 else None


def _turned(pixels: Pixels, orientation: int) -> Pixels:
    """As the picture is viewed, by the eight orientations of Exif."""
    if orientation in (5, 6, 7, 8):
        pixels = pixels.swapaxes(0, 1)
    if orientation in (2, 3, 6, 7):
        pixels = pixels[:, ::-1]
    return pixels[::-1] if orientation in (3, 4, 7, 8) else pixels


def _extremes(pixels: Pixels) -> list[Point]:
    """Measurements may be flat but for a few pixels, which the grid of patches would miss."""
    plane = pixels[..., 0]
    if plane.dtype.kind == "f":
        plane = np.nan_to_num(plane, nan=0, posinf=0, neginf=0)
    places = (divmod(int(index), plane.shape[1]) for index in (plane.argmin(), plane.argmax()))
    return [(x, y) for y, x in places]


def _page(pixels: Pixels, spec: Any, contents: Contents) -> Page:
    height, width, channels = pixels.shape
    parts = [pixels[y : y + h, x : x + w] for x, y, w, h in patches(width, height, contents.marks)]
    numbers = np.concatenate([part.reshape(-1, channels) for part in parts]).astype(float)
    if contents.format == "fits":
        numbers *= float(spec.getattribute("Bscale") or 1)
        numbers += float(spec.getattribute("Bzero") or 0)
    if pixels.dtype.kind != "f":
        numbers /= 2.0 ** (8 * pixels.itemsize) - 1

    color = numbers[:, [0, 1, 2] if channels >= 3 else [0, 0, 0]]
    channel = _alpha_channel(spec)
    alpha = np.ones(len(numbers)) if channel is None else numbers[:, channel]
    # Only of these two does OpenImageIO say whether it gives color times opacity.
    if contents.format not in ("png", "tiff"):
        color[alpha != 1] = np.nan
    elif not spec.get_int_attribute("oiio:UnassociatedAlpha"):
        color /= np.where(alpha > 0, alpha, 1)[:, None]
    return Page(width, height, np.column_stack([color, alpha]).tolist())


def _note_samples(pixels: Pixels, spec: Any, contents: Contents) -> None:
    """What any page has, the file has."""
    bits = spec.get_int_attribute("oiio:BitsPerSample")
    if not 0 < bits <= 8 * pixels.itemsize or contents.format not in ("tiff", "png", "heif", "avif"):
        bits = 8 * pixels.itemsize
    is_first, model = not contents.pages, _color_model(spec, contents.format)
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
        opaque = 1 if pixels.dtype.kind == "f" else np.iinfo(pixels.dtype).max
        contents.is_transparent |= bool(pixels[..., channel].min() < opaque)
    contents.is_lossy |= contents.format in ("jpeg", "webp", "heif", "avif", "jxl", "dds")
    contents.is_lossy |= "jpeg" in spec.get_string_attribute("compression")


def _subimages(file: Any, format: str) -> Iterator[tuple[int, Any]]:
    """Those that are pages: not previews, and not the layers that follow a PSD's picture."""
    index = 0
    while file.seek_subimage(index, 0) and not (index and format == "psd"):
        spec = file.spec()
        if not (index and spec.get_int_attribute("tiff:subfiletype") & 1):
            yield index, spec
        index += 1


def _read(file: Any, contents: Contents, marks: list[Point] | None, turn: int | None) -> None:
    count = 0
    for index, spec in _subimages(file, contents.format):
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
        if contents.format == "fits":
            # OpenImageIO gives each row one too low, and the last not at all.
            pixels = np.concatenate([pixels[1:], pixels[-1:]])

        # libheif has turned the picture already.
        if contents.format not in ("heif", "avif"):
            orientation = turn or spec.get_int_attribute("Orientation", 1)
            contents.is_turned |= orientation in range(2, 9)
            pixels = _turned(pixels, orientation)
        if not contents.pages and (marks is not None or pixels.itemsize > 1):
            contents.marks = _extremes(pixels) if marks is None else marks
        contents.pages.append(_page(pixels, spec, contents))
        if contents.format == "gif":
            rate, scale = spec.getattribute("FramesPerSecond") or (1, 0)
            contents.delays.append(round(1000 * scale / rate))


def read_pixels(
    path: Path, contents: Contents, marks: list[Point] | None, orientation: int | None
) -> None:
    """Leaves `pages` empty if it cannot, with a complaint if it knows the format."""
    decoder = _DECODERS.get(contents.format)
    if not decoder:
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
        _read(file, contents, marks, orientation)
    finally:
        file.close()
