"""Cells that hold dates, however they are written. A date is its days from January 1, 1970."""

import datetime

import polars as pl

from rdcore._errors import InputError, quoted

ORDERS = ("mdy", "dmy")

SPANISH = {"ene": "jan", "abr": "apr", "ago": "aug", "set": "sep", "dic": "dec"}
_MONTH = (
    r"\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|ene|abr|ago|set|dic)"
    r"(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember|ro|rero|zo|o|io|sto|tiembre|ubre|iembre)?\b"
)
_TIME = (
    r"(\d)(?:t|,?\s+(?:at\s+)?|:)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?"
    r"\s*(?:[ap]\.? ?m\.?)?\s*(?:[a-z]{1,4})?\s*(?:[+-]\d\d(?::?\d\d)?)?$"
)
_WEEKDAY = r"^(?:mon|tue|wed|thu|fri|sat|sun|lunes|martes|mi.rcoles|jueves|viernes|s.bado|domingo)[a-z]*\W+"
_NO_DATE = r"^(?:0+(?:-0+-0+)?|9+-9+-9+|9{8}|1-0-(?:19)?00|0-1-1900|00:00(?::00)?)$"
_FIRST_YEAR, _LAST_YEAR = 1902, 2199
_YEARS_AHEAD = 5  # a two-digit year is never further ahead than this
_FAR_OFF = 10 * 365
_ENOUGH = 20  # different dates, to tell a pattern from chance

_TEXT = pl.col("text")


def _century_of(short_years: list[int]) -> dict[str, str]:
    """Each two-digit year in full. They are one run of years, so the century turns at their widest gap."""
    years = sorted(set(short_years))
    gaps = {year: (later - year - 1) % 100 for year, later in zip(years, years[1:] + years[:1], strict=True)}
    last, limit = max(years, key=gaps.__getitem__, default=0), datetime.date.today().year + _YEARS_AHEAD
    latest = limit - (limit - last) % 100
    return {f"{year:02}": str(latest - (last - year) % 100) for year in years}


def readings(values: pl.Series) -> pl.DataFrame:
    """For each value: its day if the month comes first, `mdy`, and if the day does, `dmy`.

    `is_stand_in` marks such as 1/1/1900, and `number` is a bare number, which counts from some day zero.
    """
    text = pl.col("value").str.to_lowercase().str.replace(_TIME, "${1}").str.replace(_WEEKDAY, "")
    text = text.str.replace(r"^((?:18|19|20|99|00)\d\d)(\d\d)(\d\d)(?:t?\d{6}|\.0)?$", "${1}-${2}-${3}")
    text = text.str.replace_all(r"(\d)(?:st|nd|rd|th|º|°)\b|\b(?:de|del|of)\b", "${1}")
    text = text.str.replace(r"^(\d+)([a-z]+)(\d+)$", "${1} ${2} ${3}")
    text = text.str.replace(_MONTH, "${1}").str.replace_many(SPANISH)
    text = text.str.replace_all(r"[-/., ]+", "-").str.strip_chars("-")
    frame = values.to_frame("value").with_columns(text=text)
    short = _TEXT.str.extract(r"^\w{1,3}-\w{1,3}-(\d\d)$")
    years = _century_of(frame.select(short.cast(pl.Int32, strict=False).drop_nulls()).to_series().to_list())
    in_full = _TEXT.str.head(-2) + short.replace_strict(years, default=None, return_dtype=pl.String)
    frame = frame.with_columns(written=_TEXT, text=pl.coalesce(in_full, _TEXT))

    def read(*formats: str) -> pl.Expr:
        has_year = {True: _TEXT.str.contains(r"^\d{4}-"), False: _TEXT.str.contains(r"-\d{4}$")}
        texts = {each: pl.when(has_year[each[1] == "Y"]).then(_TEXT) for each in formats}
        tries = (own.str.to_date(each, strict=False) for each, own in texts.items())
        return pl.coalesce(tries)

    frame = frame.with_columns(sure=read("%Y-%m-%d", "%Y-%b-%d", "%d-%b-%Y", "%b-%d-%Y"))
    mdy, dmy = (pl.coalesce("sure", read(each)) for each in ("%m-%d-%Y", "%d-%m-%Y"))
    frame = frame.with_columns(mdy=mdy, dmy=dmy)
    day = pl.coalesce("mdy", "dmy")
    is_real = day.dt.year().is_between(_FIRST_YEAR, _LAST_YEAR)
    is_round = (day.dt.month() == day.dt.day()) | ((day.dt.month() == 12) & (day.dt.day() >= 30))
    return frame.select(
        "value",
        "written",
        *(pl.when(is_real).then(order).to_physical().alias(order) for order in ORDERS),
        is_stand_in=(~is_real & is_round).fill_null(False) | pl.col("written").str.contains(_NO_DATE),
        number=pl.col("value").str.extract(r"^(-?\d{1,7})(?:[.,]\d+)?$").cast(pl.Int32, strict=False),
    )


def proved_orders(read: pl.DataFrame) -> list[str]:
    """The orders that some date needs."""
    pairs = zip(ORDERS, reversed(ORDERS), strict=True)
    return [own for own, other in pairs if (read[own].is_not_null() & read[other].is_null()).any()]


def ambiguous(read: pl.DataFrame) -> pl.DataFrame:
    return read.filter(pl.col("mdy") != pl.col("dmy"))


def trap_in(read: pl.DataFrame) -> str:
    """Why a column's dates would be misread although each one looks right, or ""."""
    pattern = r"^(?<first>\d{1,4})-(?<middle>\w+)-(?<last>\d{1,4})$"
    parts = read["written"].unique().str.extract_groups(pattern)
    first, middle, last = (pl.col(name).cast(pl.Int32, strict=False) for name in ("first", "middle", "last"))
    dates = parts.struct.unnest().drop_nulls()
    short = dates.filter(pl.col("first").str.len_bytes() == 2, pl.col("last").str.len_bytes() == 2)
    ends_in_days = (last.n_unique() >= _ENOUGH) & last.max().is_between(28, 31)
    if short.select(ends_in_days & (first.n_unique() < 12)).item():
        return "seems to start each date with a two-digit year. Write the years in full, as in 2023-01-05."
    converted, left = dates.filter(first > 999), dates.filter(first < 999, middle.is_not_null())
    if (
        min(len(converted), len(left)) >= _ENOUGH // 2
        and converted.select(last.max() <= 12).item()
        and left.select(pl.max_horizontal(first, middle).min() > 12).item()
    ):
        return (
            "has spreadsheet dates for days up to the 12th and text for the later ones, so a spreadsheet has "
            "probably swapped days and months. Use the original export, without saving it in a spreadsheet."
        )
    if len(proved_orders(read)) > 1:
        return "has the month first in some dates and the day first in others. Write them all the same way."
    return ""


def far_off_days(days: pl.Series) -> list[int]:
    """Among a column's different days, the few that lie over ten years from all the rest."""
    rising = days.drop_nulls().unique().sort()
    starts_a_run = (pl.col("day").diff() > _FAR_OFF).fill_null(True)
    runs = rising.to_frame("day").group_by(starts_a_run.cum_sum().alias("run"))
    listed: list[list[int]] = sorted(runs.agg("day")["day"].to_list(), key=len)
    return [day for run in listed[:-1] if 4 * len(run) <= len(listed[-1]) for day in run]


def day_in(text: str, field: str, order: str = "") -> int:
    """A date that the user typed. `order` is the file's, where it has one."""
    (found,) = readings(pl.Series([text.strip()])).select(ORDERS).rows(named=True)
    days = {found[order]} if order and found[order] is not None else set(found.values()) - {None}
    if len(days) != 1:
        why = "could have the day or the month first" if days else "is not a whole date"
        raise InputError(f"{quoted(text)} {why}. Write it like 2026-09-30.", field=field)
    return int(days.pop())
