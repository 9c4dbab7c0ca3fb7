rule simulate_runs:
    """One run of model/step.py. In a batch, males, females or seed stand for many."""
    output:
        f"{RESULTS}/runs/{{scenario}}/{{version}}/M{{males}}_F{{females}}_seed{{seed}}.parquet",
    log:
        f"{LOGS}/runs/{{scenario}}/{{version}}/M{{males}}_F{{females}}_seed{{seed}}.log",
    wildcard_constraints:
        scenario="[^/]+",
    priority: WIRING.weight
    threads: WIRING.threads
    run:
        WIRING.simulate(wildcards, output, log)


rule list_runs:
    """Stand for some hundreds of run files, so that no job has thousands of inputs."""
    input:
        WIRING.inputs(WIRING.listed_runs),
    output:
        f"{RESULTS}/manifests/{{part}}.txt",
    log:
        f"{LOGS}/manifests/{{part}}.log",
    localrule: True
    threads: 0
    run:
        with logged(log):
            write_manifest(output[0], input)
