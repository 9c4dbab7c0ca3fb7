# The HTML report's caption for each figure and table, as reStructuredText.
fig01_choice_network: >-
  The options of the females of each harem: the payoff Q(F, B + ΔB) of each move, and its
  probability. Bachelors are alike, so they share a node.
fig02_steady_state: >-
  Fraction of males with a harem over time, in one poor homogeneous run for each population.
  Dashed lines are the means over the measured steps.
fig03_ks_stability: >-
  The eCDF of harem sizes at every measured step of one poor homogeneous run. Inset: the K-S
  distance between consecutive steps, against its 5% critical value.
fig04_harem_fraction: Poor homogeneous maps of (A) the fraction of males with a harem and (B) the Global Gini.
fig05_group_gini: Group Gini, which leaves out bachelors, in (A) the poor and (B) the rich homogeneous system.
fig06_pressure: Poor homogeneous maps of (A) environmental pressure per male and (B) its coefficient of variation in time.
fig07_switch_penalty: >-
  RIGGI, the Group Gini at a switch penalty η over that at η = 0, against (A) the sex ratio and
  (B) the population size. Poor homogeneous; bars are 2 SE.
fig08_size_payoff: >-
  Spearman's ρ of harem size with payoff, pooled over a run's steps. Hatched cells do not differ
  from 0 in a t test across realizations.
fig09_thresholds: >-
  The number of bachelors above which one more female raises her group's payoff, (A) for several c
  and (B) for other β and σ. Dashed curves follow the paper's formula for c ≠ 1.
fig10_threshold_fraction: Share of harems for which the bachelors reach the threshold of Fig. 9.
fig11_quality_payoff: >-
  Spearman's ρ of intrinsic quality with payoff in the heterogeneous systems. In homogeneous ones,
  which the paper's caption names, it is undefined.
fig12_summary: >-
  Given, emergent and analytical quantities. Each arrow's sign comes from the relations table, and
  shows an association.
supp01_stress: The poor homogeneous maps at higher environmental costs H.
supp02_beta_and_c: The poor homogeneous maps at other values of β and c.
supp03_initial_states: Poor homogeneous runs from four initial states, from step 0. Bands are 2 SE.
supp04_heterogeneous_maps: The maps of Figs. 4 and 5 for homogeneous and heterogeneous males.
supp05_penalty_maps: The poor homogeneous maps under a switch penalty η.
supp06_riggi_by_scenario: Fig. 7 for each scenario of Table 1. Bars are 2 SE.
supp07_choice_rules: >-
  The number of harems over time under each reading of Eq. 3. Where bachelors tie for the worst
  offer and so get no weight, a lost harem never returns. Bands are 2 SE.
supp08_null_model: >-
  The Group Gini when females choose at random (A). Top row: each scenario's excess over it.
  Bottom row: the standard error of that excess.
supp09_convergence: >-
  Long runs, with the usual measured steps shaded; the bias of those steps against all later ones,
  with 2 SE; and the Monte Carlo error of the maps.
field_against_model: The Group Gini of (A) each field record and (B) each simulated population.
maps: Every main measure of one of your scenarios, over its populations.
sweep: One of your sweeps, averaged over its populations. Bars are 2 SE.

replication: Which of the paper's claims hold, with the readings of Eq. 3, the null model and convergence.
claims: Each claim with its criterion, evidence and verdict.
table1: The highest and lowest cell mean of the Group Gini, with their SDs, beside the paper's.
appendix_a: The Group Gini of field records, beside the closed form and the paper's values.
readings: Table 1 under each choice rule.
riggi: The values of Fig. 7, for every scenario run with a switch penalty.
null_excess: Each cell's Group Gini less that of random choice, with its standard error.
null_summary: That excess over each map, and at its peak.
convergence: The usual window of steps against the later steps of long runs.
monte_carlo: Standard errors of the Group Gini maps, and their maxima read from held-out seeds.
correlations: The values and p values of Figs. 8 and 11.
relations: The arrows of Fig. 12, and the result behind each.
choice_network: The values of Fig. 1.
mean_field: The curves of Fig. 9, as derived, as printed and as found numerically.
example_series: The runs of Figs. 2 and 3, step by step.
example_ecdfs: The curves of Fig. 3.
sweeps: The members of your sweeps, averaged over their populations.
