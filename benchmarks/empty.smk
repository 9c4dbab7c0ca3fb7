# As many jobs as the real workflow, each of which only creates an empty file. It has the same
# tuning: with one target of all the files, it would be slow for a reason that we avoid.
from harems.pipeline.running.workers import collect_garbage_rarely
from harems.study.layout import FILES_PER_MANIFEST

collect_garbage_rarely()
JOBS = range(config["jobs"])


rule all:
    input:
        [f"parts/{first}" for first in JOBS[::FILES_PER_MANIFEST]],


rule part:
    input:
        lambda wildcards: [
            f"empty/{job // 8000}/{job}"
            for job in JOBS[int(wildcards.first) :][:FILES_PER_MANIFEST]
        ],
    output:
        "parts/{first}",
    threads: 0
    run:
        open(output[0], "w").close()


rule nothing:
    output:
        "empty/{folder}/{job}",
    threads: 0
    run:
        open(output[0], "w").close()
