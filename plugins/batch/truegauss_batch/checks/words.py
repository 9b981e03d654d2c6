"""Names for what a file holds."""

from ..contents import Contents
from ..formats import title_of
from ..messages import _


def samples_of(contents: Contents) -> str:
    kinds = {
        "unsigned": _("{bits}-bit integer"),
        "signed": _("signed {bits}-bit integer"),
        "float": _("{bits}-bit floating-point"),
    }
    return kinds[contents.sample_kind].format(bits=contents.bits)


def kind_of(contents: Contents) -> str:
    """Such as "12-bit TIFF" or "16-bit CMYK PSD"."""
    model = f"{contents.color_model} " if contents.color_model in ("CMYK", "Lab") else ""
    # Translators: a kind of file, such as "12-bit TIFF".
    kind = _("{bits}-bit {format}")
    return kind.format(bits=contents.bits, format=model + title_of(contents.format))


def rescaled(old: list[str], new: list[str]) -> str:
    """Each has the lowest number and the highest."""
    change = _("GIMP rescaled its numbers from {low}…{high} to {new_low}…{new_high}.")
    return change.format(low=old[0], high=old[1], new_low=new[0], new_high=new[1])


def number_in(contents: Contents, share: float) -> str:
    """A number of `Page.pixels`, as it is stored."""
    if contents.sample_kind == "float":
        return f"{share:g}"
    return str(round(share * (2 ** max(8, contents.bits) - 1)))
