"""Self-contained HTML pages: one of the weather, and one of the models' scores.

``markup`` and ``drawing`` are the parts of both. ``verdict``, ``readings`` and ``ranking`` hold
words and no plots, so they can be imported without Matplotlib.
"""
