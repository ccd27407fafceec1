"""From files to one record for each station. ``archive`` leads the data through these, in order:

files/     find, unpack and decode
tables/    text, sheets, Parquet and DataFrames to headings and cells
columns/   what each column means, and how its cells are read
stations/  cells to numbers, and numbers to one record for each station

sources/ declares what is peculiar to each weather service's files.
"""
