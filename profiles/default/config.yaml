# Snakemake loads this by itself, and it wins over any --profile. So it first looks at what the user
# asked for, in Snakemake's own YAML templates. docs/performance.md gives the reasons for the values.
__use_yte__: true
__definitions__:
  - from snakemake.cli import get_argument_parser as parser
__variables__:
  asked: ?parser([x for x in parser().parse_known_args()[0].profile or [] if x != "none"]).parse_known_args()[0]

# All of Snakemake's triggers but `input`, under which a change of `batch` would redo every figure.
rerun-triggers: [mtime, params, code, software-env]
max-checksum-file-size: 0
rerun-incomplete: true

# With these a light job costs milliseconds. Any other executor keeps its site's settings.
?if asked.executor in (None, "local"):
  force-use-threads: true
  scheduler: greedy
  scheduler-subsample: 500
  max-jobs-per-timespan: 100000/1s
  ?if asked.cores is None and asked.jobs is None:
    cores: all
