"""`fmatsp`: the window's work, without a display."""

import json
import os
import sys
from collections.abc import Sequence

from fmatsp_gui.cli.arguments import parser
from fmatsp_gui.cli.output import Report
from fmatsp_gui.core.errors import InputError


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit status: 0, 1 when runs of a study failed, 2 for bad input, 130 after Ctrl+C."""
    try:
        options = parser().parse_args(arguments)
        report: Report = options.command(options)
    except InputError as error:
        print(f"fmatsp: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("fmatsp: Interrupted.", file=sys.stderr)
        return 130
    try:
        text = json.dumps(report.value, allow_nan=False) if options.json else report.text
        encoding = sys.stdout.encoding or "utf-8"  # a legacy console cannot show every city's name
        print(text.encode(encoding, "replace").decode(encoding), flush=True)
    except BrokenPipeError:  # as in `fmatsp ... | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if report.problem:
        print(f"fmatsp: {report.problem}", file=sys.stderr)
    return report.status
