"""What a command prints."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from fmatsp_gui.core.types import Progress, unwatched


@dataclass(frozen=True)
class Report:
    value: object  # for --json
    text: str  # for people
    problem: str = ""
    status: int = 0


def warn(message: str) -> None:
    if message:
        print(f"fmatsp: {message}", file=sys.stderr)


def columns(rows: Sequence[Sequence[object]]) -> str:
    # Control characters in a name could drive the terminal.
    cells = [["".join(c if c.isprintable() else " " for c in str(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


@contextmanager
def progress_bar(title: str) -> Iterator[Progress]:
    """On a terminal's standard error only."""
    if not sys.stderr.isatty():
        yield unwatched
        return
    from tqdm import tqdm

    shape = "{desc} {percentage:3.0f} % {bar} {remaining} left"
    with tqdm(total=1000, desc=title, bar_format=shape, leave=False, delay=0.3, miniters=0) as bar:

        def show(share: float) -> None:
            bar.update(max(0, int(1000 * share) - bar.n))

        yield show
