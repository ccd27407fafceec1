"""Local coefficients: fitted, chosen, scored, stored and lent."""
