"""What measured radiation adds to the models. ``selection`` decides what a station gets.

- ``auto``: ``corrector`` runs the steps. ``local`` fits a ``correction``, with the terms of
  ``design``.
- The named forms: ``fitter`` fits the ``forms`` by ``regression``.
- A calibration: ``fit`` makes a ``station``, ``file`` and ``entries`` store it, and ``lending``
  finds the one that serves a site.
- ``neighbours`` weighs what the ``network`` measured, by the distances of ``places``.
- ``uncertainty`` gives the intervals, and ``evaluation`` ranks models by their ``scores``.
- ``sample`` says which rows count as measurements in all of these.
"""
