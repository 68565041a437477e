import bz2
import gzip
import io
import json
import lzma
import pickle
import tarfile
import zipfile

import networkx as nx
import pytest
import scipy.io
import scipy.sparse

import algflex
from algflex import limits
from algflex.graphs.catalogue import NAMED
from algflex.graphs.readers import GraphFile
from tests.graphs.reading import read
from tests.oracles import DATA

PATH = nx.path_graph(3)


def written(write):
    file = io.BytesIO()
    write(file)
    return file.getvalue()


def zipped(file):
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("g.csv", "1")


def tarred(file):
    with tarfile.open(fileobj=file, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("out.graph"))


OTHERS = {
    "a zip archive": written(zipped),
    "a tar archive": written(tarred),
    "a pickle": pickle.dumps(PATH),
    "a MATLAB file": written(lambda file: scipy.io.savemat(file, {"A": [[1]]})),
    "an adjacency list": written(lambda file: nx.write_adjlist(PATH, file)),
    "Cytoscape JSON": json.dumps(nx.cytoscape_data(PATH)),
    "adjacency JSON": json.dumps(nx.adjacency_data(PATH)),
    "JSON, but no node-link graph": '[{"source": 1, "target": 2}]',
    "XML, but neither": '<?xml version="1.0"?><network/>',
    "a web page": "<!DOCTYPE html>\n<html lang=en>",
    "a Git LFS pointer": "version https://git-lfs.github.com/spec/v1\nsize 12",
    "LEDA": "#header\nLEDA.GRAPH\nstring\nint\n-1",
    "UCINET's DL": "DL n=2\nformat = fullmatrix\ndata:\n0 1\n1 0",
    "GDF": "nodedef>name VARCHAR\na\nedgedef>node1 VARCHAR,node2 VARCHAR\na,a",
    "digraph6": "&BP_\n",
    "TSPLIB": "NAME: x\nTYPE: TSP\nEDGE_WEIGHT_SECTION\n0 1\n1 0",
}


@pytest.mark.parametrize("title", OTHERS)
def test_another_format_is_refused_by_name_with_a_way_on(title):
    with pytest.raises(algflex.InputError, match=f"'g.txt' is {title}.* not read: .{{10}}"):
        read("g.txt", OTHERS[title])


def test_harwell_boeing_as_scipy_writes_it():
    scipy.io.hb_write("g", scipy.sparse.csc_array([[0.0, 1.0], [1.0, 0.0]]))
    with pytest.raises(algflex.InputError, match="Harwell-Boeing"):
        algflex.read_graph("g")


@pytest.mark.parametrize("suffix", [".net", ".graph", ".gml", ".col", ".h5", ".xml"])
def test_a_plain_table_is_one_under_another_suffix(suffix):
    assert read("g" + suffix, "1 1\n1 0").read_as.startswith("a matrix")
    assert read("g" + suffix, "from,to\na,b").read_as.startswith("an edge list")
    with pytest.raises(algflex.InputError):
        read("g" + suffix, "e 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1")


@pytest.mark.parametrize(("suffix", "cause"), [(".mtx", "line is missing"), (".adjlist", "list")])
def test_but_not_where_that_format_can_look_square(suffix, cause):
    with pytest.raises(algflex.InputError, match=cause):
        read("g" + suffix, "2 2 2\n1 2 1\n2 1 1")


def test_a_suffix_alone_can_be_overruled():
    with pytest.raises(algflex.InputError, match=r"METIS.*--format"):
        read("g.graph", "2 1\n2\n1")
    assert read("g.graph", "2 1\n1 2", "edges").labels == ["2", "1"]


@pytest.mark.parametrize("kind", ["certificate", "number"])
@pytest.mark.parametrize("format", [None, "matrix"])
def test_our_own_files_are_refused_by_name(kind, format):
    with pytest.raises(algflex.InputError, match=f"not a graph, but an algflex {kind}"):
        algflex.read_graph(DATA / f"{kind}-v1.json", format)


def test_standard_input_is_read_once_for_every_question(monkeypatch):
    document = {"format": "algflex automaton", "version": 1}
    data = gzip.compress(json.dumps(document).encode("utf-16"))
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    content = GraphFile.open("-").content
    assert (content.own_format, content.document) == ("algflex automaton", document)


@pytest.mark.parametrize("packing", [gzip, bz2, lzma])
def test_the_limit_on_size_counts_unpacked_bytes(packing, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 1_000)
    assert read("g", packing.compress(b"1".ljust(1_000))).matrix.size == 1
    with pytest.raises(algflex.LimitError, match="unpacked"):
        read("g", packing.compress(b"1".ljust(1_001)))
    with pytest.raises(algflex.InputError, match="damaged"):
        read("g", packing.compress(b"1")[:-5])


def test_an_unknown_format_is_refused_before_the_file_is_opened():
    with pytest.raises(algflex.InputError, match="choose one of matrix, labelled, edges"):
        algflex.read_graph("missing", "csv")


def test_every_format_is_documented():
    assert [name for name in NAMED if f"`{name}`" not in algflex.read_graph.__doc__] == []
