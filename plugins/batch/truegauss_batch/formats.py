"""File formats, as names tell them."""

from pathlib import Path

COMPRESSIONS = (".gz", ".bz2", ".xz")
_SYNONYMS = {
    "jpg": "jpeg", "jpe": "jpeg", "jfif": "jpeg", "jif": "jpeg", "tif": "tiff", "heic": "heif",
    "hif": "heif", "fit": "fits", "fts": "fits", "apng": "png",
}  # fmt: skip
# GIMP does not tell a script which extensions it reads. These are its formats of pixels; documents,
# drawings and cameras' raw files are left out.
_IMAGES = """avif bmp dcm dds dicom exr ff fits fli flc gif hdr heif icns ico j2c j2k jp2 jpeg jxl
ora pam pbm pcx pfm pgm png pnm ppm psb psd psp qoi ras rgb rgba sgi tga tiff wbmp webp xbm xcf xpm
xwd""".split()
_TITLES = {"jxl": "JPEG XL", "webp": "WebP"}


def is_compressed(path: Path) -> bool:
    return path.suffix.lower() in COMPRESSIONS


def uncompressed(path: Path) -> Path:
    return path.with_suffix("") if is_compressed(path) else path


def stem_of(path: Path) -> str:
    return uncompressed(path).stem


def ending_of(path: Path) -> str:
    """Such as `.png` or `.xcf.gz`."""
    return path.name[len(stem_of(path)) :].lower()


def format_of(path: Path) -> str:
    extension = uncompressed(path).suffix[1:].lower()
    return _SYNONYMS.get(extension, extension)


def title_of(format: str) -> str:
    return _TITLES.get(format, format.upper())


def is_image(path: Path) -> bool:
    return format_of(path) in _IMAGES


def has_layers(format: str) -> bool:
    return format in ("xcf", "psd", "ora")


def has_pages(format: str) -> bool:
    return format in ("tiff", "ico")


def has_frames(format: str) -> bool:
    """Whether GIMP both reads and writes its animations, with their timing."""
    return format in ("gif", "webp")
