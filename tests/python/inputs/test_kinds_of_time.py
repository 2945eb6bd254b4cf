"""Times in every type that a library has for them: read right, or told."""

from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import numpy as np
import pytest
from support import library, python

import beadstring as bs

pd, pl, pa, pq = map(library, ("pandas", "polars", "pyarrow", "pyarrow.parquet"))
pytestmark = pytest.mark.filterwarnings("error")

RING = [(0, 1), (1, 2), (2, 0)]
ENDS = {"source": [0, 1, 2], "target": [1, 2, 0]}


def ring(times):
    return bs.Graph(RING, directed=True, time=times)


@pytest.mark.parametrize("kind", [float, np.float32, np.float16, Decimal])
def test_a_time_is_rounded_at_its_own_precision(kind):
    for a in range(-20, 20):
        for gap in range(1, 12):
            times = [kind(str(tenths / 10)) for tenths in (a, a + gap)]
            for given in (times, np.array(times)):
                graph = bs.Graph([(0, 1), (1, 0)], directed=True, time=given)
                assert bs.cycles(graph, window=gap / 10).count() == 1
                assert bs.cycles(graph, max_wait=kind(str(gap / 10))).count() == 1
                assert bs.cycles(graph, window=gap / 10 - 1e-9).count() == 0


def test_the_tolerance_of_times_does_not_grow_past_their_rounding():
    graph = ring([1709251200.000001, 1709251200.5, 1709251201.000002])
    assert [bs.cycles(graph, window=span).count() for span in (1, 1.000001)] == [0, 1]
    neighbors = bs.Graph([(0, 1), (1, 0)], directed=True, time=[0.1, np.nextafter(0.1, 1)])
    assert bs.cycles(neighbors, strict=False, window=0).count() == 0


def test_decimals_keep_their_digits(tmp_path):
    whole = [Decimal(1709251200000000000 + i) for i in range(3)]
    fine = [number.scaleb(-9) for number in whole]
    for times, step in ((whole, 1), (fine, 1e-9)):
        pq.write_table(pa.table(ENDS | {"time": times}), tmp_path / "ledger.parquet")
        rows = (f"{u},{v},{time:f}\n" for (u, v), time in zip(RING, times, strict=True))
        (tmp_path / "ledger.csv").write_text("from,to,time\n" + "".join(rows))
        files = (bs.read_graph(path, directed=True, time=True) for path in tmp_path.iterdir())
        for graph in (ring(times), ring(pl.Series(times)), bs.Graph(ring(times)), *files):
            assert list(graph.times) == times
            assert [bs.cycles(graph, window=k * step).count() for k in (1, 2)] == [0, 1]


def test_times_that_collapse_are_told():
    with pytest.warns(UserWarning, match="read as equal"):
        ring([Decimal(10**30 + i) for i in range(3)])


def test_floats_that_were_printed_in_full_stay_floats():
    assert ring([f"{time:.18e}" for time in (0.1, 0.2, 0.4)]).times == (0.1, 0.2, 0.4)


def test_a_timestamp_of_spark_in_the_year_9999(tmp_path):
    times = [datetime(1500, 1, 1), datetime(2024, 3, 1), datetime(9999, 12, 31)]
    table = pa.table(ENDS | {"time": times})
    pq.write_table(table, tmp_path / "spark", use_deprecated_int96_timestamps=True)
    assert list(bs.read_graph(tmp_path / "spark", time=True).times) == times
    fine = np.array([1, 2, 3], "M8[ns]")
    table = pa.table(ENDS | {"time": fine})
    pq.write_table(table, tmp_path / "spark", use_deprecated_int96_timestamps=True)
    assert list(bs.read_graph(tmp_path / "spark", time=True).times) == list(fine)


@pytest.mark.parametrize(
    "unit", ["M8[100ns]", ">M8[ns]", ">M8[s]", "M8[15m]", "M8[2D]", "M8[3M]", "M8[2Y]", "M8[ps]"]
)
def test_any_unit_of_numpy(unit):
    times = np.array([1000, 3000, 7000] if "ps" in unit else [11, 13, 17]).astype(unit)
    expected = list(times.astype("M8[ns]"))
    records = np.rec.fromarrays([*ENDS.values(), times], names="source,target,time")
    for graph in (ring(times), ring(list(times)), bs.Graph(records, time=True)):
        assert [np.datetime64(time, "ns") for time in graph.times] == expected


def test_the_name_of_a_zone_is_not_dropped_in_silence():
    with pytest.warns(UserWarning, match=r"\(EST\)' is dropped.*offset"):
        ring([f"2024-03-01 0{hour}:00 (EST)" for hour in (7, 8, 9)])
    for zone in ("09:00 (UTC)", "04:00 -0500 (EST)"):
        assert ring([f"2024-03-01 {zone}"] * 3).times[0] == datetime(2024, 3, 1, 9, tzinfo=UTC)


def test_labels_in_the_repeated_hour_stay_apart():
    hours = [datetime(2024, 10, 27, hour, 30, tzinfo=UTC) for hour in (0, 1, 2)]
    local = pl.Series(hours).dt.convert_time_zone("Europe/Berlin")
    frame = pl.DataFrame({"source": local, "target": local.gather([1, 2, 0])})
    for data in (frame, frame.to_arrow(), frame.to_pandas()):
        assert bs.cycles(data).length_counts() == {3: 1}
    twice = pl.concat([frame, frame])
    assert len(bs.Graph((twice["source"], twice["target"])).nodes) == 3


@pytest.mark.parametrize(
    ("times", "remedy"),
    [
        (lambda: np.array([1, 2, 3], "m8[s]"), "divide them by a unit"),
        (lambda: pd.Series(np.array([1, 2, 3], "m8[ns]")), "divide them by a unit"),
        (lambda: pl.Series([timedelta(1)] * 3), "divide them by a unit"),
        (lambda: pd.period_range("2024-01", periods=3, freq="M"), "to_timestamp"),
        (lambda: np.array([1, 2, 3], "M8[ps]"), "int64"),
        (lambda: np.array([1, 2, 10**9], "M8[D]"), "int64"),
        (lambda: pl.Series([1, 2, 10**30], dtype=pl.Int128), "64 bits"),
    ],
)
def test_what_is_no_time_is_refused_with_a_remedy(times, remedy):
    with pytest.raises(ValueError, match=remedy):
        ring(times())


@pytest.mark.parametrize("unit", ["Y", "M", "W", "D", "h", "m", "s", "ms", "us"])
@pytest.mark.parametrize("far", [2**63 - 1, -(2**63) + 1, 2**64 // 7 + 1])
def test_a_time_that_would_overflow_is_refused(unit, far):
    with pytest.raises(ValueError, match="beyond the years 1 to 9999"):
        ring(np.array([1, 2, far], f"M8[{unit}]"))


def test_the_earliest_nanoseconds_keep_their_date():
    times = np.array([-(2**63) + 808, 0, 1000], "M8[ns]")
    assert ring(times).times[0] == datetime(1677, 9, 21, 0, 12, 43, 145225)


def test_what_is_read_as_integers():
    assert ring(pl.Series([1, 2, 3], dtype=pl.Int128)).times == (1, 2, 3)
    with pytest.warns(UserWarning, match="durations.*nanoseconds"):
        assert ring(np.array([1, 2, 3], "m8[ns]")).times == (1, 2, 3)


def awkward_columns():
    last = 253_402_300_799 * 10**6
    return [
        pa.array([last] * 3, pa.timestamp("us", "Asia/Tokyo")),
        pa.array([2**31 - 1] * 3, pa.date32()),
        pa.array([-(2**62)] * 3, pa.timestamp("us")),
        pa.array([2**62] * 3, pa.duration("ms")),
        pa.array([1, None, 3], pa.time64("ns")),
        pa.array([[2**31 - 1]] * 3, pa.list_(pa.date32())),
    ]


@pytest.mark.parametrize("case", range(6))
def test_a_column_that_is_not_asked_for_does_not_matter(case, tmp_path):
    table = pa.table({"valid_to": awkward_columns()[case]} | ENDS | {"weight": [1, 2, 3]})
    pq.write_table(table, tmp_path / "table")
    graphs = [bs.Graph(data, weight=True) for data in (table, pl.from_arrow(table))]
    for graph in (*graphs, bs.read_graph(tmp_path / "table", weight=True)):
        assert (list(graph.edges), graph.weights) == (RING, (1, 2, 3))


def test_nanoseconds_of_arrow_need_no_pandas():
    pa.array([])
    script = """
import sys
class NoPandas:
    def find_spec(self, name, *_):
        if name == "pandas":
            raise ModuleNotFoundError(name)
sys.meta_path.insert(0, NoPandas())
import pyarrow as pa, beadstring as bs
table = pa.table({"a": [0, 1, 2], "b": [1, 2, 0], "at": pa.array([1, 2, 3], pa.timestamp("ns"))})
options = {}, {"time": "at"}, {"weight": lambda u, v, row: 1}
print([bs.cycles(table, directed=True, **more).count() for more in options])
"""
    assert python("-c", script) == "[1, 1, 1]\n"


def ledger():
    days = pd.to_datetime(["2024-03-01", "2024-03-02", "2024-03-03"])
    columns = {"payer": [*"abc"], "payee": [*"bca"], "amount": [30, 20, 10]}
    return pd.DataFrame(columns, days)


@pytest.mark.parametrize("name", [None, "booked", "date"])
def test_an_index_of_dates_holds_the_times(name):
    frame = ledger().rename_axis(name)
    for time in {True, name} - {None}:
        graph = bs.Graph(frame, directed=True, time=time, weight=True)
        assert [time.date() for time in graph.times] == [date(2024, 3, day) for day in (1, 2, 3)]
        assert graph.weights == (30, 20, 10)
    assert bs.Graph(frame, time=True).times == graph.times


def test_levels_of_an_index_hold_weights_and_types():
    frame = ledger().assign(kind=[*"xyx"]).set_index(["amount", "kind"], append=True)
    graph = bs.Graph(frame, weight="amount", edge_type="kind", time=True)
    assert (graph.weights, graph.edge_types) == ((30, 20, 10), ("x", "y", "x"))
    assert bs.Graph(frame, edge_type=True).edge_types == ("x", "y", "x")


def test_amounts_are_not_taken_for_times_in_silence():
    with pytest.warns(UserWarning, match="no column looks like the time.*'amount'"):
        bs.Graph(ledger().reset_index(drop=True), time=True)
