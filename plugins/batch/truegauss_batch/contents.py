"""What a file, or an image in GIMP, holds. It travels between the processes as JSON."""

import re
from dataclasses import dataclass, field
from typing import Any

Point = tuple[int, int]
Rectangle = tuple[int, int, int, int]  # x, y, width, height

PROFILE_TAG = "ICC_Profile:ICC_Profile"
RESOLUTION_NAMES = ("XResolution", "YResolution", "ResolutionUnit")

_PATCH_SIDE = 8
_PATCHES_ACROSS = 4


def is_of_later_page(key: str) -> bool:
    """ExifTool's group for a TIFF's first page is IFD0, for the second IFD1, and so on."""
    return bool(re.match(r"IFD[1-9]", key))


def patches(width: int, height: int, marks: list[Point]) -> list[Rectangle]:
    """Where pixels are compared: a grid that reaches into the corners, and the marked pixels."""

    def spans(length: int) -> list[tuple[int, int]]:
        side, last = min(_PATCH_SIDE, length), _PATCHES_ACROSS - 1
        return sorted({((length - side) * i // last, side) for i in range(_PATCHES_ACROSS)})

    grid = [(x, y, across, down) for y, down in spans(height) for x, across in spans(width)]
    return grid + [(x, y, 1, 1) for x, y in marks if x < width and y < height]


@dataclass
class Page:
    """A page, a frame, or what layers add up to."""

    width: int
    height: int
    # Red, green, blue and opacity in the patches. They are the stored numbers, integers as shares
    # of their range. Color is not multiplied by opacity, and is NaN where it is not known.
    pixels: list[list[float]]


def by_size(pages: list[Page]) -> list[Page]:
    return sorted(pages, key=lambda page: (page.width, page.height))


@dataclass
class Contents:
    format: str = ""  # by the file's bytes, not its name
    pages: list[Page] = field(default_factory=list)  # those whose pixels could be read
    page_count: int = 1
    previews: list[int] = field(default_factory=list)  # which of a TIFF's images are not pages
    layer_count: int = 1
    live_layer_count: int = 0  # text and vector layers
    marks: list[Point] = field(default_factory=list)  # telling pixels, compared besides the grid

    sample_kind: str = "unsigned"  # or "signed" or "float"
    bits: int = 8
    largest_sample: int = 0  # where a file states one of its own, as a PGM does
    color_model: str = "RGB"  # or "gray", "palette", "CMYK" or "Lab"
    extra_channels: int = 0
    has_alpha: bool = False
    is_transparent: bool = False  # anywhere in a file, or in the patches of an image
    is_linear: bool = False  # known only of an image in GIMP
    is_lossy: bool = False
    orientation: int = 0  # Exif's, from 1 to 8, or 0 for none

    delays: list[int] = field(default_factory=list)  # of each frame, in ms
    disposals: list[int] = field(default_factory=list)  # of each frame, by GIF's numbers
    plays: int = 1  # 0 for endlessly

    tags: dict[str, list[str]] = field(default_factory=dict)  # the values of each Group:Name
    resolutions: list[tuple[float, float, str]] = field(default_factory=list)  # x, y, unit

    is_glance: bool = False  # the pixels are only roughly known
    missing_readers: list[str] = field(default_factory=list)
    is_text: bool = False
    complaint: str = ""  # of a decoder that knows the format

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> "Contents":
        return cls(**fields | {"pages": [Page(**page) for page in fields["pages"]]})
