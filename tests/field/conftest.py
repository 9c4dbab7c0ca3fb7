import warnings

import pytest

from harems import InputWarning
from harems.field.census import read_censuses


@pytest.fixture
def read_text(tmp_path):
    """Read a census from this text. Gives the sizes of its first subset, and the warnings."""

    def read(text, column=None, **options):
        (tmp_path / "c.csv").write_text(text, encoding="utf-8")
        with warnings.catch_warnings(record=True, action="always", category=InputWarning) as found:
            census, *_ = read_censuses(tmp_path / "c.csv", column, **options).values()
        return census.sizes, [str(warning.message) for warning in found]

    return read
