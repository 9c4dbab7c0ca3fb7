rule simulate_runs:
    """One run, one cell or one scenario, as `batch` says."""
    output:
        f"{RESULTS}/runs/{{scenario,[^/]+}}/{FINGERPRINT}/{{runs,[^/]+}}.parquet",
    priority: lambda wildcards: STUDY.priority(wildcards)
    threads: lambda wildcards: STUDY.threads(wildcards)
    run:
        STUDY.run(STUDY.simulation(wildcards), input, output)


rule list_runs:
    """Stand for some hundreds of run files, so that no job has thousands of inputs."""
    input:
        unpack(STUDY.inputs(STUDY.manifest)),
    output:
        f"{RESULTS}/manifests/{FINGERPRINT}.txt",
    localrule: True
    threads: 0
    run:
        STUDY.run(STUDY.manifest(wildcards), input, output)
