"""The text of --help."""

import shutil
import textwrap
from typing import NamedTuple

from .command import common_options
from .filters import Argument, Filter
from .messages import N_, PROGRAM, _


class Guide(NamedTuple):
    """A procedure's own help is about drawables and undo steps, so the command has another."""

    example: str
    remark: str = ""


GUIDES = {
    "blur": Guide("--sigma 4 photo.png -o soft.png"),
    "adaptive": Guide("photos --recursive -o denoised"),
    "compare": Guide(
        "--sigma 5 --methods deriche:4,box:3 --sheet photo.png -o report.csv",
        N_("Each input gets a CSV file with each method’s errors and time."),
    ),
    "derivative": Guide(
        "--output dx --sigma 2.5 photo.png -o slope.png",
        N_("The result is gain × value, plus 0.5 if it has a sign and is centered."),
    ),
    "layers": Guide(
        "--sigma 6 photo.png -o separated.xcf",
        N_("Each input gets an XCF file. The defaults make a frequency separation."),
    ),
    "poisson": Guide("--scale 3 photo.png -o glow.png"),
    "sharpen": Guide("--sigma 1.2 soft.png -o sharp.png"),
    "variable": Guide(
        "--sigma 12 --y 0.6 --angle 5 photo.png -o miniature.png",
        N_("With --map, whose gray value is m, σ is sigma × |m − focus| / max(focus, 1 − focus)."),
    ),
}


def _wrapped(text: str, first: str = "", indent: int = 0) -> str:
    width = max(60, min(shutil.get_terminal_size().columns, 100))
    return textwrap.fill(
        text,
        width,
        initial_indent=first.ljust(indent),
        subsequent_indent=" " * indent,
        break_on_hyphens=False,
    )


def _row(term: str, text: str) -> str:
    return _wrapped(text, f"  {term}  ", 24)


def _option_row(argument: Argument, default: str = "") -> str:
    notes = [argument.values, default and _("default: {value}").format(value=default)]
    note = "; ".join(filter(None, notes))
    value = "" if argument.is_switch else " " + (_("FILE") if argument.is_picture else _("VALUE"))
    meaning = argument.meaning
    if argument.is_picture:
        meaning = _("An image file whose gray values give each pixel’s depth")
    return _row(f"--{argument.name}{value}", meaning + (f" [{note}]" if note else ""))


def _example(name: str) -> str:
    return f"  {PROGRAM} {name} {GUIDES[name].example}"


def _help(name: str, body: list[str], examples: list[str]) -> str:
    usage = _("Usage: {program} {filter} [--ARGUMENT VALUE]… INPUT… -o FILE_OR_FOLDER")
    return "\n".join(
        [
            usage.format(program=PROGRAM, filter=name),
            "",
            *body,
            "",
            _("Options of every filter:"),
            _row(
                "-o, --output " + _("PLACE"),
                _("The result’s file, or the folder for all the results"),
            ),
            *map(_option_row, common_options().values()),
            _row("--", _("Takes all that follows as input files")),
            "",
            _wrapped(
                _(
                    "An input is an image or a folder of them. If a result lacks anything that its "
                    "input held, you are told, and it does not replace the input."
                )
            ),
            "",
            _("For example:"),
            *(_example(name) for name in examples if name in GUIDES),
        ]
    )


def general_help(filters: list[Filter]) -> str:
    return _help(
        _("FILTER"),
        [
            _("Filters (FILTER --help lists the arguments of one):"),
            *(_row(each.name, each.summary) for each in filters),
        ],
        [each.name for each in filters],
    )


def filter_help(chosen: Filter) -> str:
    remark = GUIDES.get(chosen.name, Guide("")).remark
    return _help(
        chosen.name,
        [
            _wrapped(chosen.summary),
            *([_wrapped(_(remark))] if remark else []),
            "",
            _("Arguments (one without a VALUE may be followed by true or false):"),
            *(_option_row(each, each.default_text) for each, _targets in chosen.options().values()),
        ],
        [chosen.name],
    )
