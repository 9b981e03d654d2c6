"""The command line, whose options depend on the filter."""

import difflib
import os
from collections import deque
from dataclasses import dataclass, field
from pathlib import Path

from .filters import TRUTHS, Argument, Filter, Value
from .messages import UsageError, _, shown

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
    recursive: bool = False
    skip_existing: bool = False
    jobs: int | None = None
    quiet: bool = False
    help: bool = False

    def pictures(self) -> dict[str, Path]:
        """The files that are given as arguments, such as a map."""
        names = (each.name for each in self.filter.arguments if each.is_picture)
        return {name: Path(str(self.arguments[name])) for name in names if name in self.arguments}


def common_options() -> dict[str, Argument]:
    """No filter may use these names."""
    options = [
        Argument("format", "", _("The results’ extension in a folder; else each input’s"), ""),
        Argument(
            "quality",
            0,
            _("For JPEG, which takes 95 without it; makes WebP, HEIF and AVIF lossy"),
            _("1 to 100"),
        ),
        Argument("overwrite", False, _("Let a result replace its own input; needs no -o"), ""),
        Argument("recursive", False, _("Take the images in subfolders too, and keep the tree"), ""),
        Argument("skip-existing", False, _("Pass over each file whose result is there"), ""),
        Argument(
            "jobs",
            0,
            _("How many files are done at once; else as the cores and the memory allow"),
            _("1 or more"),
        ),
        Argument("quiet", False, _("Show no progress"), ""),
    ]
    return {option.name: option for option in options}


def find_filter(name: str, filters: list[Filter]) -> Filter:
    for candidate in filters:
        if candidate.name == name.lower():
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


def _text(word: str, words: deque[str]) -> str:
    """The value of the option `word`."""
    return word.split("=", 1)[1] if "=" in word else _next_word(word, words)


def _value(argument: Argument, word: str, words: deque[str]) -> Value:
    if argument.is_switch and "=" not in word and not (words and _is_meant_for_switch(words[0])):
        return True
    return argument.parse(_text(word, words))


def _take_output(command: Command, text: str) -> None:
    """--output is -o, but some filters have an argument of that name. A mistyped choice of theirs
    must not become a folder, so there a place has to look like one."""
    argument, _targets = command.filter.options().get("output", (None, []))
    if argument and text.lower() in argument.choices:
        command.arguments["output"] = text.lower()
    elif not argument or os.path.isdir(text) or any(mark in text for mark in (".", "/", os.sep)):
        command.output = text
    else:
        problem = _("--output is “{text}”, but takes one of {values}. For a folder, use -o.")
        raise UsageError(problem.format(text=shown(text), values=argument.values))


def _take_method(command: Command, text: str) -> None:
    """It may have its K after a colon, as in the list that `compare` takes."""
    own = command.filter.options()
    method, colon, k = text.partition(":")
    command.arguments["method"] = own["method"][0].parse(method)
    if colon:
        command.arguments["k"] = own["k"][0].parse(k)


def _unknown_option(word: str, chosen: Filter) -> UsageError:
    names = [*chosen.options(), *common_options()]
    typed = word.lstrip("-").partition("=")[0].lower()
    size = next((name for name in ("sigma", "scale", "max-scale") if name in names), None)
    if typed in ("radius", "r") and size == "sigma":
        hint = _(
            "The size is --sigma, the standard deviation. That is 0.32 × the radius of GIMP 2.10’s "
            "scripts, and about the same as Photoshop’s radius."
        )
    elif meant := [size] if typed == "radius" and size else difflib.get_close_matches(typed, names):
        hint = _("Did you mean --{name}?").format(name=meant[0])
    else:
        hint = ""
    sentences = [
        _("There is no option {word}.").format(word=shown(word)),
        hint,
        _("The options of {filter} are {options}.").format(
            filter=chosen.name, options=", ".join([*(f"--{name}" for name in names), "-o"])
        ),
    ]
    return UsageError(" ".join(filter(None, sentences)))


def parse(chosen: Filter, line: list[str]) -> Command:
    command, words = Command(chosen), deque(line)
    own, common = chosen.options(), common_options()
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
        elif name == "output":
            _take_output(command, _text(word, words))
        elif name == "method" and {"method", "k"} <= own.keys():
            _take_method(command, _text(word, words))
        elif name in own:
            argument, targets = own[name]
            command.arguments |= dict.fromkeys(targets, _value(argument, word, words))
        elif name in common:
            setattr(command, name.replace("-", "_"), _value(common[name], word, words))
        elif not word.startswith("-") or os.path.lexists(word):
            command.inputs.append(Path(word))
        else:
            raise _unknown_option(word, chosen)

    if "map" in command.arguments:
        command.arguments.setdefault("shape", "map")
    if command.quality is not None and not 1 <= command.quality <= 100:
        raise UsageError(_("--quality takes 1 to 100."))
    if command.jobs is not None and command.jobs < 1:
        raise UsageError(_("--jobs takes 1 or more."))
    if not command.inputs:
        raise UsageError(_("Name at least one input file or folder."))
    if not (command.output or command.overwrite):
        raise UsageError(_("Say where the results go, with -o FILE, -o FOLDER or --overwrite."))
    return command
