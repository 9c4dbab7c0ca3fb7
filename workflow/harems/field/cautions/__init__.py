"""Warnings that the groups may not be what the file's author meant. None changes a count."""
