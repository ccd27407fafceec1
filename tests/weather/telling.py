"""What a user hears of a table."""

import warnings

import agrosolar


def converted(table, **options):
    """The converted table, and its notes but for the count of flags."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", agrosolar.InputWarning)
        found = agrosolar.convert(table, **{"model": "fao56"} | options)
    return found, " ".join(str(warning.message) for warning in caught)


def told(table, **options):
    """The refusal, or else the notes."""
    try:
        return converted(table, **options)[1]
    except agrosolar.InputError as error:
        return str(error)
