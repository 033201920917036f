"""The commands that write figures."""

from argparse import Namespace

from fmatsp_gui.cli import inputs
from fmatsp_gui.cli.output import Report, progress_bar, warn
from fmatsp_gui.figures.page import PAGES
from fmatsp_gui.files.project_file import load_evaluations, open_project
from fmatsp_gui.jobs import reproduce as paper
from fmatsp_gui.jobs.export import FIGURES, export_figure, export_replay, figure_runs
from fmatsp_gui.jobs.studies import Workers


def export(options: Namespace) -> Report:
    """Write a project's figure as .png, .svg, .pdf or .csv, or its replay as .gif."""
    project = open_project(options.project)
    inputs.check_out(options)
    if options.figure == "replay":
        runs = [load_evaluations(run, options.project) for run in figure_runs(project)]
        with progress_bar("replay") as progress:
            export_replay(runs, project.optima, options.out, progress)
    else:
        warn(export_figure(FIGURES[options.figure](project), options.out, PAGES[options.size], options.dpi))
    return Report({"files": [str(options.out)]}, f"Wrote {options.out}")


def reproduce(options: Namespace) -> Report:
    """Compute the paper's tables and figures."""
    workers = Workers(options.jobs, options.scheduler)
    with progress_bar("reproduce") as progress:
        files = paper.reproduce(options.out, options.seeds, workers, progress, options.overwrite)
    text = f"Wrote {len(files)} files. Open {options.out / paper.PAGE_FILE} to see them beside the paper's."
    return Report({"files": list(map(str, files))}, text)
