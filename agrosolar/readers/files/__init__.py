"""Stage 1: from the names that a user gives to streams of bytes."""
