"""The command line, whose options depend on the filter."""

import os
import shutil
import textwrap
from collections import deque
from dataclasses import dataclass, field
from pathlib import Path

from .filters import TRUTHS, Argument, Filter, Value
from .messages import PROGRAM, UsageError, _, shown

HELP = ("-h", "--help")
_YES_OR_NO = ("true", "false", "yes", "no", "on", "off", "1", "0")


@dataclass
class Command:
    filter: Filter
    arguments: dict[str, Value] = field(default_factory=dict)
    inputs: list[Path] = field(default_factory=list)
    output: str = ""  # as typed, since a final slash means a folder
    format: str = ""
    quality: int | None = None
    overwrite: bool = False
    quiet: bool = False
    help: bool = False

    def pictures(self) -> dict[str, Path]:
        """The files that are given as arguments, such as a map."""
        names = (each.name for each in self.filter.arguments if each.is_picture)
        return {name: Path(str(self.arguments[name])) for name in names if name in self.arguments}


def _common_options() -> dict[str, Argument]:
    """No filter may use these names. Some filters have `--output`, so -o has no long form."""
    options = [
        Argument("format", "", _("The results’ extension in a folder; else each input’s"), ""),
        Argument(
            "quality",
            0,
            _("For JPEG, which takes 95 without it; makes WebP, HEIF and AVIF lossy"),
            _("1 to 100"),
        ),
        Argument("overwrite", False, _("Let a result replace its own input"), ""),
        Argument("quiet", False, _("Show no progress"), ""),
    ]
    return {option.name: option for option in options}


def find_filter(name: str, filters: list[Filter]) -> Filter:
    for candidate in filters:
        if candidate.name == name:
            return candidate
    raise UsageError(
        _("There is no filter “{name}”. The filters are {filters}.").format(
            name=shown(name), filters=", ".join(candidate.name for candidate in filters)
        )
    )


def _next_word(option: str, words: deque[str]) -> str:
    if not words:
        raise UsageError(_("{option} needs a value.").format(option=option))
    return words.popleft()


def _is_meant_for_switch(word: str) -> bool:
    """If `no` were taken for an input, `--overwrite no` would overwrite."""
    return word in TRUTHS or (word.lower() in _YES_OR_NO and not os.path.lexists(word))


def _value(argument: Argument, word: str, words: deque[str]) -> Value:
    if "=" in word:
        return argument.parse(word.split("=", 1)[1])
    if argument.is_switch and not (words and _is_meant_for_switch(words[0])):
        return True
    return argument.parse(_next_word(word, words))


def parse(chosen: Filter, line: list[str]) -> Command:
    command, words = Command(chosen), deque(line)
    own, common = chosen.options(), _common_options()
    while words:
        word = words.popleft()
        name = word[2:].partition("=")[0] if word.startswith("--") else None
        if word == "--":
            command.inputs += map(Path, words)
            break
        if word in HELP:
            command.help = True
            return command
        if word == "-o":
            command.output = _next_word(word, words)
        elif name in own:
            argument, targets = own[name]
            command.arguments |= dict.fromkeys(targets, _value(argument, word, words))
        elif name in common:
            setattr(command, name, _value(common[name], word, words))
        elif not word.startswith("-") or os.path.lexists(word):
            command.inputs.append(Path(word))
        else:
            raise UsageError(
                _("There is no option {word}. The options of {filter} are {options}.").format(
                    word=shown(word),
                    filter=chosen.name,
                    options=", ".join([*(f"--{name}" for name in [*own, *common]), "-o"]),
                )
            )

    if "map" in command.arguments:
        command.arguments.setdefault("shape", "map")
    if command.quality is not None and not 1 <= command.quality <= 100:
        raise UsageError(_("--quality takes 1 to 100."))
    if not command.inputs:
        raise UsageError(_("Name at least one input file."))
    if not command.output:
        raise UsageError(_("Say where the results go, with -o FILE or -o FOLDER."))
    return command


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
    return _row(f"--{argument.name}{value}", argument.meaning + (f" [{note}]" if note else ""))


def _help(name: str, body: list[str]) -> str:
    usage = _("Usage: {program} {filter} [--ARGUMENT VALUE]… INPUT… -o FILE_OR_FOLDER")
    return "\n".join(
        [
            usage.format(program=PROGRAM, filter=name),
            "",
            *body,
            "",
            _("Options of every filter:"),
            _row("-o " + _("PLACE"), _("The result’s file, or the folder for all the results")),
            *map(_option_row, _common_options().values()),
            _row("--", _("Takes all that follows as input files")),
        ]
    )


def general_help(filters: list[Filter]) -> str:
    return _help(
        _("FILTER"),
        [
            _("Filters (FILTER --help lists the arguments of one):"),
            *(_row(each.name, each.summary) for each in filters),
        ],
    )


def filter_help(chosen: Filter) -> str:
    return _help(
        chosen.name,
        [
            _wrapped(chosen.help),
            "",
            _("Arguments (one without a VALUE may be followed by true or false):"),
            *(_option_row(each, each.default_text) for each, _targets in chosen.options().values()),
        ],
    )
