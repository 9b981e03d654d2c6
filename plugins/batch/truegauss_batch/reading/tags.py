"""Sorts ExifTool's tags into what a result must keep, and what only describes the old bytes."""

import re
from pathlib import Path

from ..contents import PROFILE_TAG, RESOLUTION_NAMES, Contents, is_of_later_page
from ..formats import format_of

Found = dict[str, list[str]]

# These families tell of the picture. The others, such as JFIF or RIFF, tell how it is stored.
_FAMILIES = "EXIF XMP IPTC PNG FITS OpenEXR DICOM GeoTiff JUMBF Radiance".split()
# Photoshop numbers the saved paths from 0x07d0.
_OTHER_TAGS = re.compile(
    r"(File|GIF):\w+:Comment"
    r"|Photoshop:\w+:(CopyrightFlag|URL|WorkingPath|ClippingPathName|Photoshop_0x07[d-f]\w)"
)
# A maker's own part of a JPEG, such as a thermal camera's readings. Adobe's two are about encoding.
_SEGMENT = re.compile(r"APP\d+:(?!Adobe|Ducky)")

_NOT_CONTENT = re.compile(
    "|".join(
        [
            # The layout of the pixels, which `pixels` reads.
            r"(Exif)?Image(Width|Height|Length)|RelatedImage\w+|Bit(Depth|sPerSample|pix)|Naxis\d*",
            r"Compression|Predictor|Interlace|Color(Type|Map|Mode)|Palette|Transparency",
            r"PhotometricInterpretation|SamplesPerPixel|PlanarConfiguration|ExtraSamples|FillOrder",
            r"SampleFormat|S?M(in|ax)SampleValue|(Old)?SubfileType|PageNumber|T[46]Options",
            r"(Strip|Tile|Free)(Offsets|ByteCounts)|RowsPerStrip|Tile(Width|Length)|JPEG\w+",
            r"YCbCr\w+|ReferenceBlackWhite|ComponentsConfiguration|CompressedBitsPerPixel",
            r"InkSet|NumberofInks|Thresholding|\w*FaxLines|CleanFaxData|SignificantBits",
            r"(Data|Display)Window|LineOrder|ScreenWindow\w+|EXRVersion|ChunkCount",
            r"Bscale|Bzero|Datam(in|ax)|Padding|OffsetSchema",
            r"PixelData|\w+GroupLength|AppleDataOffsets|BackgroundColor|Virtual\w+",
            # What is compared in another form.
            r"Orientation|[XY]Resolution|ResolutionUnit|PixelsPerUnit[XY]|PixelUnits|Animation\w+",
            # What says no more than "sRGB", or has become a profile.
            r"SRGBRendering|(WhitePoint|Red|Green|Blue)[XY]|ProfileName|ICCProfileName|ColorSpace",
            # Who wrote the file last, and when.
            r"(Processing)?Software|CreatorTool|XMPToolkit|ModifyDate|MetadataDate|SubSecTime",
            r"OffsetTime|Date(create|modify|timestamp)|(Original)?(Document|Instance)ID|History\w+",
            r"\w+(Record|Exif|Flashpix)Version|(Exif|Flashpix)Version|CodedCharacterSet",
            r"About|\w*Digest|HasExtendedXMP|Interop\w+",
            # Previews, which would show the unfiltered picture.
            r"(Thumbnail|Preview)\w+",
        ]
    )
)
# These are about the layout too. In other families, the same words are the user's.
_LAYOUT_IN_FAMILY = re.compile(
    r"PNG:.*:Filter|FITS:.*:Extend|(XMP|Radiance):.*:Format"
    r"|OpenEXR:.*:(Channels|Tiles|Flags|Type|Version)"
)
# ExifTool knows these by their first bytes. Others it may mistake, such as a TGA for a cursor.
_UNMISTAKABLE = "avif bmp exr gif heif jpeg jxl pdf png psd tiff webp xcf".split()
_SRGB_CODES = {"ColorPrimaries": "1", "TransferCharacteristics": "13"}  # by ITU-T H.273
_MAKER_NOTES = "MakerNotes:MakerNotes"
_PER_INCH = {"inch": 1, "cm": 2.54, "m": 0.0254}
# For each family: the tags of the two resolutions and of their unit, and the units.
_RESOLUTIONS = {
    "EXIF": ("XResolution", "YResolution", "ResolutionUnit", {"2": "inch", "": "inch", "3": "cm"}),
    "JFIF": ("XResolution", "YResolution", "ResolutionUnit", {"1": "inch", "2": "cm"}),
    "PNG": ("PixelsPerUnitX", "PixelsPerUnitY", "PixelUnits", {"1": "m"}),
    "Photoshop": ("XResolution", "YResolution", "", {"": "inch"}),
    "File": ("PixelsPerMeterX", "PixelsPerMeterY", "", {"": "m"}),
}
# Of a JPEG's further pictures, those that are not the main one or a preview of it.
_PREVIEW_TYPES = (str(0x030000), *(str(0x010001 + i) for i in range(5)))


def _first(found: Found, family: str, name: str) -> str:
    for key, values in found.items():
        if re.fullmatch(rf"(?:{family}):[^:]+:(?:{name})", key) and values:
            return values[0]
    return ""


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return 0


def _is_usual(resolution: float) -> bool:
    return any(abs(resolution - usual) < 0.1 for usual in (1, 72, 96))


def _is_content(key: str, values: list[str]) -> bool:
    family, group, name = key.split(":")
    if _OTHER_TAGS.fullmatch(key):
        return True
    if group == "PNG-cICP":
        return _SRGB_CODES.get(name, values[0]) != values[0]
    if key == "PNG:PNG:Gamma":
        return abs(_number(values[0]) - 2.2) > 0.01
    if name == "ImageDescription" and re.fullmatch(r'\{"shape": [^:]*\}', values[0]):
        return False  # tifffile's note of the array's size
    if key == "PNG:PNG:ImageOffset":
        return not values[0].startswith("0, 0")
    is_layout = _NOT_CONTENT.fullmatch(name) or _LAYOUT_IN_FAMILY.fullmatch(key)
    return family in _FAMILIES and group != "XMP-GIMP" and not is_layout


def _without_previews(found: Found, format: str) -> Found:
    """Only in a TIFF may a further directory be a picture in its own right."""

    def is_preview(group: str) -> bool:
        if not re.fullmatch(r"IFD[1-9]\d*|SubIFD\d*", group):
            return False
        is_reduced = int(_number(found.get(f"EXIF:{group}:SubfileType", [""])[0])) & 1
        return format != "tiff" or bool(is_reduced)

    return {key: values for key, values in found.items() if not is_preview(key.split(":")[1])}


def _later_resolutions(found: Found) -> Found:
    """The tags that give the resolution of each page but the first, unless all are defaults."""
    stated = {
        key.removeprefix("EXIF:"): values
        for key, values in found.items()
        if key.startswith("EXIF:IFD") and key.endswith(tuple(f":{x}" for x in RESOLUTION_NAMES))
    }
    if all(_is_usual(_number(values[0])) for key, values in stated.items() if "Unit" not in key):
        return {}
    return {key: values for key, values in stated.items() if is_of_later_page(key)}


def _content(found: Found) -> Found:
    kept = _later_resolutions(found)
    for key, values in found.items():
        family, group, name = key.split(":")
        values = [value.strip() for value in values if value.strip()]
        if family == "MakerNotes":
            kept[_MAKER_NOTES] = ["present"]
        elif name == "MPImageType" and group != "MPImage1" and values[0] not in _PREVIEW_TYPES:
            kept["MPF:MPImage"] = ["present"]
        elif family == "Trailer" or name in ("EmbeddedVideoFile", "MotionPhotoVideo"):
            kept[f"Trailer:{name}"] = ["present"]
        elif _SEGMENT.match(key):
            kept[f"{family}:{group}"] = ["present"]
        elif group.startswith("SubIFD"):
            kept[f"{group}:SubIFD"] = ["present"]
        elif values and _is_content(key, values):
            kept[f"{group}:{name}"] = values
    profile = _first(found, "ICC_Profile", "ProfileDescription")
    # A file without a profile is sRGB, and a profile for inks goes when they are converted.
    is_for_light = _first(found, "ICC_Profile", "ColorSpaceData").strip() in ("RGB", "GRAY")
    if is_for_light and ("sRGB" not in profile or "linear" in profile.lower()):
        kept[PROFILE_TAG] = [profile]
    return kept


def _resolutions(found: Found) -> list[tuple[float, float, str]]:
    """Pixels per inch, or without a unit. Those that programs write by default say nothing."""
    resolutions = []
    for family, (*names, unit_name, units) in _RESOLUTIONS.items():
        x, y = (_number(_first(found, family, name)) for name in names)
        unit = units.get(_first(found, family, unit_name))
        if unit:
            x, y = x * _PER_INCH[unit], y * _PER_INCH[unit]
        # Without a unit, only a TIFF's numbers are more than the shape of its pixels.
        is_shape = not unit and family != "EXIF"
        is_default = x == y and (is_shape or _is_usual(x))
        if x > 0 and y > 0 and not is_default:
            resolutions.append((x, y, "inch" if unit else ""))
    return resolutions


def describe(found: Found, contents: Contents) -> None:
    format = format_of(Path("file." + _first(found, "File", "FileTypeExtension")))
    if format in _UNMISTAKABLE:
        contents.format = format
    contents.is_text = format in ("txt", "html")
    found = _without_previews(found, contents.format)
    contents.tags, contents.resolutions = _content(found), _resolutions(found)

    count = _first(found, "GIF|PNG|PDF", "FrameCount|AnimationFrames|PageCount")
    contents.page_count = max(1, int(_number(count)))
    contents.layer_count = max(1, int(_number(_first(found, "Photoshop", "LayerCount"))))
    if largest := int(_number(_first(found, "File", "MaxVal"))):
        contents.largest_sample = largest
    if depths := _first(found, "QuickTime", "ImagePixelDepth").split():
        contents.bits = int(_number(depths[0]))
    contents.orientation = int(_number(found.get("EXIF:IFD0:Orientation", [""])[0]))


def assignments(names: list[str], format: str) -> list[str]:
    """ExifTool's arguments for copying these tags into a file of that format. A name that the
    input chose always has a group before it: a bare FileName or SymLink is a command."""
    words = []
    for key in names:
        group, name = key.split(":")
        if group == "GeoTiff":
            words += ["-GeoTiffDirectory", "-GeoTiffDoubleParams", "-GeoTiffAsciiParams"]
        elif key in (_MAKER_NOTES, PROFILE_TAG):
            words.append(f"-{name}")
        elif group.startswith(("XMP", "IFD", "ExifIFD", "GPS", "IPTC")):
            words.append(f"-{key}")
        elif name == "Comment":
            words.append(f"-Comment<{key}")
        elif group == "Photoshop" or (group.startswith("PNG") and format == "png"):
            words.append(f"-{key}")
        else:
            words.append(f"-XMP:{name}<{key}")
    return list(dict.fromkeys(words))
