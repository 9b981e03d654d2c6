"""Writes an image with its depth, profile and metadata, whatever GIMP's preferences say."""

from pathlib import Path

from ..formats import format_of, is_compressed
from .pdb import Gimp, call, file_at
from .samples import bits_of, is_linear

_JPEG_QUALITY = 95
# Each format's procedure, and its own settings.
_EXPORTERS: dict[str, tuple[str, dict[str, object]]] = {
    "avif": ("file-heif-av1-export", {}),
    "bmp": ("file-bmp-export", {}),
    "gif": ("file-gif-export", {}),
    "heif": ("file-heif-export", {}),
    # Each of the two takes another pass over the picture, to save a few percent.
    "jpeg": ("file-jpeg-export", {"progressive": False, "optimize": False}),
    "jxl": ("file-jpegxl-export", {}),
    # The background would be GIMP's. Level 9 takes several times as long as zlib's own default.
    "png": ("file-png-export", {"bkgd": False, "compression": 6}),
    "psd": ("file-psd-export", {}),
    "tiff": ("file-tiff-export", {"compression": "adobe_deflate"}),
    "webp": ("file-webp-export", {}),
}


def _settings(
    image: Gimp.Image, quality: int | None, maxima: dict[str, float]
) -> dict[str, object]:
    """The settings for all exporters. `maxima` has this one's highest quality and depth."""
    best = maxima.get("quality", 100)
    return {
        "include-exif": True,
        "include-iptc": True,
        "include-xmp": True,
        "include-comment": "gimp-comment" in image.get_parasite_list(),
        # Told to omit the profile, an exporter would convert linear samples to sRGB's curve.
        "include-color-profile": image.get_color_profile() is not None or is_linear(image),
        "include-thumbnail": False,
        "save-bit-depth": 8 if bits_of(image) == 8 else maxima.get("save-bit-depth"),
        "save-transparent": True,
        "rgb-format": "rgba-8888" if image.get_layers()[0].has_alpha() else "rgb-888",
        "lossless": quality is None or "quality" not in maxima,
        "quality": type(best)((quality or _JPEG_QUALITY) * best / 100),
    }


def _animation_settings(plays: int) -> dict[str, object]:
    return {
        # GIF counts the plays after the first.
        "as-animation": True,
        "loop": plays == 0,
        "number-of-repeats": max(plays - 1, 0),
        # WebP's exporter knows only once and endlessly.
        "animation": True,
        "animation-loop": plays != 1,
    }


def own_exporter(path: Path) -> str | None:
    name, _ = _EXPORTERS.get(format_of(path), ("", {}))
    # It would write a.png.gz without compressing it.
    is_usable = name and not is_compressed(path) and Gimp.get_pdb().procedure_exists(name)
    return name if is_usable else None


def export(image: Gimp.Image, path: Path, quality: int | None, plays: int | None = None) -> None:
    """With `plays`, the layers are an animation's frames."""
    target = {"image": image, "file": file_at(path)}
    name = own_exporter(path)
    if not name:
        call("gimp-file-save", target)
        return
    specs = {spec.name: spec for spec in Gimp.get_pdb().lookup_procedure(name).get_arguments()}
    maxima = {key: specs[key].maximum for key in ("quality", "save-bit-depth") if key in specs}
    settings = _settings(image, quality, maxima) | _EXPORTERS[format_of(path)][1]
    if plays is not None:
        settings |= _animation_settings(plays)
        # GIMP misreads a GIF's number of plays into this, which would overrule the settings.
        if "gif/animated" in image.get_parasite_list():
            image.detach_parasite("gif/animated")
    call(name, target | {key: value for key, value in settings.items() if key in specs})
