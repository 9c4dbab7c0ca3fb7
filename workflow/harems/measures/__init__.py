"""What is measured on the states of a run."""
