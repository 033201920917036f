"""The message banner above the views, and the status bar below them."""

import time

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame, QProgressBar, QStatusBar

from fmatsp_gui.ui.hub import Hub
from fmatsp_gui.ui.state.document import Change
from fmatsp_gui.ui.state.tasks import Task
from fmatsp_gui.ui.widgets import Caption, boxed, button, label, row

_POLL_MS = 200
_LONGEST_MESSAGE = 700  # letters; the tooltip of a failed run has the rest


class Banner(QFrame):
    """Shows the latest message. It takes no focus and blocks nothing."""

    def __init__(self, hub: Hub) -> None:
        super().__init__()
        self._theme, self.is_error = hub.theme, False
        self.message = label(wrap=True)
        self.message.setAccessibleName("message")
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        dismiss = button("×", "Hide this message.", self.hide, "Dismiss")
        dismiss.setFlat(True)
        dismiss.setMaximumWidth(30)
        self.setLayout(row((self.message, 1), dismiss))
        self.setContentsMargins(10, 2, 4, 2)
        self.setAutoFillBackground(True)
        self.hide()
        hub.document.noticed.connect(self._say)
        hub.document.watch(Change.CITIES, self.hide)  # what it said is now out of date
        hub.race.started.connect(self.hide)
        hub.theme.changed.connect(self._paint)

    def _say(self, message: str, is_error: bool) -> None:
        self.is_error = is_error
        self.message.setText(
            message if len(message) <= _LONGEST_MESSAGE else f"{message[:_LONGEST_MESSAGE]}…"
        )
        self._paint()
        self.show()

    def _paint(self) -> None:
        palette = QPalette()
        palette.setColor(
            QPalette.ColorRole.Window, self._theme.colour("error ground" if self.is_error else "note ground")
        )
        self.setPalette(palette)


class StatusBar(QStatusBar):
    """The race on the left; on the right the newest of any other slow work."""

    def __init__(self, hub: Hub) -> None:
        super().__init__()
        self._hub, self._hint = hub, ""
        self.race, self.task = Caption(), label()
        self._race_bar, self._task_bar = _progress_bar("race progress"), _progress_bar("progress")
        cancel = button("Cancel", "Stop this work.", self._cancel, "Cancel work")
        cancel.setMaximumHeight(self.fontMetrics().height() + 6)
        self._task_box = boxed(row(self.task, self._task_bar, cancel))
        self.addWidget(boxed(row(self._race_bar, (self.race, 1))), 1)
        self.addPermanentWidget(self._task_box)
        self.setSizeGripEnabled(False)
        self.setContentsMargins(6, 0, 6, 0)
        self.setMinimumHeight(self.fontMetrics().height() + 12)
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._refresh)
        hub.tasks.started.connect(self._wake)
        hub.race.changed.connect(self._refresh)
        hub.hint_wanted.connect(self._show_hint)
        self._refresh()

    def _show_hint(self, hint: str) -> None:
        self._hint = hint
        self._refresh()

    def _wake(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _newest(self) -> Task | None:
        tasks = [task for task in self._hub.tasks.running if task.title and not task.cancelled]
        return tasks[-1] if tasks else None

    def _cancel(self) -> None:
        if task := self._newest():
            task.cancel()
        self._refresh()

    def _refresh(self) -> None:
        race, task = self._hub.race, self._newest()
        self._race_bar.setVisible(race.active)
        self.race.setText(self._race_text() if race.active else self._hint)
        if race.active:
            self._race_bar.setValue(1000 * race.shown // race.budget)
        self._task_box.setVisible(task is not None)
        if task:
            spent = time.monotonic() - task.started_at
            known = 0.02 < task.share < 1 and spent > 1
            self.task.setText(task.title + (f" · {_left(spent * (1 / task.share - 1))}" if known else ""))
            self._task_bar.setMaximum(1000 if task.share else 0)
            self._task_bar.setValue(round(1000 * task.share))
        if not (self._hub.tasks.running or race.active):
            self._timer.stop()

    def _race_text(self) -> str:
        race = self._hub.race
        parts = [f"evaluation {race.shown:,} / {race.budget:,}"]
        if race.paused:
            parts.append("paused")
        elif not race.shown:
            parts.append("starting; the very first run compiles its kernels")
        elif race.rate:
            parts += [f"{race.rate:,.0f} steps/s", _left((race.budget - race.shown) / race.rate)]
        return " · ".join(parts)


def _progress_bar(name: str) -> QProgressBar:
    bar = QProgressBar(maximum=1000, textVisible=False)
    bar.setFixedSize(130, 12)
    bar.setAccessibleName(name)
    return bar


def _left(seconds: float) -> str:
    if seconds < 90:
        return f"{max(1, seconds):.0f} s left"
    return f"{seconds / 60:.0f} min left" if seconds < 5400 else f"{seconds / 3600:.1f} h left"
