"""`harems gini` and `harems compare`: their options. The work is in `gini` and `compare`."""

import argparse
import re
from importlib import import_module
from pathlib import Path

from harems.cli.common import AddParser, at_least, plot_path

COUNTS_FEMALES = (
    "The model counts females only, while field counts often include the male and the young. "
    "Use a column of adult females if you have one. If not, --subtract-male takes off the male, "
    "and --young allows for the young."
)


def _males(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"(\d+)(?:\s*(?:-|–|:|\.\.|to)\s*(\d+))?", text, re.ASCII)
    if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]):
        raise argparse.ArgumentTypeError(
            f"must be a whole number of at least 1, or a rising range such as 40-80, not {text!r}"
        )
    return int(match[1]), int(match[2] or match[1])


def _add_command(add_parser: AddParser, name: str, summary: str) -> argparse.ArgumentParser:
    """Add a command with the options that read a census."""
    parser = add_parser(name, help=summary, description=summary, epilog=COUNTS_FEMALES)
    # The command's module needs pandas, which would slow the start of other commands.
    parser.set_defaults(command=lambda given: import_module(f"harems.cli.{name}").run(given))
    parser.add_argument(
        "file", metavar="FILE", help="a text, xlsx, xls or ods file, or - for standard input"
    )
    add = parser.add_argument_group(
        "what a group is",
        "Name a column by its heading, by the two rows of a header as in 'Guanaco Female', or by "
        "its position as in col:5.",
    ).add_argument
    add(
        "--column",
        action="append",
        metavar="NAME",
        help="the column of group sizes; if repeated, the columns are added up",
    )
    add(
        "--group",
        action="append",
        metavar="NAME",
        help="rows that agree in this column are one group, and each is one animal unless "
        "--column counts them; may be repeated",
    )
    add(
        "--group-per-column",
        action="store_true",
        help="each column is a group, and lists its members",
    )
    add(
        "--weight",
        metavar="NAME",
        help="for a frequency table, the column that says how many groups have each size",
    )
    add(
        "--unique",
        action="append",
        metavar="COLUMN",
        help="rows that agree in this column, such as an animal's tag, count once; may be repeated",
    )
    add(
        "--fill-down",
        action="store_true",
        help="a blank group cell takes the label above it, for labels typed once for each block",
    )
    add(
        "--exclude",
        action="append",
        metavar="NAME",
        help="leave out the group of this label or heading, such as the bachelors; may be repeated",
    )
    add(
        "--subtract-male",
        action="store_true",
        help="take 1 off each size, for counts that include the male",
    )
    add(
        "--young",
        metavar="RATE",
        help="the young per female, from 0 to 1, for counts that include them",
    )
    add = parser.add_argument_group("which rows").add_argument
    add(
        "--where",
        action="append",
        metavar="CONDITION",
        help="keep rows that meet it, such as 'sex=F', 'seen>=2021-01-01' or 'site in north,east'; "
        "if repeated, all must hold",
    )
    add(
        "--by",
        action="append",
        metavar="COLUMN",
        help="give a result for each value of this column, or of a date's COLUMN:year, "
        "COLUMN:month or COLUMN:day; may be repeated",
    )
    add = parser.add_argument_group("how the file is written").add_argument
    add("--sheet", metavar="NAME", help="the workbook's sheet, if several have the column")
    add("--no-header", action="store_true", help="the first row is data; columns are 1, 2, ...")
    add("--encoding", metavar="NAME", help="a text file's encoding, such as cp1250")
    add("--dates", choices=["dmy", "mdy"], help="whether 02/05/2020 has its day or month first")
    parser.add_argument(
        "--json", action="store_true", help="print a JSON list with an object per result"
    )
    return parser


def add_commands(add_parser: AddParser) -> None:
    summary = "the Group Gini of a census, and whether it is more unequal or more even than chance"
    add = _add_command(add_parser, "gini", summary).add_argument
    add("--seed", type=at_least(0), default=0, help="seed of the random draws (default: 0)")
    add(
        "--against",
        metavar="LABEL",
        help="with --by, say whether each other subset's Gini differs from this one's",
    )
    add(
        "--plot",
        type=plot_path,
        metavar="FILE",
        help="draw each Gini beside chance's range, and with --against each difference",
    )

    summary = "whether the model fits a census's number of harems and Gini"
    add = _add_command(add_parser, "compare", summary).add_argument
    add(
        "--males",
        type=_males,
        required=True,
        metavar="N",
        help="all males: one per group, plus the bachelors; or a range, such as 40-80",
    )
    add(
        "--seen",
        default="1",
        metavar="SHARE",
        help="the share of all harems that the census saw, such as 0.75; --males includes the "
        "males of the others (default: 1)",
    )
    add(
        "--configfile",
        type=Path,
        metavar="FILE",
        help="scenarios to use in place of config/config.yaml's, or the paper's",
    )
    add("--scenario", action="append", metavar="NAME", help="only this scenario; may be repeated")
    add(
        "--runs",
        type=at_least(1),
        help="runs per scenario (default: 200, fewer for a large census)",
    )
    add("--seed", type=at_least(0), help="master seed (default: the config's)")
    add(
        "--plot",
        type=plot_path,
        metavar="FILE",
        help="where to draw (default: a new file, compare.png)",
    )
    add("--no-plot", action="store_true", help="draw nothing")
