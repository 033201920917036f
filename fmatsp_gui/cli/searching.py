"""The commands that search."""

from argparse import Namespace
from dataclasses import asdict, replace

from fmatsp_gui.cli import inputs
from fmatsp_gui.cli.output import Report, columns, progress_bar, warn
from fmatsp_gui.core.driver import execute, prepare
from fmatsp_gui.core.labelings import PAPER_LABELINGS
from fmatsp_gui.core.project import Project
from fmatsp_gui.core.routes import format_route
from fmatsp_gui.core.run import Outcome, Run
from fmatsp_gui.core.settings import check_choice
from fmatsp_gui.core.statistics import ArmResult, results, verdict
from fmatsp_gui.core.study import Sweep, plan
from fmatsp_gui.figures.study import HEADINGS, table_row
from fmatsp_gui.files.project_file import save_project
from fmatsp_gui.files.scripts import load_plugins
from fmatsp_gui.jobs.studies import Workers, find_optima, finish_study, open_study

_STATUS = {Outcome.FINISHED: 0, Outcome.FAILED: 2, Outcome.STOPPED: 130}


def run(options: Namespace) -> Report:
    """Search one instance once."""
    settings = replace(inputs.settings(options), labeling=options.labeling, method=options.method)
    instance, plugins = inputs.readings(options)[0].instance, load_plugins(options.plugin)
    made = prepare(instance, settings, plugins)
    if options.out:
        inputs.check_out(options)
    project = Project(instance, settings, (settings.method,), (settings.labeling,))
    project.plugin_files = tuple(script.path for script in plugins.scripts)

    target = inputs.optimum(instance, options) if options.stop_at_optimum else None
    project.optima.offer(instance, settings.cost, target)
    if options.stop_at_optimum and not (target and target.proven):
        warn("No optimum is proven, so the run will use its whole budget.")
        target = None
    with progress_bar("search") as progress:
        project.add_run(execute(made, plugins, progress, target))
    try:
        if not options.stop_at_optimum and made.outcome != Outcome.STOPPED:
            project.optima.offer(instance, settings.cost, inputs.optimum(instance, options))
    finally:  # Ctrl+C during the proof must not cost the run
        if options.out:
            save_project(options.out, project)
    return _run_report(made, project)


def _run_report(made: Run, project: Project) -> Report:
    optimum, ending = project.optima.of(made.instance, made.settings.cost), made.ending
    ratio = made.ratio(optimum)
    value = {
        "route": made.best_route or None,
        "length": made.best_length if made.evaluations else None,
        "optimum": optimum.length if optimum else None,
        "proven": bool(optimum and optimum.proven),
        "reference": optimum.title if optimum else None,
        "ratio": ratio,
        "evaluations": made.evaluations,
        "best_at": made.best_at if made.evaluations else None,
        "seconds": ending.seconds,
        "outcome": ending.outcome,
        "message": ending.message,
        "settings": asdict(made.settings),
    }
    rows = [(made.instance.name, f"{made.name}, seed {made.settings.seed}")]
    if optimum and made.evaluations:
        rows += [
            ("route", format_route(made.best_route)),
            ("length", f"{made.best_length:.7g}, first at evaluation {made.best_at}"),
            (optimum.title, f"{optimum.length:.7g}"),
            ("ratio", "–" if ratio is None else f"{ratio:.4f}"),
        ]
    failed = made.outcome == Outcome.FAILED
    after = f"after {made.evaluations} evaluations, {ending.seconds:.2f} s."
    rows.append((ending.outcome, after if failed else f"{after} {ending.message}"))
    return Report(value, columns(rows), ending.message if failed else "", _STATUS[made.outcome])


def study(options: Namespace) -> Report:
    """Compare methods over many seeds. The same command again finishes what is missing."""
    workers, plugins = Workers(options.jobs, options.scheduler), load_plugins(options.plugin)
    instances = [reading.instance for reading in inputs.readings(options)]
    sweep = Sweep.parse(*options.sweep.partition("=")[::2]) if options.sweep else None
    methods, labelings = options.method or ["fma"], options.labeling or PAPER_LABELINGS
    for name in labelings:
        check_choice("labeling", name, plugins.labelings)
    planned = plan(instances, methods, labelings, options.seeds, inputs.settings(options), sweep, plugins)
    project, planned, journal = open_study(options.out, planned, plugins.scripts, options.overwrite)
    if kept := planned.finished(project.runs.values()):
        warn(f"{options.out} already holds {kept} of the {planned.size} runs.")
    with progress_bar("optimum") as progress:
        find_optima(project, planned, progress, options.time_limit)
    with progress_bar("study") as progress:
        finish_study(project, planned, journal, plugins.scripts, workers, progress)

    found = results(planned, project.runs.values(), project.optima)
    text = columns([HEADINGS, *map(table_row, found)])
    if len(found) == 2 * len(planned.instances):
        pairs = zip(found[::2], found[1::2], strict=True)
        text += "\n\n" + columns([(a.arm.instance.name, verdict(a, b)) for a, b in pairs])
    failed = [made for result in found for made in result.failed]
    problem = (
        f"{len(failed)} runs failed; the first, {failed[0].name}: {failed[0].ending.message}"
        if failed
        else ""
    )
    return Report(list(map(_study_row, found)), text, problem, int(bool(failed)))


def _study_row(result: ArmResult) -> dict[str, object]:
    settings = result.arm.settings
    return {
        "instance": result.arm.instance.name,
        "method": settings.method,
        "labeling": settings.labeling if settings.labelled else None,
        "runs": len(result.runs),
        "failed": len(result.failed),
        "median_ratio": result.median_ratio,
        "optimal": result.optimal,
        "reference": result.optimum.title if result.optimum else None,
        "median_evaluations_to_optimum": result.median_arrival,
        "median_seconds": result.median_seconds,
        "settings": asdict(settings),
    }
