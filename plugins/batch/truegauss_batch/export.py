"""Writes an image with its depth, profile and metadata, whatever GIMP's preferences say."""

from pathlib import Path

from .formats import format_of, is_compressed
from .pdb import Gimp, call, file_at

_JPEG_QUALITY = 95
_EXPORTERS = {
    "avif": "file-heif-av1-export",
    "heif": "file-heif-export",
    "jpeg": "file-jpeg-export",
    "jxl": "file-jpegxl-export",
    "png": "file-png-export",
    "tiff": "file-tiff-export",
    "webp": "file-webp-export",
}


def _settings(
    image: Gimp.Image, quality: int | None, maxima: dict[str, float]
) -> dict[str, object]:
    """The settings for all exporters. `maxima` has this one's highest quality and depth."""
    precision = image.get_precision().value_nick
    is_linear = not precision.endswith(("non-linear", "perceptual"))
    best = maxima.get("quality", 100)
    return {
        "include-exif": True,
        "include-iptc": True,
        "include-xmp": True,
        "include-comment": "gimp-comment" in image.get_parasite_list(),
        # Told to omit the profile, an exporter would convert linear samples to sRGB's curve.
        "include-color-profile": image.get_color_profile() is not None or is_linear,
        "include-thumbnail": False,
        "save-bit-depth": 8 if precision.startswith("u8") else maxima.get("save-bit-depth"),
        "save-transparent": True,
        "lossless": quality is None or "quality" not in maxima,
        "quality": type(best)((quality or _JPEG_QUALITY) * best / 100),
        "bkgd": False,  # or a PNG records GIMP's background color
    }


def export(image: Gimp.Image, path: Path, quality: int | None) -> None:
    target = {"image": image, "file": file_at(path)}
    name = _EXPORTERS.get(format_of(path))
    # A format's own exporter would write a.png.gz without compressing it.
    if not name or is_compressed(path) or not Gimp.get_pdb().procedure_exists(name):
        call("gimp-file-save", target)
        return
    specs = {spec.name: spec for spec in Gimp.get_pdb().lookup_procedure(name).get_arguments()}
    maxima = {key: specs[key].maximum for key in ("quality", "save-bit-depth") if key in specs}
    settings = _settings(image, quality, maxima)
    call(name, target | {key: value for key, value in settings.items() if key in specs})
