"""The built-in labelings."""

from fmatsp_gui.core.labelings.base import Labeling
from fmatsp_gui.core.labelings.gray import Gray
from fmatsp_gui.core.labelings.natural import Natural

LABELINGS: dict[str, type[Labeling]] = {"natural": Natural, "gray": Gray}
PAPER_LABELINGS = ("natural", "gray")


def labeling_title(name: str) -> str:
    return LABELINGS[name].title if name in LABELINGS else name
