"""What the user is told."""

import gettext
import sys
from os import PathLike

DOMAIN = "truegauss"
PROGRAM = "truegauss-batch"


class Failure(Exception):
    """Something could not be done. The text says why."""


class UsageError(Failure):
    """The command is wrong, whatever is in the files."""


class Refusal(Failure):
    """A procedure returned a calling error: it refused its arguments, or this image."""


def _(text: str) -> str:
    return gettext.dgettext(DOMAIN, text)


def N_(text: str) -> str:
    """Marks a text that is translated later."""
    return text


def ngettext(singular: str, plural: str, count: int) -> str:
    return gettext.dngettext(DOMAIN, singular, plural, count)


def shown(name: str | PathLike[str]) -> str:
    """A name with nothing in it that a terminal would obey."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(name))


def say(text: str) -> None:
    print(f"{PROGRAM}: {text}", file=sys.stderr, flush=True)
