"""A filter, as GIMP's procedure database describes it."""

import json
import math
import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from .messages import UsageError, _, shown

PREFIX = "plug-in-truegauss-"
TRUTHS = {"true": True, "false": False}
# What the procedures say of themselves, in English. tools/regenerate writes it.
STORED = Path(__file__).with_name("filters.json")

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
    def choices(self) -> list[str]:
        return self.values.split(", ") if self.values and isinstance(self.default, str) else []

    def translated(self) -> "Argument":
        limits = re.fullmatch(r"(\S+) to (\S+)", self.values)
        values = _("%s to %s") % limits.groups() if limits else self.values
        return replace(self, meaning=_(self.meaning), values=values)

    @property
    def default_text(self) -> str:
        if isinstance(self.default, str):
            return self.default
        return str(self.default).lower() if self.is_switch else f"{self.default:g}"

    def parse(self, text: str) -> Value:
        """Checks types and choices: the procedure is the judge of ranges."""
        if self.choices:
            if text.lower() in self.choices:
                return text.lower()
            problem = _("--{name} is “{text}”, but takes one of {values}.")
        elif isinstance(self.default, str):
            if self.is_picture or text.isprintable():
                return text
            problem = _("--{name} is “{text}”, which is not plain text.")
        elif self.is_switch:
            if text.lower() in TRUTHS:
                return TRUTHS[text.lower()]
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

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> "Filter":
        arguments = [Argument.from_blurb(*row) for row in fields["arguments"]]
        return cls(**fields | {"arguments": arguments})

    def translated(self) -> "Filter":
        arguments = [argument.translated() for argument in self.arguments]
        return replace(self, summary=_(self.summary), help=_(self.help), arguments=arguments)

    @property
    def makes_report(self) -> bool:
        return "text" in self.returns.values()

    def options(self) -> dict[str, tuple[Argument, list[str]]]:
        """By name, each option of the command line and the arguments that it sets."""
        options = {argument.name: (argument, [argument.name]) for argument in self.arguments}
        both = ["sigma-x", "sigma-y"]
        if "sigma" in options or not all(name in options for name in both):
            return options
        meaning = _("Sets both sigma-x and sigma-y")
        sigma = replace(options["sigma-x"][0], name="sigma", meaning=meaning)
        return {"sigma": (sigma, both)} | options


def stored_filters() -> list[Filter]:
    """In the user's language, and without waiting for GIMP."""
    return [Filter.from_json(each).translated() for each in json.loads(STORED.read_bytes())]
