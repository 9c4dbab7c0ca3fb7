SIMULATED = [] if REPORT_ONLY else LAYOUT.simulate_targets()


def job_runs(wildcards):
    files = LAYOUT.run_files[wildcards.scenario]
    return files.scenario.recipe, files.runs_in(wildcards.runs)


def is_light_job(wildcards):
    return is_light(*job_runs(wildcards))


rule simulate_runs:
    """One run, one cell or one scenario, as `batch` says."""
    output:
        f"{LAYOUT.results}/runs/{{scenario,[^/]+}}/{{recipe,[0-9a-f]+}}/{{runs,[^/]+}}.parquet",
    # Heavy ones go first, or one core would end up waiting for the last of them.
    priority: lambda wildcards: 0 if is_light_job(wildcards) else 2
    # With no thread to wait for, one round of scheduling starts hundreds of light jobs.
    threads: lambda wildcards: 0 if is_light_job(wildcards) else 1
    run:
        recipe, batch = job_runs(wildcards)
        run_job(
            "simulate.simulate_batch", recipe, batch, output[0], light=is_light(recipe, batch)
        )


def listed_runs(wildcards):
    return LAYOUT.manifests[f"{LAYOUT.results}/manifests/{wildcards.part}.txt"]


rule list_runs:
    """Stand for some hundreds of run files, so that no job has thousands of inputs."""
    input:
        listed_runs,
    output:
        f"{LAYOUT.results}/manifests/{{part,[0-9a-f]+}}.txt",
    localrule: True
    threads: 0
    run:
        run_job("simulate.write_manifest", list(map(str, input)), output[0], light=True)
