"""Drives the real GIMP, for the tests, the benchmarks and the scripts that make pictures.

Outside GIMP:

    session       a temporary profile with the built suite, and gimp-console in it
    homes         what such a profile starts from
    desktop       a session on a virtual screen, for GIMP with its windows
    languages     has a session speak one of the translations
    remote_call   calls a Python function in a session's GIMP
    run           the command that runs files of unittest cases, which `tap` reports

In GIMP's Python:

    scripting     images, pixels and calls of procedures
    gui           menus, dialogs, keys and the screen
"""
