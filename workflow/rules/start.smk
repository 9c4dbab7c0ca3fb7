# Get the libraries and the package, or say in one line what to install.
# This comes before the package can be imported, and an old Snakemake must be able to read it.
import importlib.metadata
import py_compile
import shutil
import sys
from contextlib import suppress
from importlib.util import cache_from_source, find_spec
from pathlib import Path

from packaging.version import Version

# Tests keep these the same as in harems/resources.py and pyproject.toml, which a URL module lacks.
HAREMS_VERSION = "1.8.0"
OLDEST_SNAKEMAKE = "9.27.2"
FIRST_UNTESTED_SNAKEMAKE = "9.28"
OLDEST_LIBRARIES = {
    "jinja2": "3.1",
    "markdown-it-py": "3.0",
    "matplotlib": "3.10",
    "numba": "0.61.2",
    "numpy": "2.2",
    "openpyxl": "3.1",
    "pandas": "2.3",
    "pillow": "11.0",
    "pyarrow": "18.1",
    "pydantic": "2.11",
    "python-calamine": "0.4",
    "pyyaml": "6.0.2",
    "scipy": "1.15",
    "seaborn": "0.13.2",
    "tabulate": "0.9",
    "tqdm": "4.67",
}


def refuse_to_start(reason: str) -> None:
    logger.error(f"Error: {reason}")
    sys.exit(1)


def installed_version(library: str) -> "str | None":
    with suppress(importlib.metadata.PackageNotFoundError):
        return importlib.metadata.version(library)
    return None


def check_snakemake() -> None:
    from snakemake import __version__

    if Version(__version__) < Version(OLDEST_SNAKEMAKE):
        refuse_to_start(
            f"this workflow needs Snakemake {OLDEST_SNAKEMAKE}, and this is {__version__}; install "
            f"snakemake=={OLDEST_SNAKEMAKE}, or run `make` in a clone, which brings its own"
        )
    if Version(__version__).release >= Version(FIRST_UNTESTED_SNAKEMAKE).release:
        logger.warning(
            f"Warning: this workflow is untested with Snakemake {__version__}. If the run fails, "
            f"install snakemake=={OLDEST_SNAKEMAKE}, or run `make` in a clone, which brings its own."
        )


def refuse_missing_package() -> None:
    if find_spec("harems") is None:
        refuse_to_start(
            f"these rules need the package camelid-harems {HAREMS_VERSION}; install it beside "
            "Snakemake with `pip install git+URL@COMMIT`, giving the module's repository and commit"
        )


def uses_conda() -> bool:
    return "conda" in map(str, workflow.deployment_settings.deployment_method)


def check_old_libraries(installed: dict) -> None:
    """Conda's libraries come last on the import path, so it cannot replace an old one."""
    old = ", ".join(
        f"{name} {installed[name]} (needs {oldest})"
        for name, oldest in OLDEST_LIBRARIES.items()
        if installed[name] and Version(installed[name]) < Version(oldest)
    )
    remedy = "upgrade, or run `make` in a clone, which brings its own libraries"
    if old and uses_conda():
        refuse_to_start(f"Snakemake's Python has {old}, which conda cannot replace; {remedy}")
    elif old:
        logger.warning(f"Warning: Snakemake's Python has {old}. If the run fails, {remedy}.")


def refuse_unless_conda_can_help(missing: list) -> None:
    if not uses_conda():
        refuse_to_start(
            f"Snakemake's Python lacks {', '.join(missing)}; add `--sdm conda`, or run `make` in a "
            "clone"
        )
    frontend = workflow.deployment_settings.conda_frontend
    if not shutil.which(frontend):
        refuse_to_start(
            f"--sdm conda needs {frontend} on the PATH; install Miniforge, or run `make` in a clone"
        )


def refuse_half_made_environment(missing: list) -> None:
    """Conda keeps an environment whose pip stage has failed, and Snakemake reuses it by name."""
    still_missing = [name for name in missing if not installed_version(name)]
    if still_missing:
        frontend = workflow.deployment_settings.conda_frontend
        refuse_to_start(
            f"conda's environment lacks {', '.join(still_missing)}. Unless another run is still "
            "making it, remove it and run again: "
            f"{frontend} env remove --yes --name {workflow.injected_conda_envs[-1].name}"
        )


def refresh_bytecode() -> None:
    """Python would trust its cached bytecode after an edit that kept a file's date and size."""
    for source in Path(find_spec("harems").origin).parent.rglob("*.py"):
        with suppress(OSError):
            if Path(cache_from_source(source)).stat().st_ctime < source.stat().st_ctime:
                py_compile.compile(source, quiet=2)


def load_package() -> None:
    try:
        import harems
    except ImportError as error:
        cause = str(error).strip().partition("\n")[0]
        refuse_to_start(
            f"a library cannot be loaded ({cause}); run `make` in a clone, which brings its own"
        )
    if harems.__version__ != HAREMS_VERSION:
        refuse_to_start(
            f"these rules are of camelid-harems {HAREMS_VERSION}, but the package in "
            f"{Path(harems.__file__).parent} is {harems.__version__}; install the package from the "
            "module's commit"
        )


check_snakemake()
refuse_missing_package()
INSTALLED = {name: installed_version(name) for name in OLDEST_LIBRARIES}
check_old_libraries(INSTALLED)
MISSING = [name for name, version in INSTALLED.items() if not version]
if MISSING:  # Otherwise conda could add nothing that would be used.
    refuse_unless_conda_can_help(MISSING)
    logger.info("Conda brings the missing libraries. The first time, that takes some minutes.")

    conda: workflow.source_path("../../envs/libraries.yaml")

    refuse_half_made_environment(MISSING)


refresh_bytecode()
load_package()
