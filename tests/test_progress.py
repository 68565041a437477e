import itertools
import os
import random
import sys
import threading
import warnings
from concurrent.futures import Future
from fractions import Fraction
from functools import partial

import networkx as nx
import numpy as np
import pytest

import algflex
from algflex import progress, workers
from algflex.algebra.factoring import factor_with_flint
from algflex.algebra.galois import discriminant
from algflex.algebra.polynomials import X
from algflex.algebra.real_root import RealRoot
from algflex.cli import console
from algflex.cli.running import run
from algflex.errors import AlgflexWarning
from algflex.graphs.graph import as_graph
from algflex.spectral import annihilator
from algflex.spectral.background import in_background
from algflex.spectral.characteristic import dense_charpoly

SCHEME = "{(0,0),(1,0),(6,0)}"


@pytest.fixture
def clock(monkeypatch):
    now = [1_000.0]
    monkeypatch.setattr(progress, "time", type("Clock", (), {"monotonic": lambda: now[0]}))
    return now


def warnings_of(action):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", AlgflexWarning)
        action()
    return [str(warning.message) for warning in caught]


@pytest.mark.parametrize(("spent", "left", "count"), [(10, 591, 1), (10, 590, 0), (9, 10**6, 0)])
def test_a_run_past_ten_minutes_warns_once(spent, left, count, clock):
    def work():
        with progress.forecast():
            progress.expect(10**6)  # too early to be believed
            clock[0] += spent
            progress.expect(left)
            with progress.forecast():
                progress.expect(left)

    said = warnings_of(work)
    assert len(said) == count
    assert all("10 minutes" in text and "algflex bounds" in text for text in said)


def test_one_task_predicts_the_others(clock):
    with progress.forecast() as forecast:
        tasks = forecast.each([1, 4, 2], float)
        assert (next(tasks), forecast.share_done(), str(forecast)) == (4, None, "")
        clock[0] += 10
        progress.expect(30)
        assert (str(forecast), forecast.share_done()) == ("about 60 s left", 10 / 70)
        clock[0] += 70
        assert (forecast.share_done(), str(forecast)) == (None, "")
        assert (next(tasks), str(forecast)) == (2, "about 60 s left")


def test_the_bar_follows_the_forecast_and_else_the_outermost_count(clock):
    forecast = progress.Forecast()
    assert console._outlook((progress.Stage("", 4, 3, forecast=forecast),)) == (0.75, "")
    clock[0] += 1
    forecast.expect(3)
    inner, plain = progress.Stage("", 10, 9, forecast=forecast), progress.Stage("")
    assert console._outlook((plain, inner)) == (0.25, "about 3 s left")
    assert console._outlook((progress.Stage("", 4, 2), inner)) == (0.5, "")
    assert console._outlook((plain,)) == (None, "")


@pytest.fixture
def impatient(monkeypatch, clock):
    monkeypatch.setattr(progress, "LONG_RUN", 0)
    monkeypatch.setattr(progress, "_SETTLED", 0)
    monkeypatch.setattr("algflex.spectral.annihilator._CHUNK", 10**5)


def test_the_sequences_warn_before_they_end(impatient):
    def interrupt(message, *details):
        raise KeyboardInterrupt

    seen = []
    with warnings.catch_warnings(), progress.listening(seen.extend):
        warnings.simplefilter("always")
        warnings.showwarning = interrupt
        with pytest.raises(KeyboardInterrupt):
            algflex.solve(SCHEME)
    assert seen[-1].name.startswith("Sequences")
    assert seen[-1].done < 100


def test_the_command_warns_once_without_a_terminal(impatient, capsys):
    assert run(["solve", SCHEME]) == 0
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("algflex: warning: the computation may take another")


def test_a_long_dense_run_warns_before_it_starts():
    graph = nx.cycle_graph(1_990, nx.DiGraph)
    graph.add_edge(0, 0)
    with warnings.catch_warnings(), pytest.raises(AlgflexWarning, match="minutes"):
        warnings.simplefilter("error")
        algflex.solve(graph, method="dense")


def test_a_long_factorisation_by_flint_warns_before_it_starts():
    with warnings.catch_warnings(), pytest.raises(AlgflexWarning), progress.forecast():
        warnings.simplefilter("error")
        factor_with_flint(X**40_000 - X - 1)


def test_a_long_discriminant_warns_before_it_starts(monkeypatch):
    monkeypatch.setattr(workers, "call", None)
    root = RealRoot(X**1_000 - 2**100_001, (Fraction(2**100), Fraction(2**101)))
    with warnings.catch_warnings(), pytest.raises(AlgflexWarning), progress.forecast():
        warnings.simplefilter("error")
        discriminant(root)


@pytest.mark.parametrize(("bits", "long"), [(5_000_000, False), (5_000_001, True)])
def test_long_coefficients_are_factored_in_a_worker(bits, long, monkeypatch):
    asked = []
    monkeypatch.setattr(workers, "call", lambda *_, long: asked.append(long) or [])
    factor_with_flint(X**2 - 2 ** (bits - 1))
    assert asked == [long]


@pytest.mark.parametrize(("size", "long"), [(380, False), (430, True)])
def test_a_long_dense_polynomial_is_found_in_a_worker(size, long, monkeypatch):
    asked = []
    monkeypatch.setattr(workers, "call", lambda *_, long: asked.append(long) or [])
    dense_charpoly(as_graph(nx.cycle_graph(size, nx.DiGraph)).matrix)
    assert asked == [long]


@pytest.mark.parametrize(("done", "spent", "left"), [(10, 9, None), (20, 9, 36), (1, 11, 1_089)])
def test_the_last_stage_tells_the_time_once_its_pace_is_known(done, spent, left, clock):
    with warnings.catch_warnings(), progress.forecast() as forecast:
        warnings.simplefilter("ignore")
        with progress.stage("Last", 100, last=True) as advance:
            clock[0] += spent
            advance(done)
    assert forecast.end == (left and clock[0] + left)


@pytest.mark.parametrize(("spent", "count"), [(600, 0), (601, 1)])
def test_a_stage_without_a_pace_warns_once_it_has_been_long(spent, count, clock):
    def work():
        with progress.forecast(), progress.stage("Thinking") as advance:
            clock[0] += spent
            advance(1)
            advance(1)

    said = warnings_of(work)
    assert len(said) == count
    assert all("has run for 10 minutes" in text for text in said)


def test_waiting_for_a_worker_watches_the_clock(clock):
    future = Future()
    with warnings.catch_warnings(), progress.forecast():
        warnings.simplefilter("always")
        warnings.showwarning = lambda message, *_: future.set_result(str(message))
        clock[0] += 601
        rescue = threading.Timer(60, future.set_result, ["nothing was said"])
        rescue.start()
        assert "has run for" in workers.result_of(future)
        rescue.cancel()


def test_a_warning_names_the_callers_line(clock):
    with pytest.warns(AlgflexWarning) as caught, progress.forecast():
        clock[0] += 601
        with progress.stage("Thinking"):
            pass
    assert caught[0].filename == __file__


GRAPH, OTHER = [[1, 1], [1, 0]], [[0, 1], [1, 1]]
CALLS = {
    "solve": lambda: partial(algflex.solve, GRAPH),
    "prove": lambda: partial(algflex.prove, GRAPH, OTHER),
    "export": lambda: partial(algflex.export, GRAPH, "pari"),
    "analyze": lambda: partial(algflex.analyze, GRAPH),
    "analyze a value": lambda: partial(algflex.analyze, value="phi"),
    "eigenvector": lambda: partial(algflex.eigenvector, algflex.solve(GRAPH)),
    "charpoly": lambda: partial(algflex.charpoly, [[1, -1, 0], [1, 1, 0], [0, 0, 2]]),
    "recurrence": lambda: partial(algflex.recurrence, GRAPH),
    "conjecture": lambda: partial(algflex.prove_recurrence, GRAPH, [1, 1]),
    "verify": lambda: partial(algflex.verify, algflex.prove(GRAPH, OTHER).certificate()),
    "verify counts": lambda: partial(algflex.verify, algflex.recurrence(GRAPH).certificate()),
}


@pytest.mark.parametrize("name", CALLS)
def test_each_function_is_one_run_with_one_warning(name, monkeypatch):
    call, seen = CALLS[name](), []
    crawling = itertools.count(step=601)
    monkeypatch.setattr(progress, "time", type("Clock", (), {"monotonic": lambda: next(crawling)}))
    with progress.listening(seen.extend):
        (said,) = warnings_of(call)
    assert "algflex bounds" in said
    assert len({stage.forecast for stage in seen}) == 1


@pytest.mark.parametrize("name", ["solve", "charpoly", "recurrence"])
def test_few_nodes_with_long_weights_warn_before_flint_starts(name, monkeypatch):
    monkeypatch.setattr(workers, "call", None)
    monkeypatch.setattr(progress, "LONG_RUN", 2)
    graph = nx.cycle_graph(40, nx.DiGraph)
    graph.add_edge(0, 0)
    nx.set_edge_attributes(graph, 2**15_000, "weight")
    with warnings.catch_warnings(), pytest.raises(AlgflexWarning, match="may take another"):
        warnings.simplefilter("error")
        getattr(algflex, name)(graph)


def test_whole_rounds_set_the_pace_whichever_step_takes_the_time(clock, monkeypatch):
    monkeypatch.setattr(annihilator, "time", progress.time)
    absorb, ends = annihilator._Search.absorb, []

    def slowly(*given):
        clock[0] += 1
        absorb(*given)

    monkeypatch.setattr(annihilator._Search, "absorb", slowly)
    rng = random.Random(1)
    matrix = as_graph([[rng.randrange(2**200) for _ in range(20)] for _ in range(20)]).matrix
    with progress.forecast() as forecast, progress.listening(lambda _: ends.append(forecast.end)):
        next(annihilator.candidates(matrix, np.ones(20, int)))
    rounds, first_estimate = clock[0] - forecast.started, next(filter(None, ends))
    assert rounds == 9  # twenty weights of 200 bits, by sixteen primes of 31
    assert rounds / 2 < first_estimate - forecast.started < 2 * rounds


def test_a_matrix_without_rows_has_an_estimate_too():
    accepts_nothing = algflex.Automaton([[0, 0], [0, 0]], [1, 0], [0, 1])
    assert algflex.recurrence(accepts_nothing).coefficients == ()


def test_a_quick_run_does_not_warn():
    assert not warnings_of(lambda: algflex.solve(SCHEME))


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
@pytest.mark.parametrize("columns", ["60", "200"])
def test_a_terminal_shows_the_time_left(columns, clock, monkeypatch):
    monkeypatch.setenv("COLUMNS", columns)
    monkeypatch.setattr(progress, "PATIENCE", 0)
    monkeypatch.setenv("TERM", "xterm")
    screen, line = os.openpty()
    with open(line, "w") as terminal:
        monkeypatch.setattr(sys, "stderr", terminal)
        with console.progress_line(), progress.forecast(), progress.stage("Thinking" * 9):
            progress.expect(500)
            shown = b""
            while b"Think" not in shown or b"about" not in shown:
                shown += os.read(screen, 4096)
            console.complain("a remark")
            while b"a remark" not in shown:
                shown += os.read(screen, 4096)
    os.close(screen)
    assert b"about 8 minutes left" in shown
    assert b"\r\x1b[2Kalgflex: a remark" in shown


@pytest.mark.parametrize("jobs", [1, 2])
def test_work_in_the_background_needs_a_second_core(jobs):
    with algflex.using_jobs(jobs), in_background(threading.get_ident) as result:
        assert (result() == threading.get_ident()) == (jobs == 1)


def test_work_in_the_background_stops_with_its_block():
    def endless():
        with progress.stage("Endless") as advance:
            while True:
                advance(1)

    threads = threading.active_count()
    with pytest.raises(KeyboardInterrupt), algflex.using_jobs(2), in_background(endless):
        raise KeyboardInterrupt
    assert threading.active_count() == threads
