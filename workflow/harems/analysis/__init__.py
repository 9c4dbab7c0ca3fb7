"""From the aggregated tables to the tables that are published, judged or drawn."""
