import warnings
from pathlib import Path

import pytest

import algflex
from algflex.errors import AlgflexWarning
from algflex.graphs.tables import cells, meanings
from tests.graphs.reading import arcs, entries, read

TRIANGLE = "ab ba bc cb ac ca"
GEPHI = "Source,Target,Type,Weight\n"
TIMES = "1 2 1000000000\n2 1 1000000060\n"


@pytest.mark.parametrize(
    ("content", "options", "expected", "said"),
    [
        ("a b\nb c\na c", {}, "ab bc ac", "an edge list, directed, 3 nodes, 3 edges, no weights"),
        ("a b\nb c\na c", {"undirected": True}, TRIANGLE, "undirected, 3 nodes, 3 edges"),
        ("1 2\n2 3\n3 4\n4 1", {}, "12 23 34 41", "an edge list"),
        ("a a 2\na b", {"undirected": True}, "aa2 ab ba", "column 3 (1 for 1 edge without)"),
        (GEPHI + "a,b,Undirected,2\nb,c,Directed,1", {}, "ab2 ba2 bc", "mixed (1 edge undirected)"),
        (GEPHI + "a,b,Undirected,2", {"directed": True}, "ab2", ", directed"),
        ("from,to,type\na,b,friend", {}, "ab", "left out: 'type'"),
        ("from,to,directed\na,b,FALSE", {}, "ab ba", "undirected"),
        ("Start,End,Source,Target\n1,2,a,b", {}, "ab", "left out: 'Start', 'End'"),
        ("# Directed graph\n# FromNodeId\tToNodeId\n0\t1\n1\t1", {}, "01 11", "no weights"),
        ("# Undirected graph: x.txt\n# FromNodeId\tToNodeId\n0\t1", {}, "01 10", "undirected"),
        ("# Undirected graph\na b\nb a", {}, "ab ba", "listed both ways and counts once"),
        ("# directed: false\na b", {}, "ab ba", "undirected"),
        ("# not undirected\na b", {}, "ab", ", directed"),
        ("# made by undirected.py\na b", {}, "ab", ", directed"),
        ("# DST SRC\n1 2\n1 3", {}, "21 31", "directed"),
        ("# SRC DST UNIXTS\n" + TIMES, {}, "12 21", "no weights; left out: 'UNIXTS'"),
        ("# source, target, cost\na,b,2", {}, "ab2", "the column 'cost'"),
        (TIMES, {"weight": "none", "format": "edges"}, "12 21", "left out: 'column 3'"),
        (TIMES, {"weight": "3"}, "121000000000 211000000060", "weights from column 3"),
        ("a b 1000000000\nb a 7", {}, "ab1000000000 ba7", "weights from column 3"),
        ("1 2 3 4\n2 1 5 6", {"weight": "4"}, "124 216", "left out: 'column 3'"),
        (
            "u,v,weight,year\n1,2,3,2020\n2,1,3,2020\n1,3,1,2021\n3,1,1,2021",
            {},
            "123 213 13 31",
            "'year'",
        ),
        ("from,to\na,b\nb,a" + ",x" * 20 + "\na,a", {}, "ab ba aa", "and 14 more"),
        ("year,weight,v,u\n2020,3,1,2", {}, "213", "left out: 'year'"),
        ("p,q,weight,year\n" + "1,2,3,2020\n" * 4, {}, "1212", "left out: 'year'"),
        ("from,to\n1e+01,10\n1e1,1.5e+00", {}, {("10", "10"): 1, ("1e1", "1.5e+00"): 1}, ""),
        ("# source target data\na b {'weight': 2}", {}, "ab2", "the attribute 'weight'"),
        ("Undirected graph\n1 2\n2 3\n3 4\n4 5", {}, "12 21 23 32 34 43 45 54", "undirected"),
        ("from,to,year\na,b,2020", {}, "ab", "left out: 'year'"),
        ("from,to,count,weight\na,b,2,3", {}, "ab3", "left out: 'count'"),
        ("0,1,weight\n0,1,2", {}, "012", "1 edge"),
        ('"","from","to","Freq"\n"1","a","b",5', {}, "ab", "left out: 'column 1', 'Freq'"),
        ('"","from","to","Freq"\n"1","a","b",5', {"weight": "freq"}, "ab5", "the column 'Freq'"),
        ('"from" "to" "weight"\n"1" "a" "b" 5\n"7" "b" "a" 2', {}, "ab5 ba2", "'column 1'"),
        ("  from to\n1    a  b\n2    b  a", {}, "ab ba", "'column 1'"),
        ("from,to,weight\na,b,0.5", {"weight": "none"}, "ab", "no weights; left out: 'weight'"),
        ("from;to;weight\na;b;2,0", {}, "ab2", "1 edge"),
        ("node_1,node_2\n1,2\n2,3\n3,1", {}, "12 23 31", "3 edges"),
        ("Person A,Person B\nx,y\ny,x", {}, "xy yx", "2 edges"),
        ("Who,Whom,Strength\na,b,2\nb,a,3", {}, "ab2 ba3", "line 1 taken as the header"),
        ("source,target\nsource,a\na,target", {}, {("source", "a"): 1, ("a", "target"): 1}, ""),
        (
            "from to\nstart end\nend start",
            {},
            {("start", "end"): 1, ("end", "start"): 1},
            "2 edges",
        ),
        ("a b 2\nhead tail 3", {}, {("a", "b"): 2, ("head", "tail"): 3}, "2 edges"),
        ("n1 n2\nn3 n4", {}, {("n1", "n2"): 1, ("n3", "n4"): 1}, "2 edges"),
        ("a b {'weight': 3, 'color': 'red, }'}\nb a {}", {}, "ab3 ba", "left out: 'color'"),
        ("a b {'weight': np.int64(3)}\nb a {'weight': np.float64(2.0)}", {}, "ab3 ba2", ""),
        ("a b {'cost': 3, 'at': {'weight': 9}}", {"weight": "cost"}, "ab3", "left out: 'at'"),
        ("a b {'weight': 3}", {"weight": "none"}, "ab", "no weights; left out: 'weight'"),
        ("source,target\n\u00e9,b\nb,e\u0301", {}, "\u00e9b b\u00e9", "2 nodes"),
        ("source,target\n7,07\n07,7.0", {}, {("7", "07"): 1, ("07", "7"): 1}, "2 nodes"),
        ("from,to\na,b\n#c,d", {}, "ab", "1 later line taken as comment"),
        ("1 2\t3\n2 1\t4", {"format": "edges"}, "123 214", "column 3"),
        ("a b\nb a", {"undirected": True, "repeats": "add"}, "ab2 ba2", "2 edges"),
        ("a b\nb a", {"undirected": True, "repeats": "merge"}, "ab ba", "1 repeat merged"),
        ("a b\na b\nb a", {"repeats": "merge"}, "ab ba", "2 edges"),
        (
            "a b\nb a\nb c",
            {"undirected": True},
            "ab2 ba2 bc cb",
            "1 pair of nodes listed both ways",
        ),
    ],
)
def test_an_edge_list_is_read_as_it_says(content, options, expected, said):
    graph = read("g.txt", content, **options)
    assert entries(graph) == (arcs(expected) if isinstance(expected, str) else expected)
    assert said in graph.read_as


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (TIMES, {}, "times or weights.*--weight none.*--weight 3"),
        (TIMES.replace("0\n", "0000\n"), {}, "times or weights"),
        ("1 2 3 4\n2 1 5 6", {}, "line 1: .*--weight"),
        ("a b\n" * 200 + "a b 1 2", {}, "line 201: .*--weight"),
        ("from,to,Freq\na,b,5", {}, "--weight 'Freq'.*--weight none"),
        ("from,to,Freq\na,b,5", {"weight": "cost"}, "no column 'cost'.*'Freq'"),
        ("from,to\na,b", {"weight": "to"}, "holds an end"),
        ("a b {'weight': 1}", {"weight": "cost"}, "no edge has a weight called 'cost'.*'weight'"),
        ("a b {'weight': print(1)}", {}, "line 1: .*not a number"),
        ("a b {'weight'}", {}, "not a dictionary"),
        ("a b\nb a", {"undirected": True}, "both ways.*--repeats merge.*--repeats add"),
        (GEPHI + "a,b,Undirected,1\nb,a,Undirected,1", {}, "--repeats"),
        (GEPHI + "a,b,Undirected,1\nb,c,Sideways,1", {}, "line 3: 'Sideways'"),
        ("a b 1\na b 2", {"repeats": "merge"}, "'a' and 'b' differ in weight"),
        ("from to\n1 2 5\n2 1 5", {}, "row numbers"),
        ('from,to\n"a\nb",c', {}, "line 2: a quoted cell"),
        ("from,to\na,b\n,c", {}, "line 3: .*an end of the edge is missing"),
        ("from,to\n", {}, "no edges"),
        ("a b", {"directed": True, "undirected": True}, "choose one"),
        ("a b", {"repeats": "sum"}, "add or merge"),
        ("a b", {"weight": 3}, "a name or none"),
    ],
)
def test_doubt_is_refused_with_what_settles_it(content, options, cause):
    with pytest.raises(algflex.InputError, match=cause):
        read("g.edges", content, **options)


@pytest.mark.parametrize(
    ("content", "options", "hint"),
    [
        ("a b\nb c\na c", {}, "no edge has its reverse, so λ = 0: use --undirected"),
        ("a b\nb c\nc a", {}, "no edge has its reverse: use --undirected"),
        ("a b\nb c\nc a", {"directed": True}, None),
        ("# Directed graph\na b", {}, None),
        ("a b\nb a\nb c", {}, None),
        ("a a", {}, None),
        ("start end\nend start\nstart end", {}, "taken as the header, but are nodes too"),
        ("from,to,travel_time\na,a,15", {}, "numbers in 'travel_time'"),
        ("from,to,time\na,a,1000000000", {}, None),
        ("from to\n1 NA\nNA 1", {}, "'NA' is read as the name of a node"),
        ("age,height,weight,pulse\n" + "1,2,3,4\n" * 4, {}, "read as a matrix"),
        ("a b\nb a\nb c", {"undirected": True}, "--repeats merge"),
        (",from,to,Freq\n1,a,a,5", {}, "numbers in 'Freq': say which with --weight"),
        (",from,to,Freq\n1,a,a,5", {"weight": "none"}, None),
        ("id,from,to,year\n1,a,a,2020", {}, None),
        ("u,v\n1,2\n2,1", {}, "read as a matrix: use --format edges"),
        (",a,b\na,,\nb,1,", {}, "use --undirected"),
    ],
)
def test_hints(content, options, hint):
    Path("g.txt").write_text(content)
    with warnings.catch_warnings(record=True, action="always", category=AlgflexWarning) as caught:
        algflex.read_graph("g.txt", **options)
    assert [hint in str(warning.message) for warning in caught] == [True] * bool(hint)


LINES = {
    "numbers": "{} {} {}",
    "numbers with commas": "{},{},{}",
    "numbers of 18 digits": "1{:017} 1{:017} {}",
    "numbers of 19 digits": "9{:018} 9{:018} {}",
    "padded numbers": "{:03} {:03} {}",
    "words": "n{}\tn{}\t{}",
    "spaced": "{} , {} , {} ",
    "quoted": '"{}","{}",{}',
    "quoted commas": '"n,{}","n,{}",{}',
    "attributes": "{} {} {{'weight': {}, 'color': 'red'}}",
    "attributes with spaces": "{} {} {{'weight': {}, 'color': 'dark red'}}",
    "commented": "{} {} {} # seen",
}


@pytest.mark.parametrize("line", LINES.values(), ids=LINES)
@pytest.mark.parametrize("piece", [50, cells.PIECE])
def test_every_way_of_cutting_gives_the_same_graph(line, piece, monkeypatch):
    monkeypatch.setattr(cells, "PIECE", piece)
    monkeypatch.setattr(meanings, "_REMEMBERED", min(piece // 10, meanings._REMEMBERED))
    edges = [(k * k % 31, k * 7 % 29, k % 5 + 1) for k in range(150)]
    lines = [line.format(*edge) for edge in edges]
    lines[120:120] = ["", "% a pause"] * (piece == 50)
    order = list(dict.fromkeys(end for edge in edges for end in edge[:2]))
    expected = {}
    for a, b, weight in edges:
        place = order.index(a), order.index(b)
        expected[place] = expected.get(place, 0) + weight
    graph = read("g.txt", "\n".join(lines))
    assert {(i, j): weight for i, j, weight in graph.matrix.edges()} == expected

    lines[140] = line.format(1, 2, -1)
    with pytest.raises(algflex.InputError, match=r"line 141: '-1' is negative"):
        read("g.txt", "\n".join(lines))


@pytest.mark.parametrize("line", ["{} {}\n", "n{},n{}\n"])
def test_reading_stops_at_the_line_that_passes_the_node_limit(line):
    text = "".join(line.format(k, k + 1) for k in range(200))
    assert read("g.edges", text, max_nodes=201).matrix.size == 201
    with pytest.raises(algflex.LimitError, match=r"line 150: .*at least 151 nodes.*--max-nodes"):
        read("g.edges", text, max_nodes=150)
