"""A file for each format; where the output goes, and how it safely replaces what was there."""
