"""Watches the plug-in's process during a call, and ends it at a chosen point."""

import glob
import os
import re
import signal
import threading
from pathlib import Path

from automation.scripting import Gimp, call_on


def _proc(path):
    try:
        return Path(path).read_text()
    except (FileNotFoundError, ProcessLookupError):
        return ""


def _plug_in():
    """The suite's process that this GIMP has started, if any."""
    children = _proc(f"/proc/{os.getppid()}/task/{os.getppid()}/children").split()
    return next((int(pid) for pid in children if _proc(f"/proc/{pid}/comm") == "truegauss\n"), None)


def has_written(calls):
    """Each call to GIMP is one write, so their count says how far the plug-in is."""

    def holds(pid):
        counts = re.findall(r"syscw: (\d+)", _proc(f"/proc/{pid}/io"))
        holds.most = max([holds.most, *map(int, counts)])
        return holds.most >= calls

    holds.most = 0
    return holds


def is_rendering(pid):
    """GEGL's threads start only for the pixels."""
    return any(_proc(comm) == "worker\n" for comm in glob.glob(f"/proc/{pid}/task/*/comm"))


def end_when(condition, procedure, drawables, **arguments):
    """Runs the procedure, and kills its process once the condition holds. Returns the status."""
    # The process of an earlier call may linger until GIMP, answering calls, has seen it end.
    while _plug_in():
        Gimp.get_images()
    is_over = threading.Event()

    def watch():
        pid = None
        while not is_over.wait(0.0002):
            pid = pid or _plug_in()
            if pid and condition(pid):
                os.kill(pid, signal.SIGKILL)
                return

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        status, _ = call_on(f"plug-in-truegauss-{procedure}", drawables, **arguments)
    finally:
        is_over.set()
        watcher.join()
    return status
