"""Stage 3: what each column means, and how its cells are read."""
