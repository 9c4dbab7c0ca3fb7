FIGURES = {figure.name: figure for figure in STUDY.figures}
PLOTTED = [f"{LAYOUT.figures}/{name}.{suffix}" for name in FIGURES for suffix in ("png", "pdf")]


def figure_tables(wildcards):
    return tables(FIGURES[wildcards.figure].tables)


def figure_category(wildcards):
    if wildcards.figure.startswith("fig"):
        return "2 The paper's figures"
    return (
        "4 Supplementary figures"
        if wildcards.figure.startswith("supp")
        else "5 Field data and own scenarios"
    )


def figure_code(wildcards):
    """A figure is redrawn when its own module, or any that it uses, changes."""
    own = FIGURES[wildcards.figure].drawer.partition(".")[0]
    return digest(
        source_digest(*with_imports("pipeline/plot.py", f"figures/{own}.py")), published()
    )


rule plot_figure:
    """One of the figures listed in harems.study.catalog, or the maps of a user's scenario."""
    input:
        unpack(figure_tables),
    output:
        png=report(
            f"{LAYOUT.figures}/{{figure,[^/]+}}.png",
            caption="../report/caption.rst",
            category=figure_category,
            labels={"figure": "{figure}"},
        ),
        pdf=f"{LAYOUT.figures}/{{figure}}.pdf",
    localrule: True
    params:
        code=figure_code,
        caption=lambda wildcards: caption(wildcards.figure),
    run:
        run_job(
            "plot.plot",
            FIGURES[wildcards.figure],
            figure_tables(wildcards),
            list(map(str, output)),
        )
