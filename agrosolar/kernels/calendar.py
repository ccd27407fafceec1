"""Between days since 1970-01-01 and the Gregorian calendar, in years that start on 1 March."""

from agrosolar.kernels import NO_DAY, Floats, Ints, helper, kernel

FIRST_YEAR, LAST_YEAR = 1600, 2500
_EPOCH = 719468  # days from 0000-03-01 to 1970-01-01


@helper
def _leap(year: int) -> int:
    return 1 if year % 4 == 0 and (year % 100 != 0 or year % 400 == 0) else 0


@helper
def day_number(year: int, month: int, day: int) -> int:
    """Days since 1970-01-01, or NO_DAY for a date that does not exist."""
    if year < FIRST_YEAR or year > LAST_YEAR or month < 1 or month > 12 or day < 1:
        return NO_DAY
    if day > 28 and day > (28 + _leap(year) if month == 2 else 30 + (month + month // 8) % 2):
        return NO_DAY
    year -= month < 3
    before = (153 * (month + 9 if month < 3 else month - 3) + 2) // 5
    return year * 365 + year // 4 - year // 100 + year // 400 + before + day - 1 - _EPOCH


@kernel
def join_dates(out: Ints, year: Floats, month: Floats, day: Floats) -> None:
    """Day numbers from their parts. A part that is NaN or not whole gives NO_DAY."""
    for i in range(out.size):
        whole = year[i] % 1 == 0 and month[i] % 1 == 0 and day[i] % 1 == 0
        out[i] = day_number(int(year[i]), int(month[i]), int(day[i])) if whole else NO_DAY


@kernel
def split_dates(out: Ints, days: Ints) -> None:
    """Fill the four rows of ``out`` with year, month, day of the month and day of the year."""
    year = month = first = length = before = 0
    for i in range(days.size):
        if days[i] == NO_DAY:
            out[0, i] = out[1, i] = out[2, i] = out[3, i] = NO_DAY
            continue
        if not first <= days[i] < first + length:  # divide only when the month changes
            era, of_era = divmod(days[i] + _EPOCH, 146097)
            years = (of_era - of_era // 1460 + of_era // 36524 - of_era // 146096) // 365
            of_year = of_era - (365 * years + years // 4 - years // 100)
            months = (5 * of_year + 2) // 153
            before = (153 * months + 2) // 5
            first = days[i] - (of_year - before)
            month = months + 3 if months < 10 else months - 9
            year = years + era * 400 + (month < 3)
            length = 28 + _leap(year) if month == 2 else 30 + (month + month // 8) % 2
            before += -306 if month < 3 else 59 + _leap(year)
        out[0, i] = year
        out[1, i] = month
        out[2, i] = days[i] - first + 1
        out[3, i] = days[i] - first + 1 + before
