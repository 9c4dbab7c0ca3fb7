# Values printed in González, Abramson & Laguna (arXiv:2602.22139).
# The means and SDs are Appendix A's inputs. All else is only compared with our results.
table1:
  poor_homogeneous: {g_max: 0.289, g_max_sd: 0.003, g_min: 0.016, g_min_sd: 0.007}
  rich_homogeneous: {g_max: 0.321, g_max_sd: 0.006, g_min: 0.013, g_min_sd: 0.007}
  poor_heterogeneous: {g_max: 0.323, g_max_sd: 0.009, g_min: 0.024, g_min_sd: 0.007}
  rich_heterogeneous: {g_max: 0.391, g_max_sd: 0.015, g_min: 0.024, g_min_sd: 0.006}

appendix_a:
  - {species: Vicuña, year: 1978, mean: 7.38, sd: 4.05, source: Puig & Videla (2007), gini: 0.30}
  - {species: Vicuña, year: 1993, mean: 6.19, sd: 2.70, source: Puig & Videla (2007), gini: 0.24}
  - {species: Guanaco, year: 1978, mean: 8.14, sd: 4.26, source: Puig & Videla (2007), gini: 0.29}
  - {species: Guanaco, year: 1993, mean: 8.05, sd: 5.07, source: Puig & Videla (2007), gini: 0.34}
  - {species: Guanaco, year: 2008, mean: 6.10, sd: 2.40, source: Marino & Baldi (2014), gini: 0.22}
  - {species: Guanaco, year: 2011, mean: 7.80, sd: 5.33, source: Marino (2012), gini: 0.38}

field_range: [0.2, 0.4]
