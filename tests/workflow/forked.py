"""Snakemake in a process forked from one that has imported the libraries, which takes seconds.

That one imports neither harems, of which each copy of the project has its own, nor
snakemake.workflow, which notes the working directory when it is imported.
"""

import multiprocessing
import os
import runpy
import subprocess
import sys
import tempfile
import warnings
from contextlib import chdir
from pathlib import Path

import numba

SERVER = multiprocessing.get_context("forkserver")
SERVER.set_forkserver_preload(["tests.workflow.preloaded"])


def _become_snakemake(options, folder, environment, log):
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    numba.config.reload_config()
    sys.path[:0] = filter(None, environment.get("PYTHONPATH", "").split(os.pathsep))
    for stream in (1, 2):
        os.dup2(os.open(log, os.O_WRONLY | os.O_APPEND), stream)
    warnings.simplefilter("default", RuntimeWarning)
    sys.argv[1:] = options
    try:
        runpy.run_module("snakemake", run_name="__main__", alter_sys=True)
    except SystemExit as stop:
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(stop.code or 0)  # An ordinary exit would wait for the scheduler's timers.


def snakemake(options, folder, environment):
    with tempfile.NamedTemporaryFile("r") as log:
        arguments = options, folder, environment, log.name
        # From any other folder the server would not find what to preload, and would not say so.
        with chdir(Path(__file__).parents[2]):
            (process := SERVER.Process(target=_become_snakemake, args=arguments)).start()
        process.join(timeout=2400)
        process.kill()
        return subprocess.CompletedProcess(options, process.exitcode, log.read())
