rule plot_figure:
    """A function under @figure in harems/figures."""
    input:
        unpack(STUDY.inputs(STUDY.making)),
    output:
        multiext(f"{MADE}/{{name,[^/]+}}", ".png", ".pdf"),
    localrule: True
    run:
        STUDY.run(STUDY.making(wildcards), input, output)
