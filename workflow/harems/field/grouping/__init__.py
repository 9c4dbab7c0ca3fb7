"""From a table to groups: which rows are chosen, and which of them belong together."""
