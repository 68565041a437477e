"""Long computations announce their stage and the time left; a terminal or a notebook may listen."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, TypeVar

from algflex.errors import warn

Item = TypeVar("Item")

PATIENCE = 0.7  # seconds before anything is shown, so that quick runs stay silent
LONG_RUN = 600  # seconds; a run that is expected to take longer gets a warning
# Seconds for which a pace is watched before it is warned by. The first estimates include the
# loading of libraries, and a large graph of low degree is done by then.
_SETTLED = 10
_TRY_BOUNDS = "algflex bounds gives proved digits of λ without a polynomial"


class Forecast:
    """When one computation is expected to end, however many stages and tasks it has.

    Its one warning ends with the `advice`. With None it gives none, since another process does.
    """

    def __init__(self, advice: str | None = _TRY_BOUNDS) -> None:
        self.started = self._task_started = time.monotonic()
        self.end: float | None = None
        self._later = 0.0  # the cost of the tasks to come, as a multiple of the present one's
        self.first_estimate: float | None = None
        self._advice = advice

    def each(self, tasks: Iterable[Item], cost: Callable[[Item], float]) -> Iterator[Item]:
        """The tasks, the costliest first. The time of each predicts that of the others."""
        ordered, began = sorted(tasks, key=cost, reverse=True), time.monotonic()
        whole = left = sum(map(cost, ordered))
        for task in ordered:
            if left < whole:
                self._expect_all((time.monotonic() - began) * left / (whole - left))
            left -= cost(task)
            self._task_started, self._later = time.monotonic(), left / cost(task)
            yield task
        self.end = None

    def expect(self, seconds: float, *, measured: bool = True) -> None:
        """Note how long the present task still needs: by its `measured` pace, or by its size."""
        task = time.monotonic() - self._task_started + seconds
        self._expect_all(seconds + task * self._later, measured)

    def _expect_all(self, seconds: float, measured: bool = True) -> None:
        now = time.monotonic()
        self.end = now + seconds
        if self.first_estimate is None:
            self.first_estimate = now
        settled = now - self.first_estimate >= _SETTLED or not measured
        if settled and self.end - self.started > LONG_RUN:
            self._warn(f"may take another {duration(seconds)}")

    def check_the_clock(self) -> None:
        """Some steps show no pace. A run that has become long in those must warn too."""
        if (spent := time.monotonic() - self.started) > LONG_RUN:
            self._warn(f"has run for {duration(spent)}, and may take much longer")

    def _warn(self, outlook: str) -> None:
        advice, self._advice = self._advice, None
        if advice:
            warn(f"the computation {outlook}; {advice}")

    def share_done(self) -> float | None:
        """A number from 0 to 1, or None while there is no estimate or it has been overrun."""
        now = time.monotonic()
        if self.end is None or self.end <= now:
            return None
        return (now - self.started) / (self.end - self.started)

    def __str__(self) -> str:
        left = (self.end or 0) - time.monotonic()
        return f"about {duration(left)} left" if self.end and left > 0 else ""


def duration(seconds: float) -> str:
    """A time in the largest unit of which it has at least two.

    >>> duration(0.2), duration(119), duration(120), duration(10**6)
    ('1 s', '119 s', '2 minutes', '12 days')
    """
    for unit, length in (("days", 86_400), ("hours", 3_600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{max(seconds, 1):.0f} s"


@dataclass
class Stage:
    """A named step, with the `forecast` of the computation that it is part of, if that has one."""

    name: str
    total: int | None = None
    done: int = 0
    started: float = field(default_factory=time.monotonic)
    forecast: Forecast | None = None

    def __str__(self) -> str:
        if self.total:
            return f"{self.name}: {self.done:,} of {self.total:,}"
        return f"{self.name}: {self.done:,}" if self.done else self.name


# Called with the open stages, outermost first, and with none when the work ends.
Listener = Callable[[tuple[Stage, ...]], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_stages: ContextVar[tuple[Stage, ...]] = ContextVar("stages", default=())
_forecast: ContextVar[Forecast | None] = ContextVar("forecast", default=None)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Tell this listener, and no other, of the stages inside the block."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def ignore(stages: tuple[Stage, ...]) -> None:
    """The listener that shows nothing."""


@contextmanager
def forecast(advice: str | None = _TRY_BOUNDS) -> Iterator[Forecast]:
    """Make the block one computation, with one estimate and at most one warning.

    Inside another such block, it is part of that one. As a decorator, it does that for each call.
    """
    current = _forecast.get() or Forecast(advice)
    token = _forecast.set(current)
    try:
        with listening(_present_listener()):
            yield current
    finally:
        _forecast.reset(token)


def check_the_clock() -> None:
    """Let the open forecast, if there is one, see that time has passed."""
    if current := _forecast.get():
        current.check_the_clock()


def expect(seconds: float, *, measured: bool = True) -> None:
    """Note how long the present task of the open forecast, if there is one, still needs."""
    if current := _forecast.get():
        current.expect(seconds, measured=measured)


def relay(*stages: Stage) -> None:
    """Show stages that another thread has opened."""
    _present_listener()((*_stages.get(), *stages))


def _present_listener() -> Listener:
    return _listener.get() or (_NotebookLine() if _in_notebook() else ignore)


@contextmanager
def stage(
    name: str, total: int | None = None, *, last: bool = False
) -> Iterator[Callable[[int], None]]:
    """Open a stage. The value is a function that adds to the work done.

    The pace of the `last` stage of a task tells the forecast when that task will end.
    """
    listener = _present_listener()
    outer, current = _stages.get(), Stage(name, total, 0, time.monotonic(), _forecast.get())

    def advance(amount: int) -> None:
        current.done += amount
        if last and total and current.done:
            spent = time.monotonic() - current.started
            if 10 * current.done > total or spent > _SETTLED:  # less is no fair sample
                expect(spent * (total / current.done - 1))
        check_the_clock()
        listener((*outer, current))

    token = _stages.set((*outer, current))
    try:
        with listening(listener):
            advance(0)
            yield advance
    finally:
        _stages.reset(token)
        listener(outer)


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class _NotebookLine:
    """One line of output, rewritten in place. It needs no widgets."""

    def __init__(self) -> None:
        self._handle: Any = None
        self._due = time.monotonic() + PATIENCE

    def __call__(self, stages: tuple[Stage, ...]) -> None:
        if (time.monotonic() < self._due) if stages else (self._handle is None):
            return
        from IPython.display import display

        self._due = time.monotonic() + 0.2
        left = str(stages[-1].forecast or "") if stages else ""
        line = {"text/plain": " › ".join(map(str, stages)) + (left and f"; {left}")}
        if self._handle is None:
            self._handle = display(line, raw=True, display_id=True)
        else:
            self._handle.update(line, raw=True)
