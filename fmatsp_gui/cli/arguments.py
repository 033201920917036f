"""The flags of every command. They are public: docs/command-line.md lists them."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from fmatsp_gui.cli import inspecting, publishing, searching
from fmatsp_gui.cli.output import Report
from fmatsp_gui.core.errors import InputError
from fmatsp_gui.core.labelings import LABELINGS
from fmatsp_gui.core.optimum import TIME_LIMIT
from fmatsp_gui.core.settings import METHODS, NUMBERS, REPEAT_RULES, Settings
from fmatsp_gui.core.study import SWEEPS
from fmatsp_gui.figures.page import PAGES
from fmatsp_gui.files.cities import ROLES
from fmatsp_gui.jobs.export import FIGURES
from fmatsp_gui.version import __version__

_LABELINGS = f"{', '.join(LABELINGS)} or a plug-in's"
_INSTANCE = "a city file, a project file, or an example such as paper-13"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See {self.prog} --help.")


def parser() -> argparse.ArgumentParser:
    top = _Parser(prog="fmatsp", description="FMA on the travelling salesman problem, without a display.")
    top.add_argument("--version", action="version", version=f"fmatsp-gui {__version__}")
    commands = top.add_subparsers(required=True, metavar="COMMAND")

    def command(function: Callable[[argparse.Namespace], Report]) -> argparse.ArgumentParser:
        # No abbreviations: a flag added later would break the scripts that used one.
        text = function.__doc__
        new = commands.add_parser(function.__name__, help=text, description=text, allow_abbrev=False)
        new.set_defaults(command=function)
        new.add_argument("--json", action="store_true", help="print one JSON value")
        return new

    run = command(searching.run)
    _instance(run)
    run.add_argument("--labeling", default=Settings.labeling, help=f"{_LABELINGS} (default: gray)")
    run.add_argument("--method", default=Settings.method, help=f"{', '.join(METHODS)} (default: fma)")
    run.add_argument("--stop-at-optimum", action="store_true", help="end when the proven optimum is found")
    _settings(run)
    _out(run, "F.fmatsp", required=False)

    info = command(inspecting.info)
    _instance(info)
    info.add_argument("--tour", type=Path, metavar="FILE", help="also measure this .tour or route CSV")

    label = command(inspecting.label)
    _instance(label)
    given = label.add_mutually_exclusive_group(required=True)
    given.add_argument("--route", help="such as 2,4,1,3, without city 0")
    given.add_argument("--bits", help="such as 11011")

    landscape = command(inspecting.landscape)
    _instance(landscape)
    landscape.add_argument("--samples", type=count, metavar="K", help="default: all where quick, else 1e5")
    landscape.add_argument("--seed", type=int, default=0, metavar="S")
    for each in (label, landscape):
        each.add_argument("--labeling", required=True, metavar="L", help=_LABELINGS)

    study = command(searching.study)
    _instance(study, nargs="+")
    study.add_argument("--labeling", nargs="+", action="extend", metavar="L", help="default: natural gray")
    study.add_argument("--method", nargs="+", action="extend", metavar="M", help="default: fma")
    study.add_argument("--sweep", metavar="SETTING=A,B", help=f"vary one of {', '.join(SWEEPS)}")
    _settings(study)
    _workers(study, seeds=20)
    _out(study, "F.fmatsp")
    for each in (run, info, study):
        each.add_argument(
            "--time-limit",
            type=seconds,
            default=TIME_LIMIT,
            metavar="SECONDS",
            help="for proving the optimum",
        )

    export = command(publishing.export)
    export.add_argument("project", type=Path, metavar="F.fmatsp")
    export.add_argument("--figure", default="convergence", choices=[*FIGURES, "replay"])
    export.add_argument("--size", default="two-columns", choices=PAGES)
    export.add_argument("--dpi", type=int, default=300, help="of a PNG (default: 300)")
    _out(export, "FILE")

    reproduce = command(publishing.reproduce)
    _workers(reproduce, seeds=1)
    _out(reproduce, "FOLDER")
    return top


def count(text: str) -> int:
    """A whole number, also when written like 1e5."""
    if not float(text).is_integer():
        raise ValueError(text)
    return int(float(text))


def seconds(text: str) -> float:
    if not 0 <= float(text) <= 1e7:
        raise ValueError(text)
    return float(text)


def _instance(command: argparse.ArgumentParser, nargs: str | int = 1) -> None:
    command.add_argument("instances", nargs=nargs, metavar="INSTANCE", help=_INSTANCE)
    command.add_argument("--cost", default=Settings.cost, help="length (default), waiting or a plug-in's")
    command.add_argument(
        "--plugin", type=Path, action="append", default=[], metavar="FILE.py", help="run this plug-in file"
    )
    group = command.add_argument_group("reading a city file")
    group.add_argument(
        "--columns",
        metavar="ROLES",
        help=f"one of {', '.join(ROLES)} for each column; a last distance takes the rest",
    )
    group.add_argument("--first", type=int, metavar="N", help="take the first N cities")
    group.add_argument("--sample", type=int, metavar="N", help="take N cities at random")
    group.add_argument("--sample-seed", type=int, default=0, metavar="S")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1252 or shift_jis")
    group.add_argument("--decimal", choices=("point", "comma"))
    group.add_argument("--sheet", metavar="NAME", help="of a workbook")


def _settings(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("settings")
    for name, number in NUMBERS.items():
        kind, default = int if number.whole else float, getattr(Settings, name)
        group.add_argument(f"--{name}", type=kind, default=default, metavar="N", help=number.help)
    group.add_argument(
        "--repeat", default=Settings.repeat, choices=REPEAT_RULES, help="on a repeated proposal"
    )
    group.add_argument("--sampler", default=Settings.sampler, help="neal (default) or a plug-in's")


def _workers(command: argparse.ArgumentParser, seeds: int) -> None:
    command.add_argument("--seeds", type=int, default=seeds, metavar="K", help=f"default: {seeds}")
    command.add_argument("--jobs", type=int, metavar="J", help="processes (default: one for each core)")
    command.add_argument("--scheduler", default="", metavar="ADDRESS", help="of a dask.distributed cluster")


def _out(command: argparse.ArgumentParser, metavar: str, required: bool = True) -> None:
    command.add_argument("--out", type=Path, required=required, metavar=metavar)
    command.add_argument("--overwrite", action="store_true", help="replace what is there")
