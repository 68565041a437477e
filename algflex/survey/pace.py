"""How long a survey has left, by the schemes that are done and by what its workers expect."""

import time
from collections.abc import Iterable

from algflex import progress
from algflex.survey.tasks import Report, Task


class Pace:
    """Tells the open forecast when these tasks will be done."""

    def __init__(self, tasks: Iterable[Task]) -> None:
        self._costs = {task.key: task.cost for task in tasks}
        self._whole, self._done = sum(self._costs.values()), 0.0
        self._running: dict[str, Report] = {}
        self._began = time.monotonic()

    def hear(self, report: Report) -> None:
        if report.key in self._costs:  # a report may arrive after its task's outcome
            self._running[report.key] = report

    def finish(self, task: Task) -> None:
        self._done += self._costs.pop(task.key)
        self._running.pop(task.key, None)

    def estimate(self) -> None:
        """The work left goes at the pace so far, but ends no sooner than any one task."""
        reports = self._running.values()
        done = self._done + sum(self._costs[r.key] * r.share_done for r in reports)
        if done:
            at_this_pace = (time.monotonic() - self._began) * (self._whole / done - 1)
            progress.expect(max(0, at_this_pace, *(r.seconds_left for r in reports)))
        progress.check_the_clock()
