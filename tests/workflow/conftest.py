import fcntl

import pytest

from tests.workflow.project import REDUCED, Project


@pytest.fixture(scope="session")
def reduced(tmp_path_factory):
    """The reduced study, run once in a folder with spaces and accents."""
    project = Project.copy_to(tmp_path_factory.mktemp("reduced") / "mis vicuñas")
    project.output = project.run(*REDUCED)
    return project


@pytest.fixture(scope="session")
def tiny(tmp_path_factory, worker_id):
    """Two own scenarios of four cells and two seeds: 16 runs. Tests must not change it."""
    folder = tmp_path_factory.getbasetemp()
    folder = folder if worker_id == "master" else folder.parent  # All workers share one.
    with open(folder / "tiny.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "tiny").exists():
            output = Project.copy_to(folder / "tiny").configure().run()
            (folder / "tiny.txt").write_text(output)
    return Project(folder / "tiny", (folder / "tiny.txt").read_text())


@pytest.fixture
def finished(tiny, tmp_path):
    """A copy of the finished tiny study, free to change."""
    return tiny.copied_to(tmp_path / "project")


@pytest.fixture
def fresh(tmp_path):
    return Project.copy_to(tmp_path / "project")
