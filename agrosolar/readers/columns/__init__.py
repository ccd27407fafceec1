"""Stage 3: what each column means, and how its cells are read.

Once for each table, ``plan`` asks in this order:

- ``matching``: which column has which role?
- ``dating`` and ``clock``: how are the rows dated?
- ``elements``: where no heading says so, which variable is a value?
- ``units``, ``coordinates`` and ``title``: in what units, and where?

Then ``days``, ``values`` and ``texts`` read each piece of the table by that plan.
``headings``, ``dates``, ``numbers`` and ``angles`` each understand one text.
"""
