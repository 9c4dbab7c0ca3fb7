# Each copies a file from results/made to its usual name. PNGs and pages go in the HTML report.
for kind, folder, names in [
    ("table", f"{RESULTS}/tables", "[^/]+[.](?:csv|parquet|md|tex)|provenance[.]json"),
    ("replication", RESULTS, "replication[.]md"),
    ("page", f"{RESULTS}/pages", "[^/]+[.]html"),
    ("png", FIGURES, "[^/]+[.]png"),
    ("pdf", FIGURES, "[^/]+[.]pdf|study[.]json"),
]:

    rule:
        name:
            f"publish_{kind}"
        input:
            unpack(STUDY.copy_inputs(folder)),
        output:
            (
                report(
                    f"{folder}/{{file,{names}}}",
                    caption="../report/caption.rst",
                    category=lambda wildcards: STUDY.caption(wildcards)[0],
                    labels={"name": "{file}"},
                )
                if kind in ("page", "png")
                else f"{folder}/{{file,{names}}}"
            ),
        localrule: True
        threads: 0
        params:
            caption=lambda wildcards: STUDY.caption(wildcards)[1],
        run:
            STUDY.copy(input, output)
