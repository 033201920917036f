"""The main window: it puts the parts together."""

from pathlib import Path

from PySide6.QtCore import QEvent
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from fmatsp_gui.core.driver import warm_up
from fmatsp_gui.core.labelings import PAPER_LABELINGS
from fmatsp_gui.core.landscape import survey
from fmatsp_gui.core.settings import Settings
from fmatsp_gui.files.examples import RESOURCES, example
from fmatsp_gui.ui.arrangement import Arrangement
from fmatsp_gui.ui.bars import Banner, StatusBar
from fmatsp_gui.ui.commands.cities import CityCommands
from fmatsp_gui.ui.commands.demos import Demos
from fmatsp_gui.ui.commands.exports import ExportCommands
from fmatsp_gui.ui.commands.projects import ProjectCommands
from fmatsp_gui.ui.dialogs.help import HelpWindow
from fmatsp_gui.ui.hub import Hub
from fmatsp_gui.ui.menus import build_menus
from fmatsp_gui.ui.panels.runs import RunsPanel
from fmatsp_gui.ui.panels.search import SearchPanel
from fmatsp_gui.ui.presentation import Presentation
from fmatsp_gui.ui.state.tasks import Errand, Task
from fmatsp_gui.ui.toolbar import RaceBar
from fmatsp_gui.ui.views.base import View
from fmatsp_gui.ui.views.cities.view import CitiesView
from fmatsp_gui.ui.views.labels.view import LabelsView
from fmatsp_gui.ui.views.landscape import LandscapeView
from fmatsp_gui.ui.views.run.view import RunView
from fmatsp_gui.ui.views.study.view import StudyView
from fmatsp_gui.ui.widgets import boxed, column, scrolling, tooltip


def _compile_kernels(task: Task) -> None:
    """Ahead of the first click, which would otherwise wait for them."""
    for name in PAPER_LABELINGS:
        task.progress(0)
        warm_up(name)
    survey(example("paper-5"), PAPER_LABELINGS[0], progress=task.progress)


class Window(QMainWindow):
    def __init__(self, home: Path) -> None:
        super().__init__()
        self.hub = hub = Hub(home, self)
        self.projects = ProjectCommands(self, hub)
        self.city_commands = CityCommands(self, hub, self.projects)
        self.exports = ExportCommands(self, hub)
        self.cities, self.labels = CitiesView(hub, self.city_commands), LabelsView(hub)
        self.run, self.landscape, self.study = RunView(hub), LandscapeView(hub), StudyView(hub)
        self.views: list[View] = [self.cities, self.labels, self.run, self.landscape, self.study]
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.tabBar().setAccessibleName("views")
        for view in self.views:
            self.tabs.setTabToolTip(self.tabs.addTab(view, view.title), tooltip(view.summary))
        self.tabs.setCurrentWidget(self.run)
        self.banner, self.status = Banner(hub), StatusBar(hub)
        self.setCentralWidget(boxed(column((self.tabs, 1), self.banner, spacing=0)))
        self.setStatusBar(self.status)
        self.search, self.runs = SearchPanel(hub), RunsPanel(hub)
        self.docks = [self._dock("Search", scrolling(self.search)), self._dock("Runs", self.runs)]
        self.bar = RaceBar(self, hub, self.search.commit)
        self.addToolBar(self.bar)
        chrome, titles = [self.menuBar(), self.bar, *self.docks], [view.title for view in self.views]
        self.presentation = Presentation(self, hub, self.bar, chrome, titles, self.replay)
        self.help: HelpWindow | None = None
        self._leaving = False
        build_menus(self)

        self.setAcceptDrops(True)
        self.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
        hub.view_wanted.connect(self.show_view)
        hub.document.saved_changed.connect(self._show_title)
        self._show_title()
        self._arrangement = Arrangement(self, self.docks, hub.preferences)
        self.tabs.setFocus()

    @property
    def view(self) -> View:
        return self.views[self.tabs.currentIndex()]

    def begin(self, path: Path | None = None) -> None:
        """The background work of the start. It waits until the window is up, as it would slow that down."""
        self.search.count_bits()
        self.hub.finder.follow()
        self.hub.tasks.start(Errand(_compile_kernels))
        self.projects.offer_recovery(lambda: self.city_commands.open_path(path) if path else None)

    def show_view(self, title: str) -> None:
        self.tabs.setCurrentWidget(next(view for view in self.views if view.title == title))

    def replay(self) -> None:
        self.show_view(self.run.title)
        self.run.replay.toggle()

    def show_help(self) -> None:
        if self.help is None:
            demos = Demos(self.hub, self.labels, self.run, self.landscape, self.study)
            self.help = HelpWindow(self, self.hub.theme, demos.by_name)
        self.help.show()
        self.help.raise_()

    def set_theme(self, mode: str) -> None:
        self.hub.theme.set_mode(mode)
        self.hub.preferences.set("theme", mode)

    def reset(self) -> None:
        self._arrangement.reset()
        self.hub.document.configure(Settings(), ["fma"], PAPER_LABELINGS)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Show, QEvent.Type.DevicePixelRatioChange):
            self.hub.theme.set_pixel_ratio(self.devicePixelRatioF())
        return super().event(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.hub.document.unsaved and not self._leaving:
            event.ignore()
            self.projects.leave(self._leave)
            return
        self.presentation.leave()
        self._arrangement.keep()
        self.hub.preferences.keep_search(self.hub.document.project)
        self.hub.race.stop()
        self.hub.tasks.close()
        if self.help:
            self.help.close()

    def finish(self, seconds: float) -> bool:
        """After closing: wait for the threads, and tidy up. False if one of them will not end."""
        ended = self.hub.tasks.wait(seconds)
        self.hub.storage.close()
        return ended

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        data = event.mimeData()
        if any(url.isLocalFile() for url in data.urls()) if data.hasUrls() else data.hasText():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        data = event.mimeData()
        if files := [url.toLocalFile() for url in data.urls() if url.isLocalFile()]:
            self.city_commands.open_path(Path(files[0]))
        else:
            self.city_commands.take_text(data.text())

    def _leave(self) -> None:
        self._leaving = True
        self.close()

    def _dock(self, title: str, panel: QWidget) -> QDockWidget:
        dock = QDockWidget(title, self)
        dock.setObjectName(title)
        dock.setWidget(panel)
        dock.setMinimumWidth(self.search.minimumSizeHint().width() + 16)
        dock.toggleViewAction().setText(f"{title} Panel")
        return dock

    def _show_title(self) -> None:
        document = self.hub.document
        name = document.path.name.replace("[*]", "[*][*]") if document.path else "Untitled"
        self.setWindowTitle(f"{name}[*] – fmatsp-gui")
        self.setWindowModified(document.unsaved)
