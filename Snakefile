include: "workflow/Snakefile"


# An included file cannot set the default target.
rule everything:
    default_target: True
    input:
        INPUTS.of_stage("plot"),
