"""Say what to install if the pins do not serve this Python or system. `make` runs this first.

An unsuitable Python must be able to read this file, so it keeps to the syntax of Python 3.6.
docs/install.md lists what the pins serve.
"""

import platform
import re
import shutil
import sys
import sysconfig
from importlib.util import find_spec
from pathlib import Path

OLDEST_PYTHON = (3, 11)
NEWEST_PYTHON = (3, 14)
# The pin of immutables has no wheel for this Python, so the Makefile lets pip compile it.
PYTHON_THAT_COMPILES = (3, 14)
# The newest Python that needs no compiler.
USE_ANOTHER_PYTHON = "install Python 3.13 and run: make PYTHON=python3.13"

VERSION = tuple(sys.version_info[:2])
VENV = Path(".venv")


def dotted(version: "tuple[int, ...]") -> str:
    return ".".join(map(str, version))


def check_system() -> None:
    if platform.system() == "Darwin" and platform.machine() == "x86_64":
        sys.exit(
            "numba has no wheel for an Intel Python on macOS; on Apple silicon install an arm64 "
            "Python, and on an Intel Mac use Linux in a virtual machine"
        )


def check_version() -> None:
    if platform.python_implementation() != "CPython" or sysconfig.get_config_var("Py_GIL_DISABLED"):
        sys.exit(f"The pins serve only the standard build of CPython; {USE_ANOTHER_PYTHON}")
    if not OLDEST_PYTHON <= VERSION <= NEWEST_PYTHON:
        sys.exit(
            f"The pins serve Python {dotted(OLDEST_PYTHON)} to {dotted(NEWEST_PYTHON)}, "
            f"and this is {dotted(VERSION)}; {USE_ANOTHER_PYTHON}"
        )


def check_venv() -> None:
    """A .venv that this Python left half made is simply finished. Another's cannot be reused."""
    if find_spec("ensurepip") is None:
        sys.exit(
            "This Python cannot make a virtual environment; on Debian or Ubuntu, install the "
            f"package python{dotted(VERSION)}-venv"
        )
    interpreter = VENV / "bin/python"
    if interpreter.is_symlink() and not interpreter.exists():
        sys.exit("The Python that made .venv is gone; delete .venv and run this command again")
    versions = {folder.name[len("python") :] for folder in VENV.glob("lib/python*")}
    other_versions = sorted(versions - {dotted(VERSION)})
    if other_versions:
        sys.exit(
            f".venv was made with Python {other_versions[0]}, and this is {dotted(VERSION)}; "
            "delete .venv and run this command again"
        )


def check_place() -> None:
    """The commands in .venv, and its link to the package, hold the path at which it was made."""
    record = VENV / "pyvenv.cfg"
    text = record.read_text(encoding="utf-8") if record.exists() else ""
    made = re.search(r"^command = .* -m venv (?:--\S+ )*(.*)$", text, re.MULTILINE)
    if made and Path(made.group(1)).resolve() != VENV.resolve():
        sys.exit(
            f"This checkout was moved or copied, and its .venv still belongs to "
            f"{Path(made.group(1)).parent}; delete .venv and run this command again"
        )


def check_compiler() -> None:
    reason = f"immutables, which Snakemake needs, has no wheel for Python {dotted(VERSION)}"
    compiler = sysconfig.get_config_var("CC").split()[0]
    header = Path(sysconfig.get_config_var("INCLUDEPY"), "Python.h")
    if not shutil.which(compiler) or not header.exists():
        sys.exit(f"{reason}; install {compiler} and Python's headers, or {USE_ANOTHER_PYTHON}")
    print(f"{reason}, so pip will compile it, which takes some seconds.")


def main() -> None:
    check_system()
    check_version()
    check_venv()
    if VERSION == PYTHON_THAT_COMPILES:
        check_compiler()


if __name__ == "__main__":
    if sys.argv[1:] == ["--place"]:
        check_place()
    else:
        main()
