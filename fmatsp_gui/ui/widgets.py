"""Small widgets. They keep users' text plain, and give every control a name and a tooltip."""

import html
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TypeVar

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QFont, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSpinBox,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from fmatsp_gui.core.errors import InputError

W = TypeVar("W", bound=QWidget)
Box = TypeVar("Box", bound=QBoxLayout)
# A widget or layout, one of those with its stretch, or None for free room.
Part = QWidget | QLayout | tuple[QWidget | QLayout, int] | None


def tooltip(text: str) -> str:
    """Qt takes a tooltip for rich text whenever it looks like it; this one always is, and wraps."""
    return "<qt>" + html.escape(text).replace("\n", "<br>") + "</qt>" if text else ""


def literal(text: str) -> str:
    """For buttons and menus, where & would mark a shortcut."""
    return text.replace("&", "&&")


def described(widget: W, name: str, tip: str) -> W:
    widget.setAccessibleName(name)
    widget.setAccessibleDescription(tip)
    widget.setToolTip(tooltip(tip))
    return widget


def bold() -> QFont:
    """Only the weight is set, so the size follows the application's."""
    font = QFont()
    font.setWeight(QFont.Weight.DemiBold)
    return font


def label(text: str = "", *, muted: bool = False, wrap: bool = False, strong: bool = False) -> QLabel:
    made = QLabel(text)
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setWordWrap(wrap)
    if wrap:  # or one long word would widen the window
        policy = made.sizePolicy()
        policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
        made.setSizePolicy(policy)
    if muted:
        made.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    if strong:
        made.setFont(bold())
    return made


def button(text: str, tip: str, action: Callable[[], object], name: str = "") -> QPushButton:
    made = described(QPushButton(literal(text)), name or text.rstrip("…"), tip)
    made.setAutoDefault(False)
    made.clicked.connect(lambda: action())
    return made


def tick_box(text: str, tip: str, action: Callable[[], object], ticked: bool = False) -> QCheckBox:
    made = described(QCheckBox(literal(text)), text, tip)
    made.setChecked(ticked)
    made.toggled.connect(lambda: action())
    return made


def spin_box(name: str, tip: str, low: int, high: int, value: int) -> QSpinBox:
    made = described(QSpinBox(), name, tip)
    made.setRange(low, high)
    made.setValue(value)
    made.setMinimumWidth(50)
    return made


def popup_menu(parent: QWidget) -> QMenu:
    menu = QMenu(parent)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return menu


def row(*parts: Part, margin: int = 0, spacing: int = 6) -> QHBoxLayout:
    return _filled(QHBoxLayout(), parts, margin, spacing)


def column(*parts: Part, margin: int = 0, spacing: int = 6) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts, margin, spacing)


def form(fields: Iterable[QWidget]) -> QFormLayout:
    """Each field beside its accessible name."""
    made = QFormLayout()
    made.setContentsMargins(0, 4, 0, 0)
    made.setVerticalSpacing(4)
    for field in fields:
        name = label(field.accessibleName())
        name.setToolTip(field.toolTip())
        made.addRow(name, field)
    return made


def boxed(layout: QLayout) -> QWidget:
    made = QWidget()
    made.setLayout(layout)
    return made


def on_paper(widget: W) -> W:
    widget.setBackgroundRole(QPalette.ColorRole.Base)
    widget.setAutoFillBackground(True)
    return widget


def scrolling(widget: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidget(widget)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return area


def split(*parts: tuple[QWidget, int], vertical: bool = False) -> QSplitter:
    """Widgets with their shares of the room."""
    made = QSplitter(Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal)
    made.setChildrenCollapsible(False)
    for widget, _ in parts:
        made.addWidget(widget)
    made.setProperty("shares", [1000 * share for _, share in parts])  # for resetting the layout
    made.setSizes(made.property("shares"))
    return made


def _filled(layout: Box, parts: Iterable[Part], margin: int, spacing: int) -> Box:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        item, stretch = part if isinstance(part, tuple) else (part, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QWidget):
            layout.addWidget(item, stretch)
        else:
            layout.addLayout(item, stretch)
    return layout


class Choice(QComboBox):
    """One of some keys, each shown by its title. `action` follows only the user's own choices."""

    def __init__(
        self, name: str, tip: str, titles: Mapping[str, str], action: Callable[[], object] = lambda: None
    ) -> None:
        super().__init__()
        described(self, name, tip)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(7)
        self._titles: Mapping[str, str] = {}
        self.offer(titles)
        self.currentIndexChanged.connect(lambda: action())

    @property
    def key(self) -> str:
        return str(self.currentData() or "")

    def offer(self, titles: Mapping[str, str], key: str | None = None) -> None:
        """Without a key, the one chosen stays chosen if it can."""
        key = self.key if key is None else key
        with QSignalBlocker(self):
            if [*titles.items()] != [*self._titles.items()]:
                self._titles = dict(titles)
                self.clear()
                for each, title in titles.items():
                    self.addItem(title, each)
                self.view().setMinimumWidth(min(600, self.view().sizeHintForColumn(0) + 30))
            self.setCurrentIndex(max(0, self.findData(key)))


class Problem(QLabel):
    """An error message beside the fields that it is about; hidden while there is none."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setForegroundRole(QPalette.ColorRole.BrightText)
        self.setAccessibleName("problem")
        self.hide()

    def say(self, message: str) -> None:
        self.setText(message)
        self.setVisible(bool(message))

    @contextmanager
    def catching(self) -> Iterator[None]:
        self.say("")
        try:
            yield
        except InputError as error:
            self.say(str(error))


class Caption(QWidget):
    """One line of text that is cut to fit. Unlike a label, changing it never moves its neighbours."""

    def __init__(self, *, strong: bool = False, muted: bool = False, centred: bool = False) -> None:
        super().__init__()
        self._text = ""
        self._role = QPalette.ColorRole.PlaceholderText if muted else QPalette.ColorRole.Text
        self._alignment = Qt.AlignmentFlag.AlignCenter if centred else Qt.AlignmentFlag.AlignVCenter
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        if strong:
            self.setFont(bold())

    def text(self) -> str:
        return self._text

    def setText(self, text: str) -> None:
        if text != self._text:
            self._text = text
            self.setAccessibleName(text)
            self.setToolTip(tooltip(text))
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + 4)

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(
            " ".join(self._text.split()), Qt.TextElideMode.ElideRight, self.width()
        )
        with QPainter(self) as painter:
            painter.setPen(self.palette().color(self._role))
            painter.drawText(self.rect(), self._alignment, text)
