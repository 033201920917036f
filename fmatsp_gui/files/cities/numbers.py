"""Numbers as people write them: decimal commas, grouped thousands, degrees and minutes."""

import re
from collections.abc import Sequence

from fmatsp_gui.core.errors import InputError
from fmatsp_gui.core.limits import MAX_MAGNITUDE
from fmatsp_gui.files.cities.options import DECIMALS
from fmatsp_gui.files.cities.results import Ambiguous, Preview, quoted


class Exact(str):
    """A cell that its file stores as a number, so its point is a decimal point in any locale."""


def _spelling(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{3}})+"
    return re.compile(rf"[-+]?(?:(?:{whole})(?:\.|[{mark}][0-9]+)?|[{mark}][0-9]+)(?:[eE][-+]?[0-9]+)?")


_SPELLINGS = {"point": _spelling(".", ","), "comma": _spelling(",", ".")}
_PLAIN = {"point": str.maketrans("", "", ", '"), "comma": str.maketrans(",", ".", ". '")}
_LOOKALIKES = str.maketrans(
    "０１２３４５６７８９．，－＋−–\u00a0\u202f\u2009’′″”º˚", "0123456789.,-+--   ''\"\"°°"
)
_PART = r"[0-9]{1,3}(?:[.,][0-9]+)?"
_ANGLE = re.compile(
    rf"(?:(?P<before>[NSEW]) ?(?=.*°))?(?P<sign>[-+])?(?P<degrees>{_PART}) ?"
    rf"(?:°(?: ?(?P<minutes>{_PART}) ?'(?: ?(?P<seconds>{_PART}) ?(?:\"|''))?)?)? ?(?P<after>[NSEW])?"
)
_MISSING = re.compile(r"[-+]?(?:nan|inf|infinity|∞)|n/a|null|#[A-Z/0]+[!?]|#N/A", re.IGNORECASE)


def is_number(cell: str) -> bool:
    """Also true of a number that went wrong, such as NaN: its row is data, to be refused, not a header."""
    text = _tidy(cell)
    return any(pattern.fullmatch(text) for pattern in (*_SPELLINGS.values(), _ANGLE, _MISSING))


def whole_number(cell: str) -> int | None:
    match = re.fullmatch(r"([0-9]{1,18})(?:\.0*)?", cell)
    return int(match[1]) if match else None


def rough(cell: str) -> float | None:
    """The value if any mark is a decimal mark: good enough to guess what a column holds."""
    angle = _degrees(cell)
    return angle if angle is not None else _read(cell, "comma" if "," in cell else "point")


def compass(cell: str) -> str:
    """The N, S, E or W of an angle; "°" for an angle without one; else nothing."""
    match = _ANGLE.fullmatch(_tidy(cell))
    return (match["before"] or match["after"] or "°" * ("°" in match[0])) if match else ""


def decimal_mark(cells: Sequence[tuple[str, str]], preview: Preview) -> str:
    """Whether 1,234 and 1.234 have a decimal point or comma, judged by the other (place, cell) pairs."""
    proven = set()
    doubtful = []
    for place, cell in cells:
        if not isinstance(cell, Exact) and ("," in cell or "." in cell):
            marks = [mark for mark in DECIMALS if _SPELLINGS[mark].fullmatch(_tidy(cell))]
            if len(marks) == 1:
                proven.add(marks[0])
            elif marks and not cell.endswith("."):
                doubtful.append((place, cell))
    if len(proven) == 1:
        return proven.pop()
    if not doubtful:
        return "point"
    # Three decimals are common. Points pass for thousands only among whole numbers that stop at 999.
    digits = max((len(cell) for _, cell in cells if cell.isdigit()), default=0)
    if not proven and digits != 3 and all("." in cell for _, cell in doubtful):
        return "point"
    place, cell = doubtful[0]
    raise Ambiguous(
        f"{place}: {quoted(cell)} is {_read(cell, 'point'):g} with a decimal point and "
        f"{_read(cell, 'comma'):g} with a decimal comma. Say which with --decimal point or --decimal comma.",
        preview,
        "decimal",
        DECIMALS,
    )


def number(cell: str, place: str, what: str, mark: str = "point", *, strict: bool = False) -> float:
    """A finite number. Unless `strict`, a cell that only makes sense with the other mark may use it."""
    value = _read(cell, mark)
    if value is None and not strict:
        value = _read(cell, "comma" if mark == "point" else "point")
    if value is None:
        spelling = f" with a decimal {mark}" if strict else ""
        fault = f"{quoted(cell)}, which is not a number{spelling}" if cell else "missing"
        raise InputError(f"{place}: {what} is {fault}.")
    if abs(value) > MAX_MAGNITUDE:
        raise InputError(f"{place}: {what} is {quoted(cell)}, beyond the limit of {MAX_MAGNITUDE:g}.")
    return value


def distance(cell: str, place: str, what: str, mark: str = "point", *, strict: bool = False) -> float:
    value = number(cell, place, what, mark, strict=strict)
    if value < 0:
        raise InputError(f"{place}: {what} is {quoted(cell)}; a distance cannot be negative.")
    return value


def angle(cell: str, place: str, what: str) -> float:
    """Decimal degrees. No angle reaches a thousand, so any mark is a decimal mark."""
    value = _degrees(cell)
    return number(cell, place, what) if value is None else value


def _tidy(cell: str) -> str:
    return cell if cell.isascii() else cell.translate(_LOOKALIKES)


def _read(cell: str, mark: str) -> float | None:
    text = _tidy(cell)
    if isinstance(cell, Exact):
        mark = "point"
    return float(text.translate(_PLAIN[mark])) if _SPELLINGS[mark].fullmatch(text) else None


def _degrees(cell: str) -> float | None:
    match = _ANGLE.fullmatch(_tidy(cell))
    if not match:
        return None
    degrees, minutes, seconds = (
        float((match[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    if minutes > 60 or seconds > 60:
        return None
    value = degrees + minutes / 60 + seconds / 3600
    return -value if match["sign"] == "-" or {match["before"], match["after"]} & {"S", "W"} else value
