# As many jobs as the real workflow, each of which only creates an empty file.


rule all:
    input:
        [f"empty/{job // 8000}/{job}" for job in range(config["jobs"])],


rule nothing:
    output:
        "empty/{folder}/{job}",
    threads: 0
    run:
        open(output[0], "w").close()
