"""The table of one station: variables and units, quality checks, gaps."""
