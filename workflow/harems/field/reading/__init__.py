"""From a file to columns of cells, and from cells to numbers, dates and labels."""
