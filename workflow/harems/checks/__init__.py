"""Further checks of the model, each in one file with its runs, table, claim and figure.

Every file in this folder is part of the study. docs/extending.md has a worked example.
"""

from harems.fingerprint import CHECK_FILES
from harems.study.watching import announce_reads_of_pandas

if CHECK_FILES:
    announce_reads_of_pandas()
