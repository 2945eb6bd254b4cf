"""The command, run as users run it."""

import errno
import gzip
import json
import os
import shutil
import signal
import subprocess
import sys
import sysconfig
from contextlib import suppress
from importlib.metadata import version

import pytest
from support import clique, hopeless, squares

from beadstring._command import main

COMMAND = [sys.executable, "-m", "beadstring"]
KITE = "ann bob\nbob cy\ncy ann\ncy di\ndi ann\n"
ROADS = "from;to;km\na;b;0,1\nb;c;0,2\na;c;0,4\n"
LEDGER = "from,to,booked\nc,a,2024-03-04\na,b,2024-03-01\nb,c,2024-03-02\n"
LEDGER += "c,d,2024-03-09\nd,c,2024-03-09\n"
RATES = "from,to,rate\na,b,1.5\nb,a,-2\na,c,3\nc,a,-2\n"
KINDS = "from,to,kind\na,b,road\nb,c,road\na,c,rail\n"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")


def test_explain():
    status, lines, _ = run("cycles - --explain")
    assert (status, lines[1]) == (0, "Results: exactly 3.")


PAYMENTS = "from,to,amount,booked\na,b,100,2024-03-04\nb,a,90,2024-03-01\nb,a,85,2024-03-09\n"
PAYMENTS += "b,c,0,2024-03-02\nc,a,10,2024-03-03\n"


@pytest.mark.parametrize(
    ("flags", "lines"),
    [
        ("--total amount :110", ["a b c"]),
        ("--total amount 186: --total amount :190", ["a b"]),
        ("--ratio amount 0.8:1", ["a b", "a b"]),
        ("--ratio amount 0.8:1 --distinct", ["a b"]),
        ("--ratio amount 0.8:1 --distinct --count", ["1"]),
        ("--step amount -10:-1", ["a b"]),
        ("--step booked -3d:-1d", ["a b"]),
        ("--spread booked 2d", ["a b c"]),
        ("--spread 2 10", ["a b"]),
        ("--through-any c", ["c a b"]),
        ("--time booked --step booked :1d --weight amount --total amount 0:", ["b c a"]),
    ],
)
def test_rules(flags, lines):
    status, found, errors = run(f"cycles - --directed --multigraph {flags}", PAYMENTS)
    assert (status, [line.replace("\t", " ") for line in found], errors) == (0, lines, [])


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--total amount 5", "MIN:MAX"),
        ("--total amount :", "MIN:MAX"),
        ("--total amounts :5", "did you mean 'amount'"),
        ("--total booked :5", "dates"),
        ("--spread booked 5", "needs a unit"),
        ("--step amount :5d", "plain numbers"),
        ("--ratio amount 2:1", "above"),
        ("--distinct --shortest-first", "cannot go with"),
    ],
)
def test_bad_rules(flags, words):
    status, lines, errors = run(f"cycles - --directed {flags}", PAYMENTS)
    assert (status != 0, lines, len(errors)) == (True, [], 1)
    assert words in errors[0]


def as_text(edges):
    return "".join(f"{u} {v}\n" for u, v in edges)


def run(arguments, content=KITE, command=COMMAND):
    raw = content.encode() if isinstance(content, str) else content
    environment = os.environ | {"PYTHONUTF8": "1"}
    done = subprocess.run(
        [*command, *arguments.split()], input=raw, capture_output=True, env=environment
    )
    return done.returncode, done.stdout.decode().splitlines(), done.stderr.decode().splitlines()


@pytest.mark.parametrize(
    ("arguments", "content", "lines"),
    [
        ("paths - ann di", KITE, ["ann\tbob\tcy\tdi", "ann\tcy\tdi", "ann\tdi"]),
        ("paths - ann di bob --max-length 1 --json", KITE, ['["ann", "bob"]', '["ann", "di"]']),
        ("paths - -1 3 --json", "-1 2\n2 3\n", ["[-1, 2, 3]"]),
        ("paths - 007 7 --json", "007 7\n", ['["007", "7"]']),
        ("cycles - --count", gzip.compress(KITE.encode(), mtime=0), ["3"]),
        ("cycles - --count --through bob --min-length 4", KITE, ["1"]),
        ("cycles - --count --limit 2", as_text(clique(70)), ["2"]),
        ("cycles - --limit 0", KITE, []),
        ("cycles - --count --through bob --through di", KITE, ["1"]),
        ("cycles - --count --thr=bob --u --e utf-8", KITE, ["2"]),
        ("cycles - --count --avoid bob", KITE, ["1"]),
        ("all-paths - --count --through-edge ann bob --avoid cy", KITE, ["2"]),
        ("paths - ann di --avoid-edges di ann --through bob", KITE, ["ann\tbob\tcy\tdi"]),
        ("paths - di --sources ann cy --max-length 1", KITE, ["ann\tdi", "cy\tdi"]),
        ("cycles - --used-nodes --avoid bob", KITE, ["ann", "cy", "di"]),
        (
            "paths - bob di --used-edges --avoid cy --json",
            KITE,
            ['["ann", "bob"]', '["di", "ann"]'],
        ),
        ("cycles - --lengths", KITE, ["3\t2", "4\t1"]),
        ("cycles - --lengths --json --limit 99", KITE, ["[3, 2]", "[4, 1]"]),
        ("paths - ann ann --lengths --limit 5", KITE, ["0\t1"]),
        ("cycles - --count --multigraph", "1 2\n2 1\n", ["1"]),
        ("paths - 2 3 --columns b c", "a,b,c\n1,2,3\n", ["2\t3"]),
        ("paths - 2 3 --columns 1 2", "1,2,3\n", ["2\t3"]),
        ("cycles - --count --format adjlist", "1 2 3\n2 3\n", ["1"]),
        ("cycles - --count --header", "1 2\n1 2\n2 3\n3 1\n", ["1"]),
        ("paths - from to --no-header", "from,to\n", ["from\tto"]),
        ("paths - b \u0416 --encoding cp1251", "\u0416 b".encode("cp1251"), ["b\t\u0416"]),
        ("cycles - --count --directed", KITE, ["2"]),
        ("cycles - --count", "a -> b\nb -> a\n", ["1"]),
        ("cycles - --count --undirected", "a -> b\nb -> a\n", ["0"]),
        ("all-paths - --lengths", KITE, ["1\t5", "2\t8", "3\t6"]),
        ("paths - a c --sample 2 --seed 1", "a b\nb c\n", ["a\tb\tc"] * 2),
        ("paths - ann di --longest", KITE, ["ann\tbob\tcy\tdi"]),
        ("cycles - --longest", "a b\n", []),
        ("paths - a c --weight km --max-weight 0.3", ROADS, ["a\tb\tc"]),
        ("paths - a c --weight km --shortest-first --limit 1", ROADS, ["a\tb\tc"]),
        ("paths - a c --shortest-first --limit 1", ROADS, ["a\tc"]),
        ("cycles - --directed --time booked --window 7d", LEDGER, ["a\tb\tc"]),
        ("cycles - --directed --time booked --window 2d12h --count", LEDGER, ["0"]),
        ("cycles - --directed --time booked --max-wait 36h --no-strict", LEDGER, ["c\td"]),
        ("cycles - --directed --time time --window 2", "1 2 5\n2 1 7\n2 1 8\n", ["1\t2"]),
        (
            "cycles - --directed --weight rate --max-weight -1e-4 --with-weights",
            RATES,
            ["a\tb\t-0.5"],
        ),
        (
            "cycles - --directed --weight rate --min-weight 0 --with-weights --json",
            RATES,
            ['[["a", "c"], 1.0]'],
        ),
        ("cycles - --directed --weight rate --longest --with-weights", RATES, ["a\tc\t1.0"]),
        (
            "cycles - --directed --weight rate --shortest-first --limit 1 --with-weights",
            RATES,
            ["a\tb\t-0.5"],
        ),
        ("paths - a c --edge-type kind --edge-pattern road+", KINDS, ["a\tb\tc"]),
        # These starts of flags were unique in an earlier release.
        ("paths - a c --w km --max-w 0.3 --min 1", ROADS, ["a\tb\tc"]),
        ("paths - from to --no", "from,to\n", ["from\tto"]),
        ("--version", "", [f"beadstring {version('beadstring')}"]),
        ("cycles - --count", "graph [ node [ id 0 ] edge [ source 0 target 0 ] ]", ["1"]),
    ],
    ids=lambda value: str(value)[:40],
)
def test_output(arguments, content, lines):
    code, out, err = run(arguments, content)
    assert (code, sorted(out), err) == (0, lines, [])


@pytest.mark.parametrize("arguments", ["--help", "cycles --help"])
def test_help_shows_the_formats_and_examples(arguments):
    code, out, _ = run(arguments)
    assert code == 0
    assert all(name in " ".join(out) for name in ("metis", "graphml", "xlsx"))
    assert sum(line.startswith("  beadstring ") for line in out) == 3


def test_the_installed_script():
    script = shutil.which("beadstring", path=sysconfig.get_path("scripts"))
    assert run("cycles - --count", command=[script]) == (0, ["3"], [])


def test_a_count_with_more_digits_than_python_prints():
    code, (digits,), _ = run("paths - 0 45000 --count", as_text(squares(15_000)))
    assert (code, len(digits), int(digits[-9:])) == (0, 4516, pow(2, 15_000, 10**9))


def test_labels_cannot_forge_lines_or_columns():
    labels = ["a\tb", "a\\tb", "c\nd", "e\x1b[2Jf", "g\u2028h", "i\x85j"]
    content = "from,to\n" + "".join(
        f'"{u}","{v}"\n' for u, v in zip(labels, labels[1:] + labels[:1], strict=True)
    )
    _, (line,), _ = run("cycles -", content)
    assert sorted(line.split("\t")) == [
        r"a\\tb",
        r"a\tb",
        r"c\nd",
        r"e\x1b[2Jf",
        r"g\u2028h",
        r"i\x85j",
    ]
    _, (line,), _ = run("cycles - --json", content)
    assert sorted(json.loads(line)) == sorted(labels)


@pytest.mark.parametrize(
    ("arguments", "content", "message"),
    [
        ("cycles missing.csv", "", "missing.csv: "),
        ("cycles -", "", "standard input: the file is empty"),
        ("cycles -", "1 2\n3\n", "line 2"),
        ("cycles -", b"\0\1\2", "binary"),
        (
            "paths - ann Bobb",
            KITE,
            "'Bobb' is not a node of the graph; the nearest labels are 'bob'",
        ),
        ("cycles - --through 21", "1 20\n20 300\n", "nearest labels are 20, 1, 300"),
        ("cycles - --max-length -1", KITE, "--max-length"),
        ("cycles - --min-length 5 --max-length 3", KITE, "above"),
        ("cycles - --count --lengths", KITE, "not allowed"),
        ("cycles -", "u,v\na,b\n", "pass --header or --no-header"),
        ("cycles -", "a,b;c\nd,e;f\n", "pass --format semicolon or --format comma"),
        ("cycles -", "Boston Salem\nNew York Boston\n", "pass --columns 0 1"),
        ("cycles - --format xls", KITE, "format must be one of"),
        ("cycles - --sample 1", "a b\n", "no result"),
        ("cycles - --seed 1", KITE, "--sample"),
        ("cycles - --max-weight 1", ROADS, "needs --weight"),
        ("cycles - --weight miles", ROADS, "no column 'miles'"),
        ("cycles - --window 3", KITE, "--window needs --time"),
        ("cycles - --time booked --window 3", LEDGER, "needs a unit"),
        ("cycles - --time booked --window 3y", LEDGER, "units among"),
        ("cycles - --time time --window 3d", "1 2 5\n2 3 7\n", "plain numbers"),
        ("cycles - --time booked", LEDGER + "a,b,soon\n", "line 7"),
        ("cycles - --node-pattern a", KITE, "--node-type or --node-types"),
        ("cycles - --edge-type kind --edge-pattern raod", KINDS, "nearest are 'road'"),
        ("cycles - --count --with-weights", KITE, "--with-weights"),
        ("paths - ann", KITE, "required"),
        ("", KITE, "required"),
    ],
)
def test_bad_input_gets_one_line(arguments, content, message):
    code, out, (line,) = run(arguments, content)
    assert (code, out) == (2, [])
    assert message in line


@pytest.mark.parametrize("types", ["a x\nb y\nc x\n", "name,note,type\na,,x\nb,,y\nc,,x\nd,,z\n"])
def test_a_second_file_gives_the_types_of_nodes(tmp_path, types):
    (tmp_path / "types").write_text(types)
    flags = f"paths - a c --node-types {tmp_path / 'types'} --node-pattern"
    assert run(f"{flags} x+", KINDS) == (0, ["a\tc"], [])
    code, _, (cause, shown, marker) = run(f"{flags} x+(y", KINDS)
    assert (code, "never closed" in cause, shown[marker.index("^")]) == (2, True, "(")
    assert "the node 'e' has no" in run(f"{flags} x", KINDS + "c,e,air\n")[2][0]


def test_a_warning_is_one_line_too():
    code, out, (line,) = run("cycles - --count", "é b\n".encode("cp1252"))
    assert (code, out) == (0, ["0"])
    assert line.startswith("beadstring: warning: standard input, line 1: not UTF-8")


@pytest.fixture
def endless(tmp_path):
    (tmp_path / "clique.txt").write_text(as_text(hopeless()))
    return [*COMMAND, "cycles", str(tmp_path / "clique.txt")]


@posix_only
def test_a_closed_pipe_ends_it_quietly(endless):
    with subprocess.Popen(endless, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().count(b"\t") >= 2
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (0, b"")


def test_a_pipe_that_is_closed_as_on_windows(tmp_path, monkeypatch, capsys):
    def write(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    (tmp_path / "kite").write_text(KITE)
    monkeypatch.setattr(sys.stdout, "write", write)
    assert (main(["cycles", str(tmp_path / "kite")]), capsys.readouterr().err) == (0, "")


@posix_only
@pytest.mark.parametrize(("flags", "sign"), [([], b" cycles"), (["--count"], b"%|")])
def test_a_terminal_shows_progress_and_ctrl_c_exits_130(endless, flags, sign):
    import termios

    ours, theirs = os.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    with subprocess.Popen(
        endless + flags,
        stdout=subprocess.DEVNULL,
        stderr=theirs,
        # A shell has background jobs ignore Ctrl-C, and children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(theirs)
        shown = b""
        while shown.count(sign) < 3:
            shown += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
        with suppress(OSError):
            while more := os.read(ours, 4096):
                shown += more
    os.close(ours)
    assert process.returncode == 130
    assert b"Traceback" not in shown


@posix_only
@pytest.mark.parametrize(
    ("flags", "advice"),
    [("--count", b"--max-length"), ("--min-length 80", b"a lower --min-length")],
)
def test_a_long_wait_on_a_terminal_gets_advice(tmp_path, flags, advice):
    (tmp_path / "g").write_text(as_text(hopeless()))
    script = "from beadstring import _command as c; c.waiting._PATIENCE = 0.1; c.main()"
    ours, theirs = os.openpty()
    command = [sys.executable, "-c", script, "cycles", tmp_path / "g", *flags.split()]
    with subprocess.Popen(command, stdout=theirs, stderr=theirs) as process:
        os.close(theirs)
        shown = b""
        while b"--limit" not in shown:
            shown += os.read(ours, 4096)
        process.kill()
    os.close(ours)
    assert advice in shown
