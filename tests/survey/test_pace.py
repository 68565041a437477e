"""The time that a survey has left, and its one warning."""

import warnings

import pytest

import algflex
from algflex import progress, workers
from algflex.canon.rules import PAPER
from algflex.errors import AlgflexWarning
from algflex.survey import pace, tasks
from algflex.survey.tasks import Report, Task


@pytest.fixture
def clock(monkeypatch):
    now = [1_000.0]
    for module in (progress, pace):
        monkeypatch.setattr(module, "time", type("Clock", (), {"monotonic": lambda: now[0]}))
    return now


def task(scheme, digits=None):
    return Task(algflex.Scheme.parse(scheme), PAPER, digits, 400_000)


def test_finished_and_running_schemes_predict_the_rest(clock, monkeypatch):
    monkeypatch.setattr(Task, "cost", 1)
    first, second, *_ = work = [task(f"0,0 1,{pitch}") for pitch in range(4)]
    with progress.forecast() as forecast:
        survey = pace.Pace(work)
        clock[0] += 30
        survey.estimate()
        assert str(forecast) == ""
        survey.finish(first)
        survey.hear(Report(first.key, 0.1, 500))  # too late to count
        survey.estimate()
        assert str(forecast) == "about 90 s left"
        survey.hear(Report(second.key, 0.5, 30))
        survey.estimate()
        assert str(forecast) == "about 50 s left"
        survey.hear(Report(second.key, 0.5, 100))
        survey.estimate()
        assert str(forecast) == "about 100 s left"


@pytest.mark.parametrize("digits", [None, 6])
def test_a_larger_scheme_costs_more_unless_it_is_refused(digits):
    small, large, refused = (task(f"0,0 1,0 {span},0", digits).cost for span in (2, 8, 12))
    assert refused <= small < large / 2


def test_a_worker_reports_and_never_warns(monkeypatch):
    told = []
    monkeypatch.setattr(workers, "tell", told.append)
    monkeypatch.setattr(tasks, "_REPORT_EVERY", 0)
    monkeypatch.setattr("algflex.spectral.characteristic.dense_seconds", lambda _: 10**6)
    monkeypatch.setattr(workers, "may_start_processes", lambda: False)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert tasks.perform(task("fibonacci")).record["status"] == "ok"
    assert told[0].key == task("fibonacci").key
    assert told[0].seconds_left > 10**5


@pytest.mark.parametrize(("exact", "advice"), [(True, "without --exact"), (False, "--store")])
def test_a_long_survey_warns_once(exact, advice, clock, monkeypatch):
    def slowly(survey, done, finish=pace.Pace.finish):
        clock[0] += 100
        finish(survey, done)

    monkeypatch.setattr(pace.Pace, "finish", slowly)
    monkeypatch.setattr(workers, "_is_daemonic", lambda: True)  # saves starting a worker
    with pytest.warns(AlgflexWarning, match=f"may take another.*{advice}") as caught:
        algflex.run_survey(voices=3, max_span=2, exact=exact)
    assert len(caught) == 1


@pytest.mark.slow
def test_one_long_scheme_warns_long_before_it_is_done(monkeypatch):
    monkeypatch.setattr(progress, "_SETTLED", 0)
    monkeypatch.setattr(progress.Forecast, "check_the_clock", lambda _: None)
    monkeypatch.setattr(progress, "LONG_RUN", 0)
    monkeypatch.setattr(pace.Pace, "finish", None)
    with warnings.catch_warnings(), pytest.raises(AlgflexWarning, match="may take another"):
        warnings.simplefilter("error", AlgflexWarning)
        algflex.run_survey(["{(0,0),(1,0),(8,0)B}"], exact=True)
