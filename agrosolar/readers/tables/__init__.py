"""Stage 2: from any kind of file to headings and cells."""
