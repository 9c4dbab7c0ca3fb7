"""Further checks of the model, each in one file with its runs, table, claim and figure.

Every file in this folder is part of the study. docs/extending.md has a worked example.
"""
