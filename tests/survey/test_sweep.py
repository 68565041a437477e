import contextlib
import json
import os
import shutil
import sqlite3
import subprocess
import time
from pathlib import Path

import networkx as nx
import pandas as pd
import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st

import algflex
from algflex.canon.families import read_schemes
from algflex.survey import executors
from tests.oracles import COMMAND, DATA, FIBONACCI, printed_table

FAMILY = ["survey", "--voices", "4", "--max-span", "4", "--exact", "--json", "--store", "s.sqlite"]


def stored(path="s.sqlite"):
    with (
        contextlib.suppress(sqlite3.OperationalError),
        contextlib.closing(sqlite3.connect(f"file:{path}?mode=rw", uri=True)) as db,
    ):
        return dict(db.execute("SELECT key, rowid FROM results"))
    return {}


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_a_survey_ranks_the_papers_values_and_suits_pandas():
    frame = pd.DataFrame(algflex.run_survey(voices=3, max_span=3, exact=True))
    values = list(frame["decimal"].astype(float).round(3))
    assert values == sorted(values, reverse=True)
    assert set(values) == {float(v) for cell, v in printed_table().items() if cell[1] <= 3}


def test_a_killed_survey_resumes_and_repeats_nothing():
    process = subprocess.Popen(
        [*COMMAND, *FAMILY], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    wait_for(lambda: len(stored()) > 20)
    process.kill()
    process.wait()
    time.sleep(0.3)
    before = stored()
    resumed = json.loads(subprocess.check_output([*COMMAND, *FAMILY]))["rows"]
    assert len(before) < len(resumed)
    assert before.items() <= stored().items()  # a row written again would have a new rowid
    assert resumed == list(algflex.run_survey(voices=4, max_span=4, exact=True))


def test_a_dead_worker_and_a_second_survey_lose_nothing():
    runs = [psutil.Popen([*COMMAND, *FAMILY], stdout=subprocess.PIPE) for _ in "ab"]
    wait_for(lambda: len(stored()) > 20)
    wait_for(
        lambda: [p.kill() for p in runs[0].children(True) if "LokyProcess" in " ".join(p.cmdline())]
    )
    first, second = (json.loads(run.communicate()[0])["rows"] for run in runs)
    assert first == second
    assert {row["status"] for row in first} == {"ok"}


def test_limits_are_recorded_and_tried_again_when_raised():
    arguments = {"schemes": ["accepit", FIBONACCI], "store": "s.sqlite"}
    assert [r["status"] for r in algflex.run_survey(**arguments, max_nodes=100)] == ["ok", "limit"]
    assert [r["status"] for r in algflex.run_survey(**arguments)] == ["ok", "ok"]


def test_keys_tell_rules_and_written_octaves_apart():
    schemes, rules = (
        ["{(0,0),(1,4),(2,8)}", "{(0,0),(1,-3),(2,8)}"],
        algflex.Rules(no_parallels=True),
    )
    algflex.run_survey(schemes, exact=True, store="s.sqlite")
    for row in algflex.run_survey(schemes, exact=True, store="s.sqlite", rules=rules):
        assert row["decimal"] == algflex.solve(row["scheme"], rules=rules).value.decimal(50)
    assert len(stored()) == 3


def test_a_store_of_each_version_spares_the_work(monkeypatch):
    shutil.copy(DATA / "store-v1.db", "s.sqlite")
    monkeypatch.setattr("algflex.spectral.method._factored_polynomial", None)
    monkeypatch.setattr(executors.workers, "processes", None)
    store = algflex.Store("s.sqlite")
    solution = algflex.solve("accepit", store=store)
    assert solution.value.degree == 124
    assert algflex.verify(solution.certificate())
    assert algflex.run_survey(["accepit"], exact=True, store=store)[0]["decimal"].startswith(
        "3.118"
    )


def ring(period):
    """A cycle with a chord, each edge a path, so that λ^period is a root of x^211 - x - 1."""
    graph = nx.DiGraph()
    for a, b in [*((i, (i + 1) % 211) for i in range(211)), (210, 1)]:
        nx.add_path(graph, [(a,), *((a, b, j) for j in range(period - 1)), (b,)])
    return graph


def version_of(path):
    with contextlib.closing(sqlite3.connect(path)) as database:
        return database.execute("PRAGMA user_version").fetchone()[0]


@pytest.mark.parametrize("period", [1, 2])
def test_a_store_of_version_2_keeps_traces_and_periods(period, monkeypatch):
    shutil.copy(DATA / "store-v2.db", "s.sqlite")
    monkeypatch.setattr("algflex.spectral.method._factored_polynomial", None)
    monkeypatch.setattr("algflex.survey.tasks._compute", None)
    store = algflex.Store("s.sqlite")
    solution = algflex.solve(ring(period), store=store)
    assert solution.value ** (211 * period) == solution.value**period + 1
    certificate = solution.certificate()
    root = certificate["components"][0]["root"]
    assert ("traces" in root, "inflation" in root, "classes" in root) == (True, *[period > 1] * 2)
    assert algflex.verify(certificate)
    assert algflex.run_survey([FIBONACCI], exact=True, store=store)[0]["degree"] == 2


def test_a_store_of_version_1_becomes_version_2_only_by_gaining_a_root():
    shutil.copy(DATA / "store-v1.db", "s.sqlite")
    store = algflex.Store("s.sqlite")
    algflex.solve("accepit", store=store)
    algflex.run_survey(["0,0 1,4"], store=store)
    assert version_of("s.sqlite") == 1
    algflex.solve(ring(1), store=store)
    assert version_of("s.sqlite") == 2


@pytest.mark.parametrize("fault", ["text", "foreign", "newer", "cut", "flipped"])
def test_a_bad_store_is_refused_and_left_untouched(fault):
    path, good = Path("s.sqlite"), (DATA / "store-v1.db").read_bytes()
    with contextlib.closing(sqlite3.connect(":memory:")) as database:
        database.deserialize(good)
        flipped = good
        for (blob,) in database.execute("SELECT record FROM roots"):
            flipped = flipped.replace(blob[50:70], blob[50:70][::-1])
    path.write_bytes(
        {"text": b"hello" * 99, "foreign": b"", "cut": good[:6000], "flipped": flipped}.get(
            fault, good
        )
    )
    if sql := {"foreign": "CREATE TABLE mine (a)", "newer": "PRAGMA user_version = 3"}.get(fault):
        with contextlib.closing(sqlite3.connect(path)) as database:
            database.execute(sql)
    before = path.read_bytes()
    with pytest.raises(algflex.InputError, match=r"not an algflex store|newer|damaged"):
        algflex.solve("accepit", store=algflex.Store(path))
    assert path.read_bytes() == before


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on file size")
def test_a_full_disk_ends_in_one_line_and_keeps_what_was_finished():
    import resource

    def shrink():
        resource.setrlimit(resource.RLIMIT_FSIZE, (60_000, 60_000))

    done = subprocess.run([*COMMAND, *FAMILY], capture_output=True, text=True, preexec_fn=shrink)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert algflex.Store("s.sqlite")
    assert stored()


def test_a_family_too_large_is_refused_with_its_size():
    with pytest.raises(algflex.LimitError, match="93,178,008"):  # C(12,5)·7^5·7
        algflex.run_survey(voices=6, max_span=12)


@pytest.mark.parametrize(
    "content",
    [
        f"My canons\r\n\r\n# two\r\n{FIBONACCI}\r\nnon nobis\r\n",
        f',scheme,note\n0,"{FIBONACCI}",x\n1,non nobis,',
        f'scheme\n"{FIBONACCI}"\nnon nobis',
    ],
)
def test_files_of_schemes(content):
    Path("list.csv").write_bytes(content.encode("utf-16"))
    assert list(map(str, read_schemes("list.csv"))) == [FIBONACCI, "{(0,0),(1,-3),(3,-7)B}"]


@given(
    st.text()
    | st.lists(st.sampled_from(["scheme", ",", ";", "\n", '"', "(0,0)", "#", "x"])).map("".join)
)
def test_any_file_gives_schemes_or_our_error(text):
    Path("list.txt").write_text(text, encoding="utf-8")
    with contextlib.suppress(algflex.AlgflexError):
        assert read_schemes("list.txt")


def test_survey_json_keeps_every_key_of_version_1():
    sample = json.loads((DATA / "survey-v1.json").read_text())
    current = algflex.run_survey(["accepit"], exact=True).to_json()
    assert sample.keys() <= current.keys()
    assert sample["rows"][0].items() <= current["rows"][0].items()


def test_a_read_only_store_gives_what_it_holds_and_refuses_the_rest_before_the_work(monkeypatch):
    shutil.copy(DATA / "store-v1.db", "s.sqlite")
    connect = sqlite3.connect  # root may write whatever a file's mode says
    monkeypatch.setattr(
        sqlite3, "connect", lambda path, **k: connect(f"{path.as_uri()}?mode=ro", uri=True, **k)
    )
    monkeypatch.setattr("algflex.spectral.method._factored_polynomial", None)
    monkeypatch.setattr(executors.workers, "processes", None)
    store = algflex.Store("s.sqlite")
    assert algflex.solve("accepit", store=store).value.degree == 124
    assert len(algflex.run_survey(["accepit"], exact=True, store=store)) == 1
    with pytest.raises(algflex.InputError, match="readonly"):
        algflex.solve("0,0 1,0 6,0", store=store)
    with pytest.raises(algflex.InputError, match="readonly"):
        algflex.run_survey(["0,0 1,0 6,0"], store=store)
