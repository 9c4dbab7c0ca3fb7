include: "workflow/Snakefile"


# An included file cannot set the default target.
rule everything:
    """The default target, which is the same as `all`."""
    default_target: True
    input:
        INPUTS.of_stage("plot"),
