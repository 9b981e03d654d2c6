"""File formats, as names tell them."""

from pathlib import Path

_COMPRESSED = (".gz", ".bz2", ".xz")
_SYNONYMS = {"jpg": "jpeg", "jpe": "jpeg", "tif": "tiff", "heic": "heif"}


def is_compressed(path: Path) -> bool:
    return path.suffix.lower() in _COMPRESSED


def _uncompressed(path: Path) -> Path:
    return path.with_suffix("") if is_compressed(path) else path


def stem_of(path: Path) -> str:
    return _uncompressed(path).stem


def format_of(path: Path) -> str:
    extension = _uncompressed(path).suffix[1:].lower()
    return _SYNONYMS.get(extension, extension)


def has_layers(path: Path) -> bool:
    return format_of(path) in ("xcf", "psd", "ora")


def keeps_layers(source: Path, target: Path) -> bool:
    """Most programs show only the first page of a TIFF, so only its own pages go back into one."""
    if format_of(target) == "tiff":
        return format_of(source) == "tiff"
    return has_layers(target)
