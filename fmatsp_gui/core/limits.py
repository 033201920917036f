"""The stated limits on input."""

from fmatsp_gui.core.errors import InputError

MIN_CITIES = 3
MAX_CITIES = 200  # below 256, so that a city fits one byte
MAX_FILE_BYTES = 20_000_000
MAX_EVALUATIONS = 1_000_000
MAX_MAGNITUDE = 1e100  # squares of lengths must stay finite


def check_city_count(count: int) -> None:
    if count < MIN_CITIES:
        raise InputError(f"A route needs at least {MIN_CITIES} cities; found {count}.")
    if count > MAX_CITIES:
        raise InputError(f"The limit is {MAX_CITIES} cities; found {count}.")
