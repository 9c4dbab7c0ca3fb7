"""The claims whose criteria we wrote with their outcome known. claims.csv and the report say so."""

OUTCOME_KNOWN = {
    # Table 1 and Eq. 3.
    *("table1_values", "richness_raises_maximum", "heterogeneity_raises_maximum"),
    *("harems_persist", "eq3_as_printed", "eq3_zero_for_worst"),
    # The cost of moving, and how far the maps move.
    *("riggi_needs_large_penalty", "riggi_sex_ratio", "riggi_linear_in_sex_ratio"),
    *("riggi_size", "riggi_size_curved", "riggi_poor_homogeneous"),
    *("penalty_keeps_maps", "heterogeneous_maps", "heterogeneous_group_gini"),
    # Who gains from a large harem.
    *("size_payoff_follows_harems", "border_steepens", "beta_and_c_correlation"),
    *("quality_replaces_size", "quality_outweighs_size"),
    *("size_payoff_rich_heterogeneous_by_step", "correlations_significant_by_step"),
    # The abstract and the discussion.
    *("choice_shapes_structure", "choice_shapes_fitness", "non_additive"),
    *("pressure_mechanism", "density_insensitive", "no_upper_limit"),
    *("harassment_changes_gain", "harassment_notable", "harassment_detectable"),
    *("sizes_keep_changing", "moves_lower_payoff"),
    # Wild herds.
    *("field_at_its_group_size", "field_beyond_chance"),
}
