"""Slow work in background threads."""

import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QDeadlineTimer, QObject, Qt, QThread, Signal

from fmatsp_gui.core.errors import Cancelled, describe


@dataclass(frozen=True)
class Errand:
    """`work` runs in a thread. Unless it was cancelled, `done` or `failed` follows on the UI thread."""

    work: Callable[["Task"], Any]
    done: Callable[[Any], object] = lambda result: None
    failed: Callable[[BaseException], object] | None = None  # None shows the error in the window
    title: str = ""  # with one, the status bar shows progress and offers to cancel


class Task(QThread):
    _posted = Signal(object)
    ended = Signal()  # after `done` or `failed`, and also when cancelled

    def __init__(self, errand: Errand, owner: "Tasks") -> None:
        super().__init__(owner)
        self.title = errand.title
        self.share = 0.0
        self.started_at = time.monotonic()
        self.cancelled = False
        self._errand, self._owner = errand, owner
        self._outcome: Callable[[], object] = lambda: None
        self._posted.connect(self._call, Qt.ConnectionType.QueuedConnection)
        self.finished.connect(self._end, Qt.ConnectionType.QueuedConnection)

    def cancel(self) -> None:
        self.cancelled = True

    def progress(self, share: float) -> None:
        if self.cancelled:
            raise Cancelled
        self.share = share

    def post(self, callback: Callable[[], object]) -> None:
        """From the work: have the UI thread make this call, even if the task is cancelled meanwhile."""
        self._posted.emit(callback)

    def run(self) -> None:
        errand = self._errand
        try:
            result = errand.work(self)
            self._outcome = lambda: errand.done(result)
        except Cancelled:
            pass
        except (Exception, SystemExit) as caught:
            error, failed = caught, errand.failed or self._owner.report
            self._outcome = lambda: failed(error)

    def _call(self, callback: Callable[[], object]) -> None:
        callback()

    def _end(self) -> None:
        self.wait()
        self._owner.running.remove(self)
        outcome = self._outcome
        del self._errand, self._outcome  # they may hold a great deal
        try:
            if not self.cancelled:
                outcome()
        finally:
            self.ended.emit()
            self.deleteLater()


class Tasks(QObject):
    started = Signal()
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.running: list[Task] = []
        self._closed = False

    def start(self, errand: Errand) -> Task:
        task = Task(errand, self)
        if not self._closed:
            self.running.append(task)
            task.start()
            self.started.emit()
        return task

    def report(self, error: BaseException) -> None:
        self.failed.emit(describe(error))

    def close(self) -> None:
        """Cancel everything, and start nothing more."""
        self._closed = True
        for task in self.running:
            task.cancel()

    def wait(self, seconds: float) -> bool:
        deadline = QDeadlineTimer(int(1000 * seconds))
        return all(task.wait(deadline) for task in self.running)


class Worker(QObject):
    """Runs errands one after another."""

    changed = Signal()  # of `busy`

    def __init__(self, tasks: Tasks) -> None:
        super().__init__(tasks)
        self._tasks = tasks
        self._waiting: deque[Errand] = deque()
        self._task: Task | None = None

    @property
    def busy(self) -> bool:
        return self._task is not None

    def queue(self, errand: Errand) -> None:
        self._waiting.append(errand)
        if not self.busy:
            self._next()

    def follow(self, errand: Errand) -> None:
        """Run this after the errand under way, instead of any that wait."""
        self._waiting.clear()
        self.queue(errand)

    def replace(self, errand: Errand) -> None:
        """Only the newest request matters."""
        self.cancel()
        self.queue(errand)

    def cancel(self) -> None:
        self._waiting.clear()
        if self._task:
            self._task.cancel()

    def _next(self) -> None:
        self._task = self._tasks.start(self._waiting.popleft()) if self._waiting else None
        if self._task:
            self._task.ended.connect(self._next)
        self.changed.emit()
