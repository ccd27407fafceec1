"""Stage 4: from cells to numbers, and from those to one record for each station."""
