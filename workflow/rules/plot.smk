rule fig01_choice_network:
    """Fig. 1: the moves open to the females of each harem, and their probabilities."""
    input:
        choice_network=f"{TABLES}/choice_network.csv",
        receipt=receipt(figure("fig01_choice_network")),
    output:
        figure("fig01_choice_network"),
    log:
        f"{LOGS}/fig01.log",
    localrule: True
    params:
        caption=caption,
    run:
        draw("network.choice_network", input, output, log)


rule fig02_steady_state:
    """Fig. 2: the fraction of males with a harem, over time."""
    input:
        example_series=f"{PAPER}/example_series.csv",
        receipt=receipt(figure("fig02_steady_state")),
    output:
        figure("fig02_steady_state"),
    log:
        f"{LOGS}/fig02.log",
    localrule: True
    params:
        caption=caption,
    run:
        draw("series.steady_state", input, output, log)


rule fig03_ks_stability:
    """Fig. 3: the distribution of harem sizes at each step, and the K-S distance between steps."""
    input:
        example_series=f"{PAPER}/example_series.csv",
        example_ecdfs=f"{PAPER}/example_ecdfs.csv",
        receipt=receipt(figure("fig03_ks_stability")),
    output:
        figure("fig03_ks_stability"),
    log:
        f"{LOGS}/fig03.log",
    localrule: True
    params:
        caption=caption,
    run:
        draw("series.ks_stability", input, output, log)


rule fig04_harem_fraction:
    """Fig. 4: harem fraction and Global Gini over males and females."""
    input:
        cells=f"{PAPER}/cells.parquet",
        receipt=receipt(figure("fig04_harem_fraction")),
    output:
        figure("fig04_harem_fraction"),
    log:
        f"{LOGS}/fig04.log",
    localrule: True
    params:
        caption=caption,
    run:
        draw("maps.harem_fraction", input, output, log)


rule fig05_group_gini:
    """Fig. 5: Group Gini in the poor and rich homogeneous systems."""
    input:
        cells=f"{PAPER}/cells.parquet",
        receipt=receipt(figure("fig05_group_gini")),
    output:
        figure("fig05_group_gini"),
    log:
        f"{LOGS}/fig05.log",
    localrule: True
    params:
        caption=caption,
    run:
        draw("maps.group_gini", input, output, log)


rule fig06_pressure:
    """Fig. 6: environmental pressure, and its variation in time."""
    input:
        cells=f"{PAPER}/cells.parquet",
        receipt=receipt(figure("fig06_pressure")),
    output:
        figure("fig06_pressure"),
    log:
        f"{LOGS}/fig06.log",
    localrule: True
    params:
        caption=caption,
    run:
        draw("maps.pressure", input, output, log)


rule fig07_switch_penalty:
    """Fig. 7: the rise in Group Gini under a penalty for changing male (RIGGI)."""
    input:
        riggi=f"{PAPER}/riggi.csv",
        receipt=receipt(figure("fig07_switch_penalty")),
    output:
        figure("fig07_switch_penalty"),
    log:
        f"{LOGS}/fig07.log",
    localrule: True
    params:
        caption=caption,
    run:
        draw("penalty.switch_penalty", input, output, log)


rule fig08_size_payoff:
    """Fig. 8: the correlation of harem size with payoff."""
    input:
        correlations=f"{PAPER}/correlations.csv",
        receipt=receipt(figure("fig08_size_payoff")),
    output:
        figure("fig08_size_payoff"),
    log:
        f"{LOGS}/fig08.log",
    localrule: True
    params:
        caption=caption,
    run:
        draw("maps.size_payoff", input, output, log)


rule fig09_thresholds:
    """Fig. 9: the number of bachelors past which one more female pays."""
    input:
        mean_field=f"{TABLES}/mean_field.csv",
        receipt=receipt(figure("fig09_thresholds")),
    output:
        figure("fig09_thresholds"),
    log:
        f"{LOGS}/fig09.log",
    localrule: True
    params:
        caption=caption,
    run:
        draw("thresholds.thresholds", input, output, log)


rule fig10_threshold_fraction:
    """Fig. 10: the share of harems past that threshold."""
    input:
        cells=f"{PAPER}/cells.parquet",
        receipt=receipt(figure("fig10_threshold_fraction")),
    output:
        figure("fig10_threshold_fraction"),
    log:
        f"{LOGS}/fig10.log",
    localrule: True
    params:
        caption=caption,
    run:
        draw("maps.threshold_fraction", input, output, log)


rule fig11_quality_payoff:
    """Fig. 11: the correlation of a male's quality with payoff."""
    input:
        correlations=f"{PAPER}/correlations.csv",
        receipt=receipt(figure("fig11_quality_payoff")),
    output:
        figure("fig11_quality_payoff"),
    log:
        f"{LOGS}/fig11.log",
    localrule: True
    params:
        caption=caption,
    run:
        draw("maps.quality_payoff", input, output, log)


rule fig12_summary:
    """Fig. 12: what goes with what."""
    input:
        relations=f"{PAPER}/relations.csv",
        receipt=receipt(figure("fig12_summary")),
    output:
        figure("fig12_summary"),
    log:
        f"{LOGS}/fig12.log",
    localrule: True
    params:
        caption=caption,
    run:
        draw("summary.summary", input, output, log)


rule animate_herd:
    """The moving picture of one small herd."""
    input:
        example_states=f"{PAPER}/example_states.parquet",
        receipt=receipt([f"{FIGURES}/herd.gif"]),
    output:
        f"{FIGURES}/herd.gif",
    log:
        f"{LOGS}/animate_herd.log",
    localrule: True
    run:
        WIRING.make("plot.animate", input, output, log, STUDY)


rule plot_figure:
    """Any other function under @figure: our supplements, and the maps of your own scenarios."""
    input:
        inputs_of(declared_figure),
        receipt=receipt(figure("{name}")),
    output:
        figure("{name}"),
    log:
        f"{LOGS}/figures/{{name}}.log",
    wildcard_constraints:
        name=any_name_but(*PAPER_FIGURES),
    localrule: True
    params:
        caption=caption,
    run:
        drawing = declared_figure(wildcards)
        draw(name_of(drawing.entry), input, output, log, drawing.subject)


rule web_page:
    """A table or a report, as a page of `snakemake --report`."""
    input:
        unpack(WIRING.inputs(lambda wildcards: WIRING.products.page_inputs(wildcards.name))),
        receipt=receipt([f"{RESULTS}/pages/{{name}}.html"]),
    output:
        in_report(f"{RESULTS}/pages/{{name}}.html", "{name}"),
    log:
        f"{LOGS}/pages/{{name}}.log",
    localrule: True
    params:
        caption=caption,
    run:
        WIRING.make("plot.web_page", input, output, log)


rule record_study:
    """Says beside the figures whose they are."""
    input:
        record=f"{TABLES}/provenance.json",
        receipt=receipt([f"{FIGURES}/study.json"]),
    output:
        f"{FIGURES}/study.json",
    log:
        f"{LOGS}/record_study.log",
    localrule: True
    run:
        WIRING.make("plot.copy", input, output, log)
