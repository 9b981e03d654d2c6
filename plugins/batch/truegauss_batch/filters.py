"""A filter, as GIMP's procedure database describes it."""

import math
import re
from dataclasses import dataclass, replace

from .messages import UsageError, _, shown

PREFIX = "plug-in-truegauss-"
TRUTHS = {"true": True, "false": False}

Value = bool | int | float | str


@dataclass(frozen=True)
class Argument:
    name: str
    default: Value
    meaning: str
    values: str  # the range or the choices; empty for a switch or free text
    is_picture: bool = False  # a drawable for the procedure, and a file for us

    @classmethod
    def from_blurb(
        cls, name: str, default: Value | None, blurb: str, is_picture: bool = False
    ) -> "Argument":
        """The procedures end a blurb with the valid values, in brackets."""
        match = re.fullmatch(r"(.*) \[(.*)\]", blurb, re.DOTALL)
        meaning, values = match.groups() if match else (blurb, "")
        return cls(name, "" if default is None else default, meaning, values, is_picture)

    @property
    def is_switch(self) -> bool:
        return isinstance(self.default, bool)

    @property
    def default_text(self) -> str:
        if isinstance(self.default, str):
            return self.default
        return str(self.default).lower() if self.is_switch else f"{self.default:g}"

    def parse(self, text: str) -> Value:
        """Checks the type alone: the procedure is the judge of ranges and choices."""
        if isinstance(self.default, str):
            if self.is_picture or text.isprintable():
                return text
            problem = _("--{name} is “{text}”, which is not plain text.")
        elif self.is_switch:
            if text in TRUTHS:
                return TRUTHS[text]
            problem = _("--{name} is “{text}”, but takes true or false.")
        elif isinstance(self.default, int):
            if re.fullmatch(r"[-+]?[0-9]{1,9}", text):
                return int(text)
            problem = _("--{name} is “{text}”, but takes a whole number, {values}.")
        else:
            number = r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?"
            if re.fullmatch(number, text) and math.isfinite(float(text)):
                return float(text)
            problem = _("--{name} is “{text}”, but takes a number, {values}, with a decimal point.")
        raise UsageError(problem.format(name=self.name, text=shown(text), values=self.values))


@dataclass(frozen=True)
class Filter:
    name: str
    summary: str
    help: str
    arguments: list[Argument]
    returns: dict[str, str]  # by name: "text", "image" or "layer"

    def options(self) -> dict[str, tuple[Argument, list[str]]]:
        """By name, each option of the command line and the arguments that it sets."""
        options = {argument.name: (argument, [argument.name]) for argument in self.arguments}
        both = ["sigma-x", "sigma-y"]
        if "sigma" in options or not all(name in options for name in both):
            return options
        meaning = _("Sets both sigma-x and sigma-y")
        sigma = replace(options["sigma-x"][0], name="sigma", meaning=meaning)
        return {"sigma": (sigma, both)} | options
