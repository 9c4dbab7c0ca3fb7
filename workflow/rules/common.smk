# The folders and helpers that the rules share.
from harems.declared import COLLECTED, MEASURED
from harems.pipeline.invocation import Invocation
from harems.report import DOCUMENTS
from harems.study.paper_figures import PAPER_FIGURES

# Our `run:` blocks use no other global than this one, so a user's rules may reuse any name below.
HAREMS = Invocation(workflow, logger, config)

# A table or figure has an input from INPUTS.receipt, which outdates it unless the present settings
# and code made it. docs/architecture.md explains that, and the other names here.
INPUTS = HAREMS.inputs
STUDY = HAREMS.plan.study
LAYOUT = HAREMS.plan.layout
RESULTS = LAYOUT.results
FIGURES = LAYOUT.figures
LOGS = f"{RESULTS}/logs"
TABLES = LAYOUT.tables
# The same tables, from the paper's runs alone, so that its figures need not wait for our checks.
PAPER = LAYOUT.paper
REPORTS = [f"{RESULTS}/{name}.md" for name in DOCUMENTS]


def any_name_but(*names):
    """A wildcard constraint that leaves out the names which have rules of their own."""
    return f"(?!(?:{'|'.join(names)})[.])[^/]+"


def in_report(path, name):
    """Mark an output for `snakemake --report`."""
    return report(
        path, caption="../report/caption.rst", category=INPUTS.heading(name), labels={"name": name}
    )


def figure(name):
    """The files of a figure."""
    return [in_report(f"{FIGURES}/{name}.png", name), f"{FIGURES}/{name}.pdf"]


def documents(name):
    """The files of a table as Markdown and as LaTeX."""
    return [f"{TABLES}/{name}.md", f"{TABLES}/{name}.tex"]


def typeset(name):
    """The files of a table that is typeset."""
    return [f"{TABLES}/{name}.csv", *documents(name)]
