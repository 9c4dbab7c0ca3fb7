rule fig01_choice_network:
    """Fig. 1: the moves open to the females of each harem, and their probabilities."""
    input:
        choice_network=f"{TABLES}/choice_network.csv",
        receipt=INPUTS.receipt(figure("fig01_choice_network")),
    output:
        figure("fig01_choice_network"),
    log:
        f"{LOGS}/fig01.log",
    localrule: True
    params:
        caption=INPUTS.caption,
    run:
        from harems.figures.network import choice_network

        HAREMS.jobs.draw(choice_network, input, output, log)


rule fig02_steady_state:
    """Fig. 2: the fraction of males with a harem, over time."""
    input:
        example_series=f"{PAPER}/example_series.csv",
        receipt=INPUTS.receipt(figure("fig02_steady_state")),
    output:
        figure("fig02_steady_state"),
    log:
        f"{LOGS}/fig02.log",
    localrule: True
    params:
        caption=INPUTS.caption,
    run:
        from harems.figures.series import steady_state

        HAREMS.jobs.draw(steady_state, input, output, log)


rule fig03_ks_stability:
    """Fig. 3: the distribution of harem sizes at each step, and the K-S distance between steps."""
    input:
        example_series=f"{PAPER}/example_series.csv",
        example_ecdfs=f"{PAPER}/example_ecdfs.csv",
        receipt=INPUTS.receipt(figure("fig03_ks_stability")),
    output:
        figure("fig03_ks_stability"),
    log:
        f"{LOGS}/fig03.log",
    localrule: True
    params:
        caption=INPUTS.caption,
    run:
        from harems.figures.series import ks_stability

        HAREMS.jobs.draw(ks_stability, input, output, log)


rule fig04_harem_fraction:
    """Fig. 4: harem fraction and Global Gini over males and females."""
    input:
        cells=f"{PAPER}/cells.csv",
        receipt=INPUTS.receipt(figure("fig04_harem_fraction")),
    output:
        figure("fig04_harem_fraction"),
    log:
        f"{LOGS}/fig04.log",
    localrule: True
    params:
        caption=INPUTS.caption,
    run:
        from harems.figures.maps import harem_fraction

        HAREMS.jobs.draw(harem_fraction, input, output, log)


rule fig05_group_gini:
    """Fig. 5: Group Gini in the poor and rich homogeneous systems."""
    input:
        cells=f"{PAPER}/cells.csv",
        receipt=INPUTS.receipt(figure("fig05_group_gini")),
    output:
        figure("fig05_group_gini"),
    log:
        f"{LOGS}/fig05.log",
    localrule: True
    params:
        caption=INPUTS.caption,
    run:
        from harems.figures.maps import group_gini

        HAREMS.jobs.draw(group_gini, input, output, log)


rule fig06_pressure:
    """Fig. 6: environmental pressure, and its variation in time."""
    input:
        cells=f"{PAPER}/cells.csv",
        receipt=INPUTS.receipt(figure("fig06_pressure")),
    output:
        figure("fig06_pressure"),
    log:
        f"{LOGS}/fig06.log",
    localrule: True
    params:
        caption=INPUTS.caption,
    run:
        from harems.figures.maps import pressure

        HAREMS.jobs.draw(pressure, input, output, log)


rule fig07_switch_penalty:
    """Fig. 7: the rise in Group Gini under a penalty for changing male (RIGGI)."""
    input:
        riggi=f"{PAPER}/riggi.csv",
        receipt=INPUTS.receipt(figure("fig07_switch_penalty")),
    output:
        figure("fig07_switch_penalty"),
    log:
        f"{LOGS}/fig07.log",
    localrule: True
    params:
        caption=INPUTS.caption,
    run:
        from harems.figures.penalty import switch_penalty

        HAREMS.jobs.draw(switch_penalty, input, output, log)


rule fig08_size_payoff:
    """Fig. 8: the correlation of harem size with payoff."""
    input:
        correlations=f"{PAPER}/correlations.csv",
        receipt=INPUTS.receipt(figure("fig08_size_payoff")),
    output:
        figure("fig08_size_payoff"),
    log:
        f"{LOGS}/fig08.log",
    localrule: True
    params:
        caption=INPUTS.caption,
    run:
        from harems.figures.maps import size_payoff

        HAREMS.jobs.draw(size_payoff, input, output, log)


rule fig09_thresholds:
    """Fig. 9: the bachelors past which one more female pays. Its settings are under mean_field."""
    input:
        mean_field=f"{TABLES}/mean_field.csv",
        receipt=INPUTS.receipt(figure("fig09_thresholds")),
    output:
        figure("fig09_thresholds"),
    log:
        f"{LOGS}/fig09.log",
    localrule: True
    params:
        caption=INPUTS.caption,
    run:
        from harems.figures.thresholds import thresholds

        HAREMS.jobs.draw(thresholds, input, output, log)


rule fig10_threshold_fraction:
    """Fig. 10: the share of harems past that threshold."""
    input:
        cells=f"{PAPER}/cells.csv",
        receipt=INPUTS.receipt(figure("fig10_threshold_fraction")),
    output:
        figure("fig10_threshold_fraction"),
    log:
        f"{LOGS}/fig10.log",
    localrule: True
    params:
        caption=INPUTS.caption,
    run:
        from harems.figures.maps import threshold_fraction

        HAREMS.jobs.draw(threshold_fraction, input, output, log)


rule fig11_quality_payoff:
    """Fig. 11: the correlation of a male's quality with payoff."""
    input:
        correlations=f"{PAPER}/correlations.csv",
        receipt=INPUTS.receipt(figure("fig11_quality_payoff")),
    output:
        figure("fig11_quality_payoff"),
    log:
        f"{LOGS}/fig11.log",
    localrule: True
    params:
        caption=INPUTS.caption,
    run:
        from harems.figures.maps import quality_payoff

        HAREMS.jobs.draw(quality_payoff, input, output, log)


rule fig12_summary:
    """Fig. 12: what goes with what."""
    input:
        relations=f"{PAPER}/relations.csv",
        receipt=INPUTS.receipt(figure("fig12_summary")),
    output:
        figure("fig12_summary"),
    log:
        f"{LOGS}/fig12.log",
    localrule: True
    params:
        caption=INPUTS.caption,
    run:
        from harems.figures.summary import summary

        HAREMS.jobs.draw(summary, input, output, log)


rule animate_herd:
    """The moving picture of one small herd."""
    input:
        example_states=f"{PAPER}/example_states.parquet",
        receipt=INPUTS.receipt([f"{FIGURES}/herd.gif"]),
    output:
        f"{FIGURES}/herd.gif",
    log:
        f"{LOGS}/animate_herd.log",
    localrule: True
    run:
        from harems.pipeline.stages.plot import animate

        HAREMS.jobs.make(animate, input, output, log)


rule plot_figure:
    """Any other function under @declared.figure. Its arguments name the tables that it reads."""
    input:
        unpack(INPUTS.of_figure(figure("{name}"))),
    output:
        figure("{name}"),
    log:
        f"{LOGS}/figures/{{name}}.log",
    wildcard_constraints:
        name=any_name_but(*PAPER_FIGURES),
    localrule: True
    params:
        caption=INPUTS.caption,
    run:
        HAREMS.jobs.draw_declared(wildcards.name, input, output, log)


rule study_page:
    """study.md: what a study with scenarios of its own ran, and what came out."""
    input:
        unpack(INPUTS.of_study_page([f"{RESULTS}/study.md"])),
    output:
        f"{RESULTS}/study.md",
    log:
        f"{LOGS}/study_page.log",
    localrule: True
    params:
        # The page quotes the extensions' docstrings, which are no part of any version.
        docstrings=INPUTS.docstrings,
    run:
        from harems.pipeline.stages.plot import write_study_page

        HAREMS.jobs.make(write_study_page, input, output, log)


rule web_page:
    """A table or a report, as a page of `snakemake --report`."""
    input:
        unpack(INPUTS.of_page([f"{RESULTS}/pages/{{name}}.html"])),
    output:
        in_report(f"{RESULTS}/pages/{{name}}.html", "{name}"),
    log:
        f"{LOGS}/pages/{{name}}.log",
    wildcard_constraints:
        name="[^/]+",
    localrule: True
    params:
        caption=INPUTS.caption,
    run:
        from harems.pipeline.stages.plot import write_page

        HAREMS.jobs.make(write_page, input, output, log)


rule record_study:
    """The settings behind each folder's outputs. Every job that writes there updates them too."""
    input:
        cells=f"{TABLES}/cells.csv",
        receipt=INPUTS.records_receipt,
    output:
        [update(record) for record in LAYOUT.records],
    log:
        f"{LOGS}/record_study.log",
    localrule: True
    run:
        HAREMS.jobs.records.update(output)
