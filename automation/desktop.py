"""Starts GIMP with its windows, on a virtual screen."""

import contextlib
import os
import subprocess
import time
from typing import Any

from automation.session import Finished, Session, program

GIMPRC = """(theme-color-scheme {theme})
(save-session-info no)
(save-document-history no)
"""
# A lean GIMP has the Layers dialog alone, where by default eleven follow every change of an image.
LEAN_SESSIONRC = """(session-info "toplevel"
    (factory-entry "gimp-single-image-window") (position 0 0) (size 800 600) (open-on-exit)
    (aux-info (right-docks-width "230"))
    (gimp-dock (side right) (book (current-page 0) (dockable "gimp-layer-list" (preview-size 32)))))
(single-window-mode yes)
"""
GTK_SETTINGS = """[Settings]
gtk-enable-animations=false
gtk-cursor-blink=false
"""


class Desktop(Session):
    """A session with an X server, a window manager and an accessibility bus of its own."""

    def __init__(
        self,
        screen: str = "1366x768",
        theme: str = "dark",
        decimal_comma: bool = False,
        lean: bool = False,
    ) -> None:
        super().__init__(lean)
        self._servers = contextlib.ExitStack()
        try:
            self._configure(theme, decimal_comma)
            if lean:
                (self.profile / "sessionrc").write_text(LEAN_SESSIONRC)
            self._start_servers(screen)
        except BaseException:
            self.close()
            raise

    def _configure(self, theme: str, decimal_comma: bool) -> None:
        with open(self.profile / "gimprc", "a") as gimprc:
            gimprc.write(GIMPRC.format(theme=theme))
        (self.home / ".config/gtk-3.0").mkdir(parents=True, exist_ok=True)
        (self.home / ".config/gtk-3.0/settings.ini").write_text(GTK_SETTINGS)
        for name in ("NO_AT_BRIDGE", "AT_SPI_BUS_ADDRESS", "GDK_SCALE", "GTK_THEME"):
            self.environment.pop(name, None)
        self.environment |= {
            "GDK_BACKEND": "x11",
            "GIO_USE_VFS": "local",
            "GSETTINGS_BACKEND": "memory",
            "XDG_RUNTIME_DIR": str(self.home),
        }
        if decimal_comma:
            self.environment |= self.decimal_comma()

    def _start(self, name: str, *arguments: str, **options: Any) -> subprocess.Popen[bytes]:
        server = subprocess.Popen(
            [program(name), *arguments],
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            **options,
        )
        self._servers.callback(server.wait)
        self._servers.callback(server.terminate)
        return server

    def _start_and_ask(self, name: str, *arguments: str) -> str:
        """Returns the line that the server, once ready, writes to the descriptor {}."""
        reader, writer = os.pipe()
        with open(reader) as answer:
            self._start(name, *(a.replace("{}", str(writer)) for a in arguments), pass_fds=[writer])
            os.close(writer)
            line = answer.readline().strip()
        if not line:
            raise RuntimeError(f"{name} did not start")
        return line

    def _start_servers(self, screen: str) -> None:
        flags = ["-nolisten", "tcp", "-nocursor", "-noreset", "-fbdir", str(self.home)]
        # Keys must not repeat: on a busy machine one may be down for long enough.
        flags += ["-r"]
        number = self._start_and_ask(
            "Xvfb", "-displayfd", "{}", "-screen", "0", f"{screen}x24", "-dpi", "96", *flags
        )
        self.environment["DISPLAY"] = f":{number}"
        self.environment["DBUS_SESSION_BUS_ADDRESS"] = self._start_and_ask(
            "dbus-daemon", "--session", "--nofork", "--print-address={}"
        )
        manager = self._start("openbox", "--sm-disable")
        while "window id" not in self.run("xprop", "-root", "_NET_SUPPORTING_WM_CHECK").stdout:
            if manager.poll() is not None:
                raise RuntimeError("openbox did not start")
            time.sleep(0.02)
        # In the corner the pointer brings up no tooltip.
        self.run(program("xdotool"), "mousemove", 0, 0, check=True)

    def close(self) -> None:
        self._servers.close()
        super().close()

    def batch(self, interpreter: str, code: str, **options: Any) -> Finished:
        """As a session's, but in GIMP with its windows, which respond while the code runs."""
        flags = ["--new-instance", "--no-splash", "--no-data", "--console-messages"]
        flags += ["--stack-trace-mode", "always"]
        log = self.home / "gimp.log"
        # The bus's services would hold a pipe open. A file also lets gui.messages() read the log.
        with open(log, "w") as output:
            gimp = subprocess.run(
                [program("gimp"), *flags, "--batch-interpreter", interpreter, "-b", code, "--quit"],
                env=self.environment,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                **({"timeout": 900} | options),
            )
        return Finished(gimp.args, gimp.returncode, "", log.read_text(errors="replace"))
