import shutil

import pytest

from tests.workflow.project import REDUCED, Project


@pytest.fixture(scope="session")
def reduced(tmp_path_factory):
    """The reduced study, run once in a folder with spaces and accents."""
    project = Project.copy_to(tmp_path_factory.mktemp("reduced") / "mis vicuñas")
    project.output = project.run(*REDUCED)
    return project


@pytest.fixture(scope="session")
def tiny(tmp_path_factory):
    """Two own scenarios of four cells and two seeds: 16 runs. Tests must not change it."""
    project = Project.copy_to(tmp_path_factory.mktemp("tiny") / "project").configure()
    project.run()
    return project


@pytest.fixture
def finished(tiny, tmp_path):
    """A copy of the finished tiny study, free to change."""
    return Project(shutil.copytree(tiny.root, tmp_path / "project"))


@pytest.fixture
def fresh(tmp_path):
    return Project.copy_to(tmp_path / "project")
