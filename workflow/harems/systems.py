"""Which operating systems can run the workflow."""

import os
import platform
from importlib.util import find_spec

from harems.errors import InputError


def refuse_windows() -> None:
    """The workflow starts its processes in ways that Windows lacks. The Python API does not."""
    if platform.system() == "Windows":
        raise InputError(
            "the workflow does not run on Windows itself; run it in WSL, which "
            "`wsl --install` sets up"
        )


def forget_missing_notebook_backend() -> None:
    """A notebook names its backend to every command, and matplotlib will not load if it lacks it.

    We draw only to files, which needs none. Where the backend is installed, it stays.
    """
    backend = os.environ.get("MPLBACKEND", "").removeprefix("module://").partition(".")[0]
    package = {"inline": "matplotlib_inline", "widget": "ipympl"}.get(backend, backend)
    if package in ("matplotlib_inline", "ipympl") and find_spec(package) is None:
        del os.environ["MPLBACKEND"]
