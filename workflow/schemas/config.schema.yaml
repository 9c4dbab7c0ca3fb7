$schema: https://json-schema.org/draft/2020-12/schema
description: >-
  The settings of a study. The defaults are the paper's study: a key that a config leaves out takes
  its default, and the replication report calls a study changed where it differs from them.
type: object
additionalProperties: false

$defs:
  count: {type: integer, minimum: 1, maximum: 10000000}
  amount: {type: number, minimum: 0, maximum: 1.0e+12}
  positive: {type: number, exclusiveMinimum: 0, maximum: 1.0e+12}
  amounts: {type: array, minItems: 1, uniqueItems: true, items: {$ref: "#/$defs/amount"}}
  text: {type: string, minLength: 1}
  choice: {type: string, description: "solitary, printed, worst_male or random."}
  trait:
    description: "A number, a list with one number per male, or {distribution: [a, b]}."
    type: [number, array, object]
  axis:
    description: "A number, a list of numbers, or {from: 5, to: 100, step: 5}."
    type: [integer, array, object]
    minimum: 1
    maximum: 10000000
    minItems: 1
    uniqueItems: true
    items: {$ref: "#/$defs/count"}
    additionalProperties: false
    required: [from, to]
    properties:
      from: {$ref: "#/$defs/count"}
      to: {$ref: "#/$defs/count"}
      step: {$ref: "#/$defs/count"}
  population:
    description: "[males, females]"
    type: array
    minItems: 2
    maxItems: 2
    items: {$ref: "#/$defs/count"}
  populations: {type: array, minItems: 1, uniqueItems: true, items: {$ref: "#/$defs/population"}}
  selection:
    type: [string, array]
    uniqueItems: true
    items: {type: string}

properties:
  seed: {description: The master seed., type: integer, minimum: 0, default: 260222139}
  realizations: {description: Runs per population., $ref: "#/$defs/count", default: 20}
  steps: {description: Measured steps per run., type: integer, minimum: 1, default: 100}
  burn_in: {description: Steps before those., type: integer, minimum: 0, default: 10}
  males:
    description: The grid's numbers of males.
    $ref: "#/$defs/axis"
    default: {from: 5, to: 100, step: 5}
  females:
    description: The grid's numbers of females.
    $ref: "#/$defs/axis"
    default: {from: 5, to: 100, step: 5}
  batch: {description: How many runs share a job., enum: [run, cell, scenario], default: run}
  results_dir: {description: The folder for runs and tables., $ref: "#/$defs/text", default: results}
  figures_dir: {description: The folder for figures., $ref: "#/$defs/text", default: figures}

  parameters:
    description: Shared by every scenario that does not set its own.
    type: object
    additionalProperties: false
    properties:
      H: {description: Cost of the environment., $ref: "#/$defs/amount"}
      beta: {description: Cost per bachelor., $ref: "#/$defs/amount"}
      c: {description: A female's subsistence cost., $ref: "#/$defs/amount"}
      eta: {description: Penalty for changing male., $ref: "#/$defs/amount"}
      choice: {$ref: "#/$defs/choice"}
    default: {H: 5, beta: 1, c: 1, eta: 0, choice: solitary}

  scenarios:
    description: The scenarios to run, by name. A config that has this key runs only those it names.
    type: object
    minProperties: 1
    additionalProperties:
      type: object
      additionalProperties: false
      required: [R]
      properties:
        R: {description: Resources of a territory., $ref: "#/$defs/trait"}
        sigma: {description: Effectiveness of a male; 1 if left out., $ref: "#/$defs/trait"}
        H: {$ref: "#/$defs/amount"}
        beta: {$ref: "#/$defs/amount"}
        c: {$ref: "#/$defs/amount"}
        eta: {$ref: "#/$defs/amount"}
        choice: {$ref: "#/$defs/choice"}
        males: {$ref: "#/$defs/axis"}
        females: {$ref: "#/$defs/axis"}
        populations: {description: Pairs to run in place of a grid., $ref: "#/$defs/populations"}
        realizations: {$ref: "#/$defs/count"}
        steps: {type: integer, minimum: 1}
        burn_in: {type: integer, minimum: 0}
        initial:
          description: single, one_harem, even, random, or a list of each male's females.
          type: [string, array]
          items: {type: integer, minimum: 0}
        sweep:
          description: Lists of values. Each combination becomes a scenario.
          type: object
          minProperties: 1
          additionalProperties: false
          properties:
            H: {$ref: "#/$defs/amounts"}
            beta: {$ref: "#/$defs/amounts"}
            c: {$ref: "#/$defs/amounts"}
            eta: {$ref: "#/$defs/amounts"}
            R: {type: array, minItems: 1, uniqueItems: true, items: {$ref: "#/$defs/trait"}}
            sigma: {type: array, minItems: 1, uniqueItems: true, items: {$ref: "#/$defs/trait"}}
            choice: {type: array, minItems: 1, uniqueItems: true, items: {$ref: "#/$defs/choice"}}
    default:
      poor_homogeneous: {R: 20, sigma: 1}
      rich_homogeneous: {R: 500, sigma: 1}
      poor_heterogeneous: {R: {uniform: [1, 39]}, sigma: {uniform: [0, 1]}}
      rich_heterogeneous: {R: {uniform: [1, 999]}, sigma: {uniform: [0, 1]}}
      poor_heterogeneous_20: {R: {uniform: [1, 20]}, sigma: {uniform: [0, 1]}}
      rich_heterogeneous_500: {R: {uniform: [1, 500]}, sigma: {uniform: [0, 1]}}

  figures:
    description: >-
      The paper's figures to draw, such as [fig04, fig05]. "auto" draws all if the study has the
      paper's six scenarios, and none otherwise.
    $ref: "#/$defs/selection"
    default: auto
  checks:
    description: >-
      The extra experiments to run, each with its supplementary figures: robustness, initial_states,
      heterogeneity, penalty, readings, null_model, convergence. "auto" works as for figures.
    $ref: "#/$defs/selection"
    default: auto

  choice_network:
    description: The state drawn in Fig. 1.
    type: object
    additionalProperties: false
    properties:
      harems:
        description: Females in each harem.
        type: array
        minItems: 1
        maxItems: 4
        items: {$ref: "#/$defs/count"}
      bachelors: {description: Males with no female., $ref: "#/$defs/count"}
      quality: {description: Every male's σR., $ref: "#/$defs/amount"}
    default: {harems: [7, 4, 1], bachelors: 3, quality: 20}

  examples:
    description: The single runs drawn in Figs. 2 and 3.
    type: object
    additionalProperties: false
    properties:
      time_series: {description: Fig. 2., $ref: "#/$defs/populations"}
      ecdf: {description: Fig. 3., $ref: "#/$defs/population"}
    default:
      time_series: [[20, 80], [60, 90], [20, 20], [100, 50], [100, 20]]
      ecdf: [50, 100]

  switch_penalty:
    description: The experiment of Fig. 7. η = 0, its baseline, always runs.
    type: object
    additionalProperties: false
    properties:
      eta: {description: The penalties., $ref: "#/$defs/amounts"}
      sex_ratios: {description: Panel A., $ref: "#/$defs/populations"}
      sizes: {description: Panel B., $ref: "#/$defs/populations"}
    default:
      eta: [0, 2, 4, 6, 8, 10]
      sex_ratios:
        [[10, 90], [20, 80], [35, 65], [50, 50], [60, 40], [65, 35], [70, 30], [80, 20], [90, 10]]
      sizes: [[10, 10], [15, 15], [25, 25], [35, 35], [50, 50], [65, 65], [80, 80], [100, 100]]

  mean_field:
    description: The threshold curves of Fig. 9. Each list varies one of c, β and σ from 1.
    type: object
    additionalProperties: false
    properties:
      R: {description: Resources., $ref: "#/$defs/positive"}
      H: {description: Cost of the environment., $ref: "#/$defs/amount"}
      females: {description: The largest harem drawn., $ref: "#/$defs/count"}
      c: {description: Panel A., type: array, uniqueItems: true, items: {$ref: "#/$defs/positive"}}
      beta: {description: Panel B., type: array, uniqueItems: true, items: {$ref: "#/$defs/positive"}}
      sigma: {description: Panel B., type: array, uniqueItems: true, items: {$ref: "#/$defs/positive"}}
    default: {R: 20, H: 5, females: 20, c: [0.5, 2], beta: [2], sigma: [0.5]}

  robustness:
    description: Values at which the poor homogeneous maps are rerun, one parameter at a time.
    type: object
    additionalProperties: false
    properties:
      H: {description: For the robustness check., $ref: "#/$defs/amounts"}
      beta: {description: For the robustness check., $ref: "#/$defs/amounts"}
      c: {description: For the robustness check., $ref: "#/$defs/amounts"}
      eta: {description: For the penalty check., $ref: "#/$defs/amounts"}
    default: {H: [15, 25, 100], beta: [0.1, 5], c: [0.1, 5], eta: [4, 10]}

  long_runs:
    description: The runs that are followed step by step.
    type: object
    additionalProperties: false
    properties:
      populations:
        description: For the initial_states and convergence checks.
        $ref: "#/$defs/populations"
      factor:
        description: The convergence check runs this many times `steps`.
        type: integer
        minimum: 2
      choice_population: {description: For the harem count under each rule., $ref: "#/$defs/population"}
      choice_steps: {description: Its length., type: integer, minimum: 2}
      choice_realizations: {description: Its runs per rule., $ref: "#/$defs/count"}
    default:
      populations: [[10, 100], [30, 100], [50, 50], [100, 100], [90, 10]]
      factor: 10
      choice_population: [100, 100]
      choice_steps: 10000
      choice_realizations: 5

  appendix:
    description: The synthetic samples of Appendix A.
    type: object
    additionalProperties: false
    properties:
      draws: {description: Group sizes per sample., type: integer, minimum: 2, maximum: 100000}
      repeats: {description: Samples behind the interval., type: integer, minimum: 2, maximum: 100000}
    default: {draws: 1000, repeats: 1000}

  field_data:
    description: Your own records for Appendix A, each either a mean and SD or a file and column.
    type: array
    default: []
    items:
      type: object
      additionalProperties: false
      properties:
        species: {description: A label., $ref: "#/$defs/text"}
        year: {description: A label., $ref: "#/$defs/text"}
        source: {description: A label., $ref: "#/$defs/text"}
        mean: {description: Mean group size., type: number, minimum: 1, maximum: 1.0e+9}
        sd: {description: Its standard deviation., type: number, minimum: 0, maximum: 1.0e+9}
        file: {description: "A CSV, TSV or xlsx file.", $ref: "#/$defs/text"}
        column: {description: Its column of group sizes., $ref: "#/$defs/text"}
        sheet: {description: The sheet of a workbook., $ref: "#/$defs/text"}
        where:
          description: Conditions that a row must meet, such as Especie=G.
          type: [string, array]
          items: {$ref: "#/$defs/text"}
        subtract_male: {description: Take 1 off every size., type: boolean}
