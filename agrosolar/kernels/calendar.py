"""Between days since 1970-01-01 and the Gregorian calendar.

The arithmetic is in years that start on 1 March. The leap day is then the last of its year, and
the lengths of the months before it repeat every five months, or 153 days.
"""

from agrosolar.kernels import NO_DAY, Floats, Ints, helper, kernel

FIRST_YEAR = 1600
LAST_YEAR = 2500
_EPOCH = 719468  # days from 0000-03-01 to 1970-01-01
_ERA = 146097  # days in 400 years, after which the calendar repeats


@helper
def _leap_days(year: int) -> int:
    return 1 if year % 4 == 0 and (year % 100 != 0 or year % 400 == 0) else 0


@helper
def _month_length(year: int, month: int) -> int:
    if month == 2:
        return 28 + _leap_days(year)
    return 30 + (month + month // 8) % 2  # odd months are long, and even ones from August


@helper
def _days_before(months_since_march: int) -> int:
    return (153 * months_since_march + 2) // 5


@helper
def day_number(year: int, month: int, day: int) -> int:
    """Days since 1970-01-01, or NO_DAY for a date that does not exist."""
    if year < FIRST_YEAR or year > LAST_YEAR or month < 1 or month > 12 or day < 1:
        return NO_DAY
    if day > 28 and day > _month_length(year, month):
        return NO_DAY
    if month < 3:
        year -= 1
        month += 12
    leap_days = year // 4 - year // 100 + year // 400
    return year * 365 + leap_days + _days_before(month - 3) + day - 1 - _EPOCH


@kernel
def join_dates(out: Ints, year: Floats, month: Floats, day: Floats) -> None:
    """Day numbers from their parts. A part that is NaN or not whole gives NO_DAY."""
    for i in range(out.size):
        if year[i] % 1 == 0 and month[i] % 1 == 0 and day[i] % 1 == 0:
            out[i] = day_number(int(year[i]), int(month[i]), int(day[i]))
        else:
            out[i] = NO_DAY


@helper
def _month_of(day: int) -> tuple[int, int, int, int]:
    """A day's year and month, the month's first day, and the days of the year before that."""
    era, day_of_era = divmod(day + _EPOCH, _ERA)
    leap_days = day_of_era // 1460 - day_of_era // 36524 + day_of_era // (_ERA - 1)
    years = (day_of_era - leap_days) // 365
    since_march = day_of_era - (365 * years + years // 4 - years // 100)
    months = (5 * since_march + 2) // 153
    before = _days_before(months)
    first = day - (since_march - before)
    year = era * 400 + years
    if months >= 10:  # January and February, which begin 306 days after 1 March
        return year + 1, months - 9, first, before - 306
    return year, months + 3, first, before + 59 + _leap_days(year)


@kernel
def split_dates(out: Ints, days: Ints) -> None:
    """Fill the four rows of ``out`` with year, month, day of the month and day of the year."""
    year = month = first = length = before = 0
    for i in range(days.size):
        if days[i] == NO_DAY:
            out[0, i] = out[1, i] = out[2, i] = out[3, i] = NO_DAY
            continue
        if not first <= days[i] < first + length:  # divide only when the month changes
            year, month, first, before = _month_of(days[i])
            length = _month_length(year, month)
        out[0, i] = year
        out[1, i] = month
        out[2, i] = days[i] - first + 1
        out[3, i] = days[i] - first + 1 + before
