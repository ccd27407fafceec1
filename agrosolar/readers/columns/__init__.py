"""Stage 3: what each column means, and how its cells are read.

``plan`` decides once for each table, by way of ``matching`` (which column has which role),
``dating`` (how the rows are dated) and ``units``. Then ``days``, ``values`` and ``texts`` read
each piece of the table by that plan. The other modules understand one heading or one cell.
"""
