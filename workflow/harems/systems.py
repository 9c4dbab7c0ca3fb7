"""Which operating systems can run the workflow."""

import platform

from harems.errors import InputError


def refuse_windows() -> None:
    """The workflow starts its processes in ways that Windows lacks. The Python API does not."""
    if platform.system() == "Windows":
        raise InputError(
            "the workflow does not run on Windows itself; run it in WSL, which "
            "`wsl --install` sets up"
        )
