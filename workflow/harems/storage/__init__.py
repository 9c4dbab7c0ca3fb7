"""Reading and writing run files and tables."""
