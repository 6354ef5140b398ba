"""Files in and out: TOML, tables, UTDF, SUMO, diagrams."""
