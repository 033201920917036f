"""The menu bar. Every action of the window is in it, and so within reach of the keyboard."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from fmatsp_gui.files.examples import EXAMPLES
from fmatsp_gui.ui.theme import MODES
from fmatsp_gui.ui.toolbar import action
from fmatsp_gui.ui.widgets import literal

if TYPE_CHECKING:
    from fmatsp_gui.ui.window import Window

_KEY = QKeySequence.StandardKey


def build_menus(window: "Window") -> None:
    for title, fill in (
        ("&File", _file),
        ("&Edit", _edit),
        ("&Run", _run),
        ("&View", _view),
        ("&Help", _help),
    ):
        menu = QMenu(title, window)
        menu.setToolTipsVisible(True)
        window.menuBar().addMenu(menu)
        fill(window, menu, partial(_add, window, menu))


def _add(
    window: "Window", menu: QMenu, text: str, tip: str, slot: Callable[[], object], *keys: str
) -> QAction:
    made = action(window, text, tip, slot, *keys)
    menu.addAction(made)
    return made


Add = Callable[..., QAction]


def _file(window: "Window", menu: QMenu, add: Add) -> None:
    projects, cities, exports = window.projects, window.city_commands, window.exports
    add("&New Project", "Start again from the paper's 13 cities.", projects.new, _KEY.New)
    add("&Open…", "Open a project, cities or a route.", cities.open, _KEY.Open)
    recent = QMenu("Open &Recent", window)
    recent.aboutToShow.connect(partial(_list_recent, window, recent))
    menu.addMenu(recent)
    examples = QMenu("E&xamples", window)
    menu.addMenu(examples)
    for name, title in EXAMPLES.items():
        examples.addAction(title, partial(window.bar.load_example, name))
    add(
        "&Load Plug-in…", "Run a Python file with your own cost, labeling or sampler.", projects.choose_plugin
    )
    menu.addSeparator()
    add("&Save", "Save the cities, settings and all results.", projects.save, _KEY.Save)
    add("Save &As…", "Save the project under another name.", projects.save_as, _KEY.SaveAs, "Ctrl+Shift+S")
    add("Save &Cities…", "As CSV or TSPLIB.", cities.save_cities)
    add("Save Ro&ute…", "The route on show, as .tour or CSV.", lambda: cities.save_route(window.view.route()))
    menu.addSeparator()
    export = add(
        "&Export…", "Export a figure of this view.", lambda: exports.export(window.view.figures()), "Ctrl+E"
    )
    export.setIconText("Export…")
    window.bar.addAction(export)
    add("Export Replay as &GIF…", "An animation of the runs on show.", exports.export_replay)
    add("Reproduce the &Paper…", "Compute its tables and figures into a folder.", exports.reproduce)
    menu.addSeparator()
    add("&Quit", "Close the window.", window.close, _KEY.Quit, "Ctrl+Q")


def _list_recent(window: "Window", menu: QMenu) -> None:
    menu.clear()
    for path in window.hub.preferences.recent_files:
        menu.addAction(literal(str(path)), partial(window.city_commands.open_path, path))
    if menu.isEmpty():
        menu.addAction("Nothing yet").setEnabled(False)


def _edit(window: "Window", menu: QMenu, add: Add) -> None:
    stack, cities = window.hub.document.undo, window.city_commands
    for made, key in (
        (stack.createUndoAction(window, "&Undo"), _KEY.Undo),
        (stack.createRedoAction(window, "&Redo"), _KEY.Redo),
    ):
        made.setShortcuts(key)
        window.addAction(made)
        menu.addAction(made)
    menu.addSeparator()
    add("&Paste Cities", "Take cities copied from a spreadsheet.", cities.paste, _KEY.Paste)
    add("&Generate Cities…", "Make random or regular cities.", cities.generate, "Ctrl+G")
    add("&Blank Map", "Remove every city, to place your own.", cities.clear)
    add("Change the Roles of &Columns…", "Read the last table differently.", cities.change_columns)


def _run(window: "Window", menu: QMenu, add: Add) -> None:
    bar = window.bar
    menu.addActions([bar.run, bar.pause, bar.step, bar.stop])
    menu.addSeparator()
    add("&Faster", "Raise the speed.", lambda: bar.change_speed(1), "Ctrl+Up")
    add("S&lower", "Lower the speed.", lambda: bar.change_speed(-1), "Ctrl+Down")
    add("Repla&y", "Play the finished runs again.", window.replay, "F9")


def _view(window: "Window", menu: QMenu, add: Add) -> None:
    for number, view in enumerate(window.views, 1):
        add(f"&{number} {view.title}", view.summary, partial(window.show_view, view.title), f"Ctrl+{number}")
    menu.addSeparator()
    menu.addAction(window.presentation.toggle)
    themes, group = QMenu("&Theme", window), QActionGroup(window)
    menu.addMenu(themes)
    for mode in MODES:
        made = _add(
            window,
            themes,
            f"&{mode.capitalize()}",
            "Exported figures stay on white.",
            partial(window.set_theme, mode),
        )
        made.setCheckable(True)
        made.setChecked(mode == window.hub.theme.mode)
        group.addAction(made)
    menu.addSeparator()
    menu.addActions([dock.toggleViewAction() for dock in window.docks])
    add("&Reset Layout and Settings", "Put the panels and the Search settings back.", window.reset)


def _help(window: "Window", menu: QMenu, add: Add) -> None:
    add(
        "&How FMA Works",
        "A short explanation with demonstrations.",
        window.show_help,
        _KEY.HelpContents,
        "F1",
    )
