rule simulate_runs:
    """One run of the model in model/step.py. In a batch, males, females or seed stand for many."""

    # It has no params. The wildcard `scenario` names its settings in the config, which
    # study/scenarios.py spells out. `version` is a hash of those settings and of the model's code,
    # so other settings mean another path.
    output:
        f"{RESULTS}/runs/{{scenario}}/{{version}}/M{{males}}_F{{females}}_seed{{seed}}.parquet",
    log:
        f"{LOGS}/runs/{{scenario}}/{{version}}/M{{males}}_F{{females}}_seed{{seed}}.log",
    wildcard_constraints:
        scenario="[^/]+",
        version="[0-9a-f]+",
        males=r"\d+|all",
        females=r"\d+|all",
        seed="[^/.]+",
    priority: INPUTS.priority_of_runs
    threads: INPUTS.threads_of_runs
    run:
        HAREMS.jobs.simulate(wildcards, output, log)


rule list_runs:
    """A manifest, which lists some hundreds of run files, so that no job has thousands of inputs."""
    input:
        INPUTS.runs_to_list,
    output:
        f"{RESULTS}/manifests/{{part}}.txt",
    log:
        f"{LOGS}/manifests/{{part}}.log",
    wildcard_constraints:
        part="[0-9a-f]+",
    localrule: True
    threads: 0
    run:
        HAREMS.jobs.list_runs(input, output, log)
