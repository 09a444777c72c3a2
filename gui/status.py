"""The status bar: what the solver is doing, and how long it will take."""

from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar

from gui.document import Document
from gui.runner import Runner
from gui.widgets.basics import label

PREPARING = "Preparing the solver. The very first time, this takes a minute or so."
_TICKS = 1000


def time_left(seconds: float) -> str:
    """Return a remaining time as roughly as it is known."""
    if seconds < 90:
        return f"about {max(1, round(seconds))} s left"
    return f"about {seconds / 60:.0f} min left" if seconds < 5400 else f"about {seconds / 3600:.0f} h left"


class Status(QStatusBar):
    """Shows, in this order of urgency: the solver being prepared, the run, the last news, the first problem."""

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__()
        self._document, self._runner = document, runner
        self._preparing, self._share, self._doing, self._news = False, 0.0, "", ""
        self._problems_shown = True
        self.words, self.left = label(role="muted"), label(role="muted")
        self.words.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedWidth(220)
        self.addWidget(self.words, 1)
        self.addPermanentWidget(self.left)
        self.addPermanentWidget(self.bar)
        self.setSizeGripEnabled(False)
        self.setContentsMargins(10, 1, 12, 1)
        runner.preparing_changed.connect(self._prepare)
        runner.progressed.connect(self._progress)
        runner.said.connect(self.say)
        document.changed.connect(self.say)
        document.problems_changed.connect(self._show)
        self._show()

    def show_problems(self, shown: bool) -> None:
        """Tell of the project's problems only while it is in view."""
        self._problems_shown = shown
        self._show()

    def say(self, news: str = "") -> None:
        """Show a line until the next edit."""
        self._news = news
        self._show()

    def _prepare(self, preparing: bool) -> None:
        self._preparing = preparing
        self._show()

    def _progress(self, share: float, words: str, seconds: float | None) -> None:
        self._share, self._doing = share, words
        self.left.setText("" if seconds is None else time_left(seconds))
        self._show()

    def _show(self) -> None:
        running, problems = self._runner.running, self._document.problems if self._problems_shown else ()
        idle = " ".join(filter(None, (self._news, f"Not ready to run: {problems[0].cause}." if problems else "")))
        words = PREPARING if self._preparing and (running or not self._news) else self._doing if running else idle
        self.words.setText(" ".join(words.split()) or "Ready.")
        self.left.setVisible(running)
        self.bar.setVisible(running or self._preparing)
        self.bar.setRange(0, 0 if self._preparing else _TICKS)
        self.bar.setValue(round(self._share * _TICKS))
