"""Censuses of real groups: reading them, their Gini, and how they compare with the model."""
