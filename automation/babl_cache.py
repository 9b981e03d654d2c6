"""Has babl find its common conversions, and write them to its cache in $XDG_CACHE_HOME.

GIMP reads that cache but never writes it. Without one, half of its start is this search."""

import ctypes
import itertools
import os
import re
from pathlib import Path

FORMATS = [
    "Y u8",
    "R'G'B' u8",
    "R'G'B'A u8",
    "RGB float",
    "RGBA float",
    "RaGaBaA float",
    "R'G'B'A float",
    "R'G'B'A double",
    "RGBA double",
    "cairo-ARGB32",
    "cairo-RGB24",
]
# Conversions between these, either way, are also sought by most processes.
PAIRS = [
    *itertools.combinations(["R'G'B'A float", "RGBA float", "R~G~B~A float"], 2),
    *itertools.product(["CIE Lab alpha float"], ["R'G'B'A float", "RGBA float", "R~G~B~A float"]),
    *itertools.product(["Y' u8"], ["Y u16", "R'G'B' u8", "R'G'B'A float", "RaGaBaA float"]),
    *itertools.product(["R'G'B' float"], ["RGB float", "RGBA float", "R'G'B'A u8"]),
    *itertools.product(["R'G'B' double"], ["RGB double", "R'G'B'A double", "CIE Lab float"]),
    *itertools.product(["Y float"], ["Y u8", "Y' float", "Y double", "R'G'B'A float"]),
    *itertools.product(["CIE LCH(ab) float"], ["R'G'B' u8", "R'G'B'A float", "R'G'B'A double"]),
]

if __name__ == "__main__":
    babl = ctypes.CDLL("libbabl-0.1.so.0")
    babl.babl_init()
    for one, other in [*itertools.combinations(FORMATS, 2), *PAIRS]:
        babl.babl_fish(one.encode(), other.encode())
        babl.babl_fish(other.encode(), one.encode())
    babl.babl_exit()
    # At random, babl forgets the conversions that have had fewer than 100 pixels.
    cache = Path(os.environ["XDG_CACHE_HOME"], "babl/babl-fishes")
    cache.write_text(re.sub(r"pixels=\d+", "pixels=100", cache.read_text()))
