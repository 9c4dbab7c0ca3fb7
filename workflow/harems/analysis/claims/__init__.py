"""The paper's checkable results, each with a criterion. analysis/judging.py gives the verdicts."""
