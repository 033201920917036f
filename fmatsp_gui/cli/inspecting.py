"""The commands that look without searching."""

from argparse import Namespace

from fmatsp_gui.cli import inputs
from fmatsp_gui.cli.output import Report, columns, progress_bar
from fmatsp_gui.core.costs import make_cost
from fmatsp_gui.core.inspection import inspect_bits
from fmatsp_gui.core.landscape import DEFAULT_SAMPLES, survey
from fmatsp_gui.core.routes import flipped, format_route, parse_bits, parse_route
from fmatsp_gui.files.cities import read_route
from fmatsp_gui.files.scripts import load_plugins


def info(options: Namespace) -> Report:
    """Say how an instance is read, and find its optimum."""
    [reading] = inputs.readings(options)
    instance = reading.instance
    cost = make_cost(options.cost, instance, load_plugins(options.plugin))
    tour_length = cost(read_route(options.tour, instance)) if options.tour else None
    optimum = inputs.optimum(instance, options)
    value = {
        "instance": instance.name,
        "cities": instance.size,
        "names": instance.names,
        "coordinates": None if instance.coordinates is None else instance.coordinates.tolist(),
        "metric": instance.metric,
        "directed": instance.directed,
        "reading": reading.summary,
        "warnings": reading.warnings,
        "optimum": optimum.length if optimum else None,
        "proven": bool(optimum and optimum.proven),
        "reference": optimum.title if optimum else None,
        "route": optimum.route if optimum else None,
        "tour_length": tour_length,
    }
    rows = [(instance.name, reading.summary)]
    if optimum:
        rows += [(optimum.title, f"{optimum.length:.10g}"), ("route", format_route(optimum.route))]
    if tour_length is not None:
        rows.append(("tour length", f"{tour_length:.10g}"))
    return Report(value, columns(rows))


def label(options: Namespace) -> Report:
    """Show a route's bits, or some bits' route, and every neighbour."""
    instance, plugins = inputs.readings(options)[0].instance, load_plugins(options.plugin)
    cost = make_cost(options.cost, instance, plugins)
    labeling = plugins.labeling(options.labeling, instance.size, cost.directed)
    if options.route is None:
        bits = parse_bits(options.bits, labeling.width)
    else:
        bits = labeling.encode(parse_route(options.route, instance.size))
    found = inspect_bits(labeling, cost, bits)
    around = found.neighbourhood
    neighbours = [(flipped(bits, k), around.route_after(k), d) for k, d in enumerate(around.lengths.tolist())]
    value = {
        "route": around.route,
        "bits": bits,
        "length": around.length,
        "label": found.label,
        "local_minimum": around.local_minimum,
        "neighbours": [{"bits": b, "route": route, "length": length} for b, route, length in neighbours],
    }
    alias = f"  (an alias of {found.label}. {found.working.note})" if bits != found.label else ""
    head = [
        ("route", format_route(around.route)),
        ("bits", bits + alias),
        ("length", f"{around.length:.7g}"),
        ("local minimum", "yes" if around.local_minimum else "no"),
    ]
    table = [(b, format_route(route), f"{d:.7g}", f"{d - around.length:+.4g}") for b, route, d in neighbours]
    return Report(
        value, f"{columns(head)}\n\n{columns([('neighbour', 'route', 'length', 'change'), *table])}"
    )


def landscape(options: Namespace) -> Report:
    """Measure p, the share of bit strings that are local minima."""
    instance, plugins = inputs.readings(options)[0].instance, load_plugins(options.plugin)
    with progress_bar("landscape") as progress:
        found = survey(
            instance,
            options.labeling,
            cost_name=options.cost,
            samples=DEFAULT_SAMPLES if options.samples is None else options.samples,
            prefer_exact=options.samples is None,
            seed=options.seed,
            plugins=plugins,
            progress=progress,
        )
    value = {key: getattr(found, key) for key in ("p", "local_minima", "examined", "exact", "interval")}
    rows = [
        ("p", found.p_text),
        ("local minima", f"{found.local_minima:,} of {found.examined:,} bit strings"),
        ("95 % interval", found.interval_text),
    ]
    return Report(value, columns(rows))
