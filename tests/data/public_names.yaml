# Released names, which tests/workflow/test_public_names.py holds. Add to them; never take one out.

functions:
  harems.Parameters: >-
    H=5.0 beta=1.0 c=1.0 eta=0.0 choice='solitary' schedule='simultaneous' payoff='eq2'
    eta_on='males' own=()
  harems.chance: sizes *seed=0 *young=None
  harems.choice_probabilities: sizes quality origin p
  harems.compare: sizes males scenarios=None *runs=None *seed=None *young=None *seen=1.0
  harems.explore: name='explore' *seed=None **keys
  harems.gini: values
  harems.gini_difference: sizes reference
  harems.predict: quality females p
  harems.simulate: quality females steps p seed initial=None
  harems.field.census.read_censuses: >-
    path column=None *group=None *group_per_column=False *weight=None *unique=None *where=()
    *by=None *sheet=None *no_header=False *encoding=None *dates=None *subtract_male=False
    *fill_down=False *exclude=None
  harems.model.run.realize: recipe males females seed
  harems.study.scenarios.configured_scenarios: settings
  harems.study.settings.paper_settings: ""
  harems.figures.maps.group_gini: cells
  harems.figures.user_scenarios.sweep: sweeps study subject effects=None
  harems.figures.style.house_style: ""
  harems.figures.style.save: figure paths
  harems.storage.tables.read_table: path
  harems.storage.run_files.read_runs: path
  harems.declared.figure: name caption inputs=() scenarios=() runs=None subjects=None
  harems.declared.table: caption inputs=() *typeset=None *suffix='csv'
  harems.analysis.claims.base.claim: statement criterion needs kind='independent' **limits
  harems.analysis.claims.base.by_parts: parts
  harems.study.experiments.experiment: scenarios *also=() *is_check=True
  harems.study.variants.variant: base experiment suffix *for_rivals=False **parameters
  harems.figures.heatmap.around_zero: values
  harems.analysis.common.map_of: cells scenario
  harems.figures.heatmap.colour_bar: figure image axes label location='bottom'
  harems.figures.heatmap.from_zero: values
  harems.figures.heatmap.heatmap: ax cells value limits colours='viridis' hatched=None
  harems.figures.style.panels: width height rows=1 columns=1 **options

classes:
  harems.Parameters: H beta c choice eta eta_alone eta_on in_use own parts payoff schedule
  harems.field.census.Census: group_is largest_group mixed_places rows_used sizes skipped subset
  harems.field.chance.Chance: >-
    chance_gini chance_high chance_low chance_p chance_p_even chance_p_if_young gini
  harems.field.comparison.Comparison: sizes summary verdict
  harems.field.difference.Difference: difference high low p
  harems.model.prediction.Prediction: group_gini harem_fraction size_shares
  harems.model.run.Run: females initial males quality seed states stayed
  harems.model.step.View: alone offers origin quality sizes

others: >-
  harems.InputError harems.InputWarning harems.__version__ harems.measure harems.payoff harems.rule
  harems.declared.CELLS harems.figures.style.COLUMN harems.study.catalog.POOR
  harems.analysis.claims.base.Finding harems.analysis.claims.base.Limits
  harems.analysis.claims.base.Results harems.figures.style.DIVERGING harems.study.experiments.Bases
  harems.study.experiments.Settings harems.study.scenarios.Scenario

flags:
  init: >-

  simulate: >-
    --H --R --animate --beta --burn-in --c --choice --configfile --eta --eta-on --extension
    --females --initial --json --males --payoff --plot --schedule --seed --sigma --steps
  gini: >-
    --against --by --column --dates --encoding --exclude --fill-down --group --group-per-column
    --json --no-header --plot --seed --sheet --subtract-male --unique --weight --where --young
  compare: >-
    --by --column --configfile --dates --encoding --exclude --fill-down --group --group-per-column
    --json --males --no-header --no-plot --plot --runs --scenario --seed --seen --sheet
    --subtract-male --unique --weight --where --young
  seeds: --configfile --cores --more

json:
  simulate --males 2 --females 3: >-
    H R beta burn_in c changing_male choice eta eta_on females global_gini group_gini
    group_gini_drift harem_fraction harem_fraction_drift harem_fraction_fluctuation initial
    ks_distance ks_exceeded males mean_payoff payoff payoff_spread positive_bachelor_fraction
    pressure pressure_cv quality_payoff_significant rho_quality_payoff rho_size_payoff schedule seed
    sigma size_autocorrelation size_payoff_significant steps threshold_fraction
  gini c.csv --column n: >-
    assumes chance_gini chance_high chance_low chance_p chance_p_even chance_p_if_young ci_high
    ci_low gini group_is groups largest_group largest_size mean rows_used sd skipped verdict young
  gini c.csv --column n --by n --against 2: >-
    assumes by chance_gini chance_high chance_low chance_p chance_p_even chance_p_if_young ci_high
    ci_low difference difference_high difference_low difference_p gini group_is groups largest_group
    largest_size mean rows_used sd skipped subset value verdict young
  compare c.csv --column n --males 3 --runs 2 --no-plot: >-
    assumes choice closest description distance females fit_p fits gini_high gini_low gini_median
    group_is groups_high groups_low groups_median groups_position largest_group largest_size males
    observed_gini observed_groups percentile position rows_used runs scenario seen share_of_range
    skipped states verdict young

config:
  Config: >-
    appendix batch burn_in checks choice_network examples explanations extensions females field_data
    figures figures_dir long_runs males mean_field parameters realizations results_dir robustness
    scenarios seed steps switch_penalty
  Appendix: draws repeats
  ChoiceNetwork: bachelors harems quality
  Examples: ecdf herd time_series
  Explanations: densities density_realizations eta eta_populations sobol_doublings
  FieldRecord: >-
    by column dates encoding exclude file fill_down group group_per_column mean no_header sd sheet
    source species subtract_male unique weight where year
  LongRuns: choice_population choice_realizations choice_steps factor populations
  MeanField: H R beta c females sigma
  Parameters: H beta c choice eta eta_on payoff schedule
  Range: from step to
  Robustness: H beta c eta eta_all
  ScenarioKeys: >-
    H R batch beta burn_in c choice eta eta_on females initial males payoff populations realizations
    schedule sigma steps sweep
  Sweep: H R beta c choice eta eta_on females males payoff populations schedule sigma
  SwitchPenalty: eta eta_all realizations realizations_all sex_ratios sizes

rules: >-
  aggregate all analyze analyze_table animate_herd appendix_a collect_paper_tables collect_tables
  everything fig01_choice_network fig02_steady_state fig03_ks_stability fig04_harem_fraction
  fig05_group_gini fig06_pressure fig07_switch_penalty fig08_size_payoff fig09_thresholds
  fig10_threshold_fraction fig11_quality_payoff fig12_summary list_runs measure_runs paper
  paper_riggi_all plot plot_figure prune record_study replication_report simulate simulate_runs
  study study_page table1 web_page write_document

files: >-
  appendix_a.md appendix_a.tex field_against_model.pdf field_against_model.png
  fig01_choice_network.pdf fig01_choice_network.png fig02_steady_state.pdf fig02_steady_state.png
  fig03_ks_stability.pdf fig03_ks_stability.png fig04_harem_fraction.pdf fig04_harem_fraction.png
  fig05_group_gini.pdf fig05_group_gini.png fig06_pressure.pdf fig06_pressure.png
  fig07_switch_penalty.pdf fig07_switch_penalty.png fig08_size_payoff.pdf fig08_size_payoff.png
  fig09_thresholds.pdf fig09_thresholds.png fig10_threshold_fraction.pdf
  fig10_threshold_fraction.png fig11_quality_payoff.pdf fig11_quality_payoff.png fig12_summary.pdf
  fig12_summary.png herd.gif provenance.json replication.md study.json supp01_stress.pdf
  supp01_stress.png supp02_beta_and_c.pdf supp02_beta_and_c.png supp03_initial_states.pdf
  supp03_initial_states.png supp04_heterogeneous_maps.pdf supp04_heterogeneous_maps.png
  supp05_penalty_maps.pdf supp05_penalty_maps.png supp06_riggi_by_scenario.pdf
  supp06_riggi_by_scenario.png supp07_choice_rules.pdf supp07_choice_rules.png supp08_null_model.pdf
  supp08_null_model.png supp09_convergence.pdf supp09_convergence.png
  supp10_richness_and_schedule.pdf supp10_richness_and_schedule.png supp11_theory_and_chance.pdf
  supp11_theory_and_chance.png supp12_gini_and_group_size.pdf supp12_gini_and_group_size.png
  supp13_sensitivity.pdf supp13_sensitivity.png supp14_penalty_collapse.pdf
  supp14_penalty_collapse.png supp15_caption_bounds.pdf supp15_caption_bounds.png
  supp16_findings.pdf supp16_findings.png supplement.md table1.md table1.tex

columns:
  appendix_a.csv: >-
    species year mean sd source gini ci_low ci_high closed_form paper_gini whole_gini whole_ci_low
    whole_ci_high method groups skipped format_version
  cells.csv: >-
    scenario males females base experiment H beta c eta choice schedule payoff eta_on R sigma
    initial burn_in steps realizations harem_fraction harem_fraction_sd global_gini global_gini_sd
    group_gini group_gini_sd pressure pressure_sd pressure_cv pressure_cv_sd pressure_cv_n ks_distance
    ks_distance_sd ks_exceeded ks_exceeded_sd rho_size_payoff rho_size_payoff_sd rho_size_payoff_n
    rho_quality_payoff rho_quality_payoff_sd rho_quality_payoff_n threshold_fraction
    threshold_fraction_sd positive_bachelor_fraction positive_bachelor_fraction_sd positive_bachelor_fraction_n mean_payoff
    mean_payoff_sd payoff_spread payoff_spread_sd size_payoff_significant size_payoff_significant_sd size_payoff_significant_n
    quality_payoff_significant quality_payoff_significant_sd quality_payoff_significant_n harem_fraction_fluctuation
    harem_fraction_fluctuation_sd harem_fraction_drift harem_fraction_drift_sd group_gini_drift
    group_gini_drift_sd size_autocorrelation size_autocorrelation_sd size_autocorrelation_n format_version
  cells.parquet: >-
    scenario males females base experiment H beta c eta choice schedule payoff eta_on R sigma
    initial burn_in steps realizations harem_fraction harem_fraction_sd global_gini global_gini_sd
    group_gini group_gini_sd pressure pressure_sd pressure_cv pressure_cv_sd pressure_cv_n ks_distance
    ks_distance_sd ks_exceeded ks_exceeded_sd rho_size_payoff rho_size_payoff_sd rho_size_payoff_n
    rho_quality_payoff rho_quality_payoff_sd rho_quality_payoff_n threshold_fraction
    threshold_fraction_sd positive_bachelor_fraction positive_bachelor_fraction_sd positive_bachelor_fraction_n mean_payoff
    mean_payoff_sd payoff_spread payoff_spread_sd size_payoff_significant size_payoff_significant_sd size_payoff_significant_n
    quality_payoff_significant quality_payoff_significant_sd quality_payoff_significant_n harem_fraction_fluctuation
    harem_fraction_fluctuation_sd harem_fraction_drift harem_fraction_drift_sd group_gini_drift
    group_gini_drift_sd size_autocorrelation size_autocorrelation_sd size_autocorrelation_n
  chance_curve.csv: females_per_male mean_size group_gini gini_with_young format_version
  choice_network.csv: >-
    origin target target_size target_males new_size bachelor_change payoff probability alone
    format_version
  claims.csv: id claim criterion evidence verdict kind miss outcome_known format_version
  convergence.csv: >-
    scenario males females eta measure standard late bias bias_se settled_at burn_in steps
    format_version
  correlations.csv: >-
    scenario males females R sigma pair rho rho_sd runs p_value significant steps_significant
    threshold_fraction format_version
  ecdfs.parquet: scenario males females seed step size share
  effects.csv: >-
    base scenario reference parameter males females measure reference_mean effect effect_se
    effect_low effect_high degrees_of_freedom settled reference_males reference_females
    format_version
  example_ecdfs.csv: scenario males females seed step size share format_version
  example_series.csv: >-
    scenario males females seed step harems harem_fraction global_gini group_gini ks_distance
    ks_critical measured figure mean_harem_fraction format_version
  example_states.parquet: scenario males females seed step quality size
  field_and_chance.csv: >-
    species year source mean gini chance_gini in_paper excess chance_gini_with_young format_version
  field_matches.csv: >-
    counting species year mean sd gini chance_high model_low model_high model_matches random_low
    random_high random_matches matching_scenarios bachelor_share format_version
  group_sizes.csv: scenario males females group_gini mean_size bachelor_share format_version
  interactions.csv: >-
    model output factor first_order first_order_low first_order_high total total_low total_high
    interaction interaction_low interaction_high format_version
  long_runs.csv: choice males females steps first_harems last_harems mean_harems format_version
  mean_field.csv: >-
    varied value quality H females threshold printed_threshold numerical_threshold bachelor_slope
    numerical_bachelor_slope female_slope_without_bachelors format_version
  mean_series.parquet: >-
    scenario males females step harems harems_se harem_fraction harem_fraction_se group_gini
    group_gini_se base experiment choice eta initial burn_in steps
  monte_carlo.csv: >-
    scenario realizations median_se largest_se g_max g_max_se held_out_g_max format_version
  moves.csv: males females changing_male format_version
  null_excess.csv: >-
    scenario males females group_gini group_gini_se null_gini null_gini_se excess excess_se distinct
    format_version
  null_summary.csv: >-
    scenario map_correlation mean_gini mean_excess mean_excess_se share_above share_below peak_gini
    null_at_peak peak_excess peak_excess_se null_peak format_version
  other_readings.csv: reading model id evidence verdict format_version
  predictions.csv: >-
    scenario males females harem_fraction group_gini predicted_harem_fraction predicted_group_gini
    large format_version
  readings.csv: >-
    choice scenario g_max g_max_sd g_min g_min_sd g_max_males g_max_females g_min_males
    g_min_females paper_g_max paper_g_max_sd paper_g_min paper_g_min_sd R sigma format_version
  relations.csv: cause effect strength sign method format_version
  riggi.csv: >-
    base panel males females sex_ratio size eta group_gini riggi riggi_se below_collapse
    format_version
  riggi_all.csv: >-
    base panel males females sex_ratio size eta group_gini riggi riggi_se format_version
  rivals.csv: rival id evidence verdict control format_version
  runs.parquet: >-
    scenario males females seed base experiment H beta c eta choice schedule payoff eta_on R sigma
    initial burn_in steps harem_fraction global_gini group_gini pressure pressure_cv ks_distance
    ks_exceeded rho_size_payoff rho_quality_payoff threshold_fraction positive_bachelor_fraction
    mean_payoff payoff_spread size_payoff_significant quality_payoff_significant
    harem_fraction_fluctuation harem_fraction_drift group_gini_drift size_autocorrelation
  schedules.csv: >-
    model base scenario males females group_gini size_autocorrelation mean_payoff group_gini_se
    lowest_autocorrelation format_version
  sensitivity.csv: >-
    model output factor first_order first_order_low first_order_high total total_low total_high
    interaction interaction_low interaction_high format_version
  series.parquet: >-
    scenario males females seed step harems harem_fraction global_gini group_gini ks_distance
    ks_critical
  single_choices.csv: choice quality size probability worst_offer worst_probability format_version
  sobol_runs.parquet: >-
    model design males females R spread H beta c noise harem_fraction global_gini group_gini
    pressure pressure_cv ks_distance ks_exceeded rho_size_payoff rho_quality_payoff
    threshold_fraction positive_bachelor_fraction mean_payoff payoff_spread size_payoff_significant
    quality_payoff_significant harem_fraction_fluctuation harem_fraction_drift group_gini_drift
    size_autocorrelation
  sweeps.csv: >-
    base scenario parameter level variant populations harem_fraction harem_fraction_se global_gini
    global_gini_se group_gini group_gini_se mean_payoff mean_payoff_se format_version
  table1.csv: >-
    scenario g_max g_max_sd g_min g_min_sd g_max_males g_max_females g_min_males g_min_females
    paper_g_max paper_g_max_sd paper_g_min paper_g_min_sd R sigma format_version
