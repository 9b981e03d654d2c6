"""Minimal ICC version 2 display profiles, with a power, a formula or a table as their curve."""

import struct
from collections import namedtuple

D50 = (0.9642, 1.0, 0.8249)

# ICC's parametric curve of type 3: (a·x + b) ** gamma from d on, and c·x below.
Formula = namedtuple("Formula", "gamma a b c d")


def _fixed(numbers):
    return struct.pack(f">{len(numbers)}i", *(round(number * 65536) for number in numbers))


def _xyz(numbers):
    return b"XYZ \0\0\0\0" + _fixed(numbers)


def _curve(gamma):
    """An exponent, a Formula, or a table of values on 0…1 at even steps."""
    if isinstance(gamma, Formula):
        return b"para\0\0\0\0" + struct.pack(">H2x", 3) + _fixed(gamma)
    if isinstance(gamma, (int, float)):
        return b"curv\0\0\0\0" + struct.pack(">IH2x", 1, round(gamma * 256))
    entries = [round(value * 65535) for value in gamma]
    return b"curv\0\0\0\0" + struct.pack(f">I{len(entries)}H", len(entries), *entries)


def _profile(space, name, tags):
    text = name.encode().ljust(31) + b"\0"
    tags = {
        b"desc": b"desc\0\0\0\0" + struct.pack(">I", 32) + text + bytes(80),
        b"wtpt": _xyz(D50),
    } | tags
    table, body = struct.pack(">I", len(tags)), b""
    start = 128 + 4 + 12 * len(tags)
    for signature, data in tags.items():
        table += signature + struct.pack(">II", start + len(body), len(data))
        body += data
    header = struct.pack(">I4xI", start + len(body), 0x02100000) + b"mntr" + space + b"XYZ "
    header = (header.ljust(36, b"\0") + b"acsp").ljust(68, b"\0") + _fixed(D50)
    return header.ljust(128, b"\0") + table + body


def wide_gamut(gamma, variant=0):
    """With the primaries of ROMM RGB (ISO 22028-2). babl gives every table the same name, and so
    takes two for the same in one process unless their primaries differ, as those of variants do."""
    shift = variant / 500
    primaries = {
        b"rXYZ": _xyz((0.7977 - shift, 0.2880, 0)),
        b"gXYZ": _xyz((0.1352 + shift, 0.7119, 0)),
        b"bXYZ": _xyz((0.0313, 0.0001, 0.8249)),
    }
    curves = {color + b"TRC": _curve(gamma) for color in (b"r", b"g", b"b")}
    return _profile(b"RGB ", "Wide gamut", primaries | curves)


def gray(gamma):
    return _profile(b"GRAY", "Gray", {b"kTRC": _curve(gamma)})
