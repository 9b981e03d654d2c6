"""Watches GIMP and its plug-ins: which run, whether they rest, and what they print."""

import glob
import os
import time
from pathlib import Path

from automation.gui.waiting import wait_for
from automation.scripting import Gimp


def messages() -> str:
    """All that GIMP and its plug-ins have told the user or printed so far."""
    return (Path.home() / "gimp.log").read_text(errors="replace")


def _read_proc(path: str) -> str:
    """Nothing, if the process or thread has ended meanwhile."""
    try:
        return Path("/proc", path).read_text()
    except (FileNotFoundError, ProcessLookupError):
        return ""


def _read_threads(pid: int, name: str) -> list[str]:
    return [_read_proc(f"{thread}/{name}") for thread in glob.glob(f"/proc/{pid}/task/*")]


def running_plug_ins() -> list[int]:
    """The ids of the suite's processes that this GIMP has started and not yet waited for."""
    children = " ".join(_read_threads(os.getppid(), "children")).split()
    return [int(pid) for pid in children if _read_proc(f"{pid}/comm") == "truegauss\n"]


Activity = list[tuple[str, list[str]]]


def activity() -> Activity:
    """The state of each thread of GIMP and the plug-ins, and the ticks that it has used."""
    pids = [os.getppid(), *running_plug_ins()]
    stats = [stat for pid in pids for stat in _read_threads(pid, "stat") if stat]
    fields = [stat.rpartition(")")[2].split() for stat in stats]
    return [(each[0], each[11:13]) for each in fields]


def is_asleep(threads: Activity) -> bool:
    return all(state == "S" for state, _ in threads)


def is_idle() -> bool:
    """Whether GIMP and the plug-ins sleep through a span longer than any of their timers for
    drawing. On a busy machine a thread with work to do may get no time, but it is not asleep."""
    before = activity()
    time.sleep(0.5)
    return activity() == before and is_asleep(before)


def wait_until_idle() -> None:
    """Until GIMP and the plug-ins have drawn everything: for what has no state to wait for."""
    wait_for(is_idle, "GIMP to rest")


def wait_for_plug_in() -> None:
    wait_for(lambda: not running_plug_ins(), "the plug-in to finish")
    Gimp.get_images()  # GIMP answers once it has dealt with the plug-in's end.
