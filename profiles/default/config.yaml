# Snakemake loads this by itself, and it wins over any --profile. So it first looks at what the user
# asked for, in Snakemake's own YAML templates. docs/performance.md gives the reasons for the values.
__use_yte__: true
__definitions__:
  - from packaging.version import Version
  - from snakemake import __version__
  - from snakemake.cli import get_argument_parser as parser
__variables__:
  asked: ?parser([x for x in parser().parse_known_args()[0].profile or [] if x != "none"]).parse_known_args()[0]
  # An older Snakemake would stop at an option below, before the Snakefile can say what to install.
  is_recent: ?Version(__version__) >= Version("9.27")

# All of Snakemake's triggers but `input`, under which a change of `batch` would redo every figure.
rerun-triggers: [mtime, params, code, software-env]
rerun-incomplete: true
?if is_recent:
  max-checksum-file-size: 0

# With these a light job costs milliseconds. Any other executor keeps its site's settings.
?if asked.executor in (None, "local"):
  force-use-threads: true
  scheduler: greedy
  ?if is_recent:
    scheduler-subsample: 500
    max-jobs-per-timespan: 100000/1s
  ?if asked.cores is None and asked.jobs is None:
    cores: all
