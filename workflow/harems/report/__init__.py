"""The replication report, written from the tables and the captions of the figures."""

# Each document's name and caption. The report comes first, since a figure is shown only where it
# is first asked for.
DOCUMENTS = {
    "replication": "Start here: the model, whether the paper holds, and its figures rebuilt.",
    "supplement": "Every claim with its criterion and evidence, and our further checks.",
}
