"""The replication report and the page of a user's study, written from the tables."""

# Each document's name and caption. The report comes first, since a figure is shown only where it
# is first asked for.
DOCUMENTS = {
    "replication": "Start here: the model, whether the paper holds, and its figures rebuilt.",
    "supplement": "Every claim with its criterion and evidence, and our further checks.",
}
# Only a study with scenarios of its own has this page.
STUDY_PAGE = "study"
STUDY_PAGE_CAPTION = "Start here: what this study found, its figures, and its methods."
