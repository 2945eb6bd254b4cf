//! The iterator class.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict, PyList, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use super::arguments::positive;
use super::background::watched;
use super::batches::BatchIterator;
use super::driver::{Driver, Job};
use super::exclusive::Exclusive;
use super::iterators::{DistinctLists, FrontCoded, InOrder, Tuples};
use super::lists::{Lists, fresh};
use super::recipe::read;
use super::steps::{steps_of, steps_of_sum};
use super::sums::{Request, sums};
use super::tallies::{cores, counts_object, tally};
use super::tuning::planner;
use super::weights::{WithWeights, weight};
use super::whole::{Arrays, matrix_arrays, used_ids};
use super::{calls, picks};
use crate::count::{Counts, Natural, Per};
use crate::graph::Output;
use crate::plan::Planner;
use crate::query::Part;
use crate::reduce::Problem;
use crate::run::{Distinct, Search, Weighing, explain};
use crate::split::split;
use crate::work::ensure_memory;

impl Job for Search {
    /// Whether there is a result.
    type Outcome = bool;

    #[inline]
    fn advance(&mut self) -> Option<bool> {
        self.advance().is_found()
    }

    fn stretch(&self) -> u64 {
        self.stretch()
    }

    fn bytes_wanted(&self) -> usize {
        self.bytes_wanted()
    }
}

/// The results of `cycles`, `paths` or `all_paths`, found one at a time.
///
/// Each result is a list that you can keep or change. Every method answers the
/// whole query from its start, however far the iterator has gone, and does not
/// move the iterator. Like any iterator a listing is always true, so to learn
/// whether there is a result, ask ``next(listing, None) is not None``.
///
/// Ctrl-C interrupts any call. An interrupted iterator goes on where it was,
/// with no result lost. A listing that has not been started can be pickled.
/// One thread at a time can iterate over it; `split` gives each thread its own.
///
/// Examples
/// --------
/// >>> listing = bs.paths([(0, 1), (1, 2), (0, 2)], 0, 2)
/// >>> listing.count()
/// 2
/// >>> sorted(listing)
/// [[0, 1, 2], [0, 2]]
#[pyclass(frozen, weakref, module = "beadstring")]
pub struct Listing {
    /// The Python object that the query was read from.
    #[pyo3(get, name = "_recipe")]
    recipe: Py<PyAny>,
    problem: Problem,
    planner: Planner,
    /// The object that stands for each id of a result.
    labels: Py<PyTuple>,
    cursor: Exclusive<(Driver<Search>, Lists)>,
    is_started: AtomicBool,
    steps: AtomicU64,
}

/// The listing of `recipe`, a `beadstring._queries.recipe.Recipe`, between two keys.
#[pyfunction]
#[pyo3(signature = (recipe, start = Vec::new(), stop = None))]
pub fn listing(
    recipe: &Bound<'_, PyAny>,
    start: Vec<u32>,
    stop: Option<Vec<u32>>,
) -> PyResult<Listing> {
    let (problem, labels) = read(recipe)?;
    let problem = problem.within(Part { from: start, to: stop });
    Ok(Listing::new(recipe.clone().unbind(), problem, planner(recipe.py())?, labels.unbind()))
}

impl Listing {
    fn new(recipe: Py<PyAny>, problem: Problem, planner: Planner, labels: Py<PyTuple>) -> Self {
        let cursor = Exclusive::new((
            Driver::new(Search::planned(problem.clone(), planner)),
            Lists::default(),
        ));
        Self { recipe, problem, planner, labels, cursor, is_started: false.into(), steps: 0.into() }
    }

    /// A search from the start of the query.
    fn search(&self) -> Search {
        Search::planned(self.problem.clone(), self.planner)
    }

    fn tally(
        &self,
        py: Python<'_>,
        per: Per,
        threads: Option<&Bound<'_, PyAny>>,
        progress: bool,
    ) -> PyResult<Counts> {
        tally(py, &self.problem, self.planner, per, progress, threads)
    }

    /// For when the user is about to get positions of edges.
    fn tell_of_merging(&self, py: Python<'_>) -> PyResult<()> {
        let graph = self.recipe.bind(py).getattr("graph")?;
        calls::call(&graph.getattr("_tell_of_merging")?, ()).map(drop)
    }

    /// Likewise for positions of nodes.
    fn tell_of_numbering(&self, py: Python<'_>) -> PyResult<()> {
        let graph = self.recipe.bind(py).getattr("graph")?;
        calls::call(&graph.getattr("_tell_of_numbering")?, ()).map(drop)
    }
}

#[pymethods]
impl Listing {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyList>>> {
        let (driver, lists) = &mut *self.cursor.claim(py)?;
        self.is_started.store(true, Relaxed);
        let (search, is_found) = driver.advance(py)?;
        self.steps.store(search.steps(), Relaxed);
        is_found
            .then(|| lists.make(self.labels.bind(py), search.result(), search.unchanged()))
            .transpose()
    }

    /// The work that this iterator has done so far.
    ///
    /// It counts the nodes and edges that were looked at, including those of the
    /// results, and the operations on sets of them. It is the same on every run and every machine.
    #[getter]
    fn steps(&self) -> u64 {
        self.steps.load(Relaxed)
    }

    /// Return a few lines of text on what this query will take.
    ///
    /// They tell how much of the graph matters, roughly how many results there
    /// are, and the method and the cost of iterating and of counting. Read them
    /// before a loop that might never end. Where several methods take part, an
    /// indented list shows the plan, and which of them ran in a short try. Lines
    /// that start with ``Hard`` name the questions that can take any program long.
    ///
    /// The call takes at most about a second.
    /// The text is for a person, and its wording may change.
    ///
    /// Examples
    /// --------
    /// >>> clique = [(u, v) for u in range(30) for v in range(u)]
    /// >>> "over 1,000 years" in bs.cycles(clique).explain()
    /// True
    fn explain(&self, py: Python<'_>) -> PyResult<String> {
        let problem = self.problem.clone();
        let planner = self.planner;
        ensure_memory(2 * problem.search_bytes())?;
        watched(py, move |_| explain(problem, planner), |_| Ok(()))
    }

    /// Return the exact number of results, however large.
    ///
    /// It can often count without listing, under bounds on length too, and so
    /// reaches far more than could ever be listed. Its tables take at most 1 GiB.
    ///
    /// Parameters
    /// ----------
    /// threads : int, optional
    ///     The most threads to use. By default, all cores that the process may use.
    /// progress : bool
    ///     Show a progress bar on standard error.
    ///
    /// Examples
    /// --------
    /// >>> squares = [(i, (i, side)) for i in range(100) for side in "ab"]
    /// >>> squares += [((i, side), i + 1) for i in range(100) for side in "ab"]
    /// >>> bs.paths(squares, 0, 100).count() == 2**100
    /// True
    #[pyo3(signature = (*, threads = None, progress = false))]
    fn count(
        &self,
        py: Python<'_>,
        threads: Option<&Bound<'_, PyAny>>,
        progress: bool,
    ) -> PyResult<Natural> {
        Ok(self.tally(py, Per::Query, threads, progress)?.total())
    }

    /// Return a dict from each length that occurs to its number of results.
    ///
    /// Lengths count edges, and ascend. Takes the options of `count`.
    ///
    /// Examples
    /// --------
    /// >>> bs.cycles([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)]).length_counts()
    /// {3: 2, 4: 1}
    #[pyo3(signature = (*, threads = None, progress = false))]
    fn length_counts<'py>(
        &self,
        py: Python<'py>,
        threads: Option<&Bound<'_, PyAny>>,
        progress: bool,
    ) -> PyResult<Bound<'py, PyDict>> {
        let counts = self.tally(py, Per::Length, threads, progress)?;
        counts.into_rows().map(|(length, row)| (length, Natural::sum(&row))).into_py_dict(py)
    }

    /// Return how many results use each node, in the order of ``graph.nodes``.
    ///
    /// With ``by_length=True``, return a dict from each length that occurs to such a
    /// list. Takes the options of `count` too.
    ///
    /// Examples
    /// --------
    /// >>> rings = bs.cycles([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)])
    /// >>> rings.node_counts()
    /// [3, 2, 3, 2]
    /// >>> rings.node_counts(by_length=True)
    /// {3: [2, 1, 2, 1], 4: [1, 1, 1, 1]}
    #[pyo3(signature = (*, by_length = false, threads = None, progress = false))]
    fn node_counts<'py>(
        &self,
        py: Python<'py>,
        by_length: bool,
        threads: Option<&Bound<'_, PyAny>>,
        progress: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.tell_of_numbering(py)?;
        let per = if by_length { Per::NodeByLength } else { Per::Node };
        counts_object(py, self.tally(py, per, threads, progress)?)
    }

    /// Return how many results use each edge, in the order of ``graph.edges``.
    ///
    /// Takes the options of `node_counts`.
    ///
    /// Examples
    /// --------
    /// >>> bs.paths([(0, 1), (1, 2), (2, 3), (1, 3)], 0, 3).edge_counts()
    /// [2, 1, 1, 1]
    #[pyo3(signature = (*, by_length = false, threads = None, progress = false))]
    fn edge_counts<'py>(
        &self,
        py: Python<'py>,
        by_length: bool,
        threads: Option<&Bound<'_, PyAny>>,
        progress: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.tell_of_merging(py)?;
        let per = if by_length { Per::EdgeByLength } else { Per::Edge };
        counts_object(py, self.tally(py, per, threads, progress)?)
    }

    /// Return the sum, over all results, of the product of the factors on each.
    ///
    /// Like `count`, this often need not list. A factor that is not given is 1, so
    /// with none it counts. Factors can be negative or zero.
    ///
    /// A sum is right to 1e-9 of the sum of its terms' absolute values, and is 0
    /// where there is no result. Whole factors give an exact sum while that of the
    /// absolute values is under 2**53. The last digits can depend on the threads.
    ///
    /// Parameters
    /// ----------
    /// edges : str or sequence, optional
    ///     The factors of the edges: the name of an attribute, the weights or the
    ///     times, or a sequence parallel to ``graph.edges``.
    /// nodes : sequence or mapping, optional
    ///     The factors of the nodes, parallel to ``graph.nodes`` or by label.
    /// by : {None, "node", "edge", "ends"}
    ///     ``None`` gives a float. ``"node"`` and ``"edge"`` give a NumPy array, with
    ///     the sum over the results that use each. ``"ends"`` gives an n x n SciPy
    ///     ``csr_array``, from the first node of a path to its last. For `all_paths`
    ///     of an undirected graph, that has each path in both places.
    /// by_length : bool
    ///     Return a dict from each length that occurs to such an answer.
    /// threads, progress
    ///     As for `count`.
    ///
    /// Raises
    /// ------
    /// OverflowError
    ///     If a sum is too large for a float.
    ///
    /// Examples
    /// --------
    /// >>> loops = bs.cycles([("a", "b"), ("b", "a"), ("b", "c"), ("c", "a")], directed=True)
    /// >>> loops.sum_of_products([2, -1, 0.5, 3], by_length=True)
    /// {2: -2.0, 3: 3.0}
    /// >>> loops.sum_of_products(nodes={"c": 10}, by="node").tolist()
    /// [11.0, 11.0, 10.0]
    #[pyo3(signature = (edges = None, *, nodes = None, by = None, by_length = false, threads = None, progress = false))]
    fn sum_of_products<'py>(
        this: &Bound<'py, Self>,
        edges: Option<&Bound<'py, PyAny>>,
        nodes: Option<&Bound<'py, PyAny>>,
        by: Option<&Bound<'py, PyAny>>,
        by_length: bool,
        threads: Option<&Bound<'py, PyAny>>,
        progress: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        let sum = calls::import(this.py(), "beadstring._queries.sums", "sum_of_products")?;
        calls::call(&sum, (this, edges, nodes, by, by_length, threads, progress))
    }

    fn _sums<'py>(&self, py: Python<'py>, request: Request<'py>) -> PyResult<Bound<'py, PyDict>> {
        sums(py, &self.problem, self.planner, &request)
    }

    /// Return the nodes that are in some result, in the order of ``graph.nodes``.
    ///
    /// This seldom needs to list or count the results. In an undirected graph, and
    /// without a bound, a kind or a place to pass, it takes one pass over the graph.
    ///
    /// Examples
    /// --------
    /// >>> bs.paths([("a", "b"), ("b", "c"), ("b", "x")], "a", "c").used_nodes()
    /// ['a', 'b', 'c']
    fn used_nodes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let nodes = self.recipe.bind(py).getattr("graph")?.getattr("_nodes")?.cast_into()?;
        fresh(&nodes, &used_ids(py, &self.problem, self.planner, Output::Nodes)?)
    }

    /// Return the positions in ``graph.edges`` of the edges that are in some result.
    ///
    /// They ascend. The cost is that of `used_nodes`.
    ///
    /// Examples
    /// --------
    /// >>> bs.cycles([(0, 1), (1, 2), (2, 3), (3, 1)]).used_edges()
    /// [1, 2, 3]
    fn used_edges(&self, py: Python<'_>) -> PyResult<Vec<u32>> {
        self.tell_of_merging(py)?;
        used_ids(py, &self.problem, self.planner, Output::Edges)
    }

    /// Return the results as the rows of a SciPy ``csr_array``, in the order of iteration.
    ///
    /// An entry is 1 where a result uses an edge, and the type is ``int32``.
    ///
    /// Parameters
    /// ----------
    /// columns : {"edges", "nodes"}
    ///     Whether the columns stand for ``graph.edges`` or for ``graph.nodes``.
    /// signed : bool
    ///     Give -1 for an edge that is walked from its second end to its first. For
    ///     cycles, that is the loop matrix of a circuit.
    ///
    /// Examples
    /// --------
    /// >>> bs.paths([(0, 1), (2, 1), (2, 3)], 0, 2).matrix(signed=True).toarray().tolist()
    /// [[1, -1, 0]]
    #[pyo3(signature = (*, columns = "edges", signed = false))]
    fn matrix<'py>(
        this: &Bound<'py, Self>,
        columns: &str,
        signed: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        let matrix = calls::import(this.py(), "beadstring._queries.matrix", "matrix")?;
        calls::call(&matrix, (this, columns, signed))
    }

    fn _matrix_arrays<'py>(
        &self,
        py: Python<'py>,
        by_edges: bool,
        signed: bool,
    ) -> PyResult<Arrays<'py>> {
        let output = if by_edges { Output::Edges } else { Output::Nodes };
        matrix_arrays(py, self.problem.clone().output(output), self.planner, signed && by_edges)
    }

    /// Return ``k`` results, drawn independently and exactly uniformly.
    ///
    /// Like `count`, this often need not list. The same result may come twice.
    ///
    /// Parameters
    /// ----------
    /// k : int
    /// seed : int, optional
    ///     The same seed gives the same list, with the same version of beadstring.
    ///
    /// Raises
    /// ------
    /// ValueError
    ///     If ``k`` is above 0, and there is no result.
    ///
    /// Examples
    /// --------
    /// >>> bs.paths([(0, 1), (1, 2)], 0, 2).sample(2, seed=1)
    /// [[0, 1, 2], [0, 1, 2]]
    #[pyo3(signature = (k, *, seed = None))]
    fn sample<'py>(
        &self,
        k: &Bound<'py, PyAny>,
        seed: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyList>> {
        picks::sample_lists(&self.problem, self.planner, self.labels.bind(k.py()), k, seed)
    }

    /// Return one result of the greatest length, or ``None`` if there is none.
    ///
    /// If the graph has weights, it is one of the greatest weight. Like `count`,
    /// this often need not list.
    ///
    /// Examples
    /// --------
    /// >>> bs.paths([(0, 1), (1, 2), (0, 2)], 0, 2).longest()
    /// [0, 1, 2]
    fn longest<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyList>>> {
        picks::longest_list(&self.problem, self.planner, self.labels.bind(py))
    }

    /// Iterate over the results by rising weight, or by length if there are no weights.
    ///
    /// It is lazy, so take as many as you like. Its memory grows with the results
    /// taken. If a cycle is negative, or a negative edge has no direction, even the
    /// first result is NP-hard to find, so give ``max_length``.
    ///
    /// The iterator has the methods ``with_weights()`` and ``tuples()``, which give the
    /// same order in those forms.
    ///
    /// Examples
    /// --------
    /// >>> roads = [("a", "b", 1), ("b", "c", 1), ("a", "c", 5)]
    /// >>> list(bs.paths(roads, "a", "c", weight=True).shortest_first())
    /// [['a', 'b', 'c'], ['a', 'c']]
    /// >>> next(bs.paths(roads, "a", "c", weight=True).shortest_first().with_weights())
    /// (['a', 'b', 'c'], 2)
    fn shortest_first(&self, py: Python<'_>) -> InOrder {
        InOrder::new(&self.problem, self.planner, self.labels.clone_ref(py))
    }

    /// Iterate over the lists of nodes, each once however many choices of parallel edges it has.
    ///
    /// A cycle is the same from any first node. Without directions it is the same either way
    /// round, and so is a path of `all_paths`. Each list comes in a form that meets the
    /// conditions, and holds nodes whatever ``output`` is. The iterator is lazy, and its memory
    /// grows with the lists that it has given.
    ///
    /// Examples
    /// --------
    /// >>> transfers = [("a", "b", 1), ("a", "b", 2), ("b", "a", 3), ("a", "b", 4)]
    /// >>> rings = bs.cycles(transfers, directed=True, time=True)
    /// >>> rings.count(), list(rings.distinct())
    /// (3, [['a', 'b']])
    fn distinct(&self, py: Python<'_>) -> PyResult<DistinctLists> {
        let nodes = self.recipe.bind(py).getattr("graph")?.getattr("_nodes")?.cast_into()?;
        Ok(DistinctLists::new(Distinct::new(self.problem.clone(), self.planner), nodes.unbind()))
    }

    /// Iterate over the pairs ``(result, weight)``, in the order of iteration.
    ///
    /// The weight is that of the very edges that the result uses, which `weight` cannot tell
    /// from a list of nodes if some are parallel. Without weights it is the length.
    ///
    /// Examples
    /// --------
    /// >>> roads = bs.Graph([("a", "b", 1), ("a", "b", 5)], weight=True, multigraph=True)
    /// >>> sorted(bs.paths(roads, "a", "b").with_weights())
    /// [(['a', 'b'], 1), (['a', 'b'], 5)]
    fn with_weights(&self, py: Python<'_>) -> WithWeights {
        let weighing = Weighing::new(&self.problem, self.planner, false);
        WithWeights::new(&self.problem, weighing, self.labels.clone_ref(py))
    }

    /// Return the weight of a result of this listing, or its length if there are no weights.
    ///
    /// A list of nodes does not tell which of several parallel edges was used, so the
    /// lightest is taken. For a cycle of two nodes, the lightest two are taken.
    ///
    /// Examples
    /// --------
    /// >>> bs.cycles([(0, 1, 2), (1, 2, 3), (2, 0, 4)], weight=True).weight([0, 1, 2])
    /// 9
    fn weight<'py>(&self, result: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = result.py();
        let graph = self.recipe.bind(py).getattr(intern!(py, "graph"))?;
        let index = match graph.getattr(intern!(py, "_index"))?.cast_into() {
            Ok(index) => index,
            Err(_) => calls::call(&graph.getattr("_positions_of_nodes")?, ())?.cast_into()?,
        };
        weight(&self.problem, &graph, &index, result)
    }

    /// Iterate over the results as tuples, which are cheaper to keep, and can be hashed.
    ///
    /// Python's garbage collector looks at every kept list again and again, but it
    /// can skip a tuple of numbers or strings.
    ///
    /// Examples
    /// --------
    /// >>> (0, 1, 2) in set(bs.paths([(0, 1), (1, 2), (0, 2)], 0, 2).tuples())
    /// True
    fn tuples(&self, py: Python<'_>) -> Tuples {
        Tuples::new(self.search(), self.labels.clone_ref(py))
    }

    /// Iterate over the results as ``(keep, tail)``, at the cost of what has changed.
    ///
    /// A result is the first ``keep`` items of the one before, and then the list
    /// ``tail``. The two may have more in common than ``keep`` says.
    ///
    /// Examples
    /// --------
    /// >>> list(bs.paths([(0, 1), (1, 2), (2, 3), (1, 3)], 0, 3).front_coded())
    /// [(0, [0, 1, 2, 3]), (2, [3])]
    fn front_coded(&self, py: Python<'_>) -> FrontCoded {
        FrontCoded::new(self.search(), self.labels.clone_ref(py))
    }

    /// Iterate over the results as NumPy arrays, ``size`` results at a time.
    ///
    /// Each `Batch` holds positions in ``graph.nodes``, or in ``graph.edges``
    /// with ``output="edges"``. The results come in the order of iteration, and
    /// other Python threads run while a batch is filled.
    ///
    /// Parameters
    /// ----------
    /// size : int
    ///     The number of results in each batch but the last.
    /// threads : int, optional
    ///     The most threads to fill batches on. With this, results come in any order.
    ///
    /// Examples
    /// --------
    /// >>> (batch,) = bs.paths([("a", "b"), ("b", "c")], "a", "c").batches()
    /// >>> batch.values.tolist(), batch.offsets.tolist()
    /// ([0, 1, 2], [0, 3])
    #[pyo3(signature = (size = Size(65536), *, threads = None), text_signature = "($self, size=65536, *, threads=None)")]
    fn batches(
        &self,
        py: Python<'_>,
        size: Size,
        threads: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<BatchIterator> {
        let threads = threads.map(|threads| positive("threads", threads)).transpose()?;
        let threads = threads.map_or(1, |threads| threads.min(cores().get()));
        if self.problem.output == Output::Nodes {
            self.tell_of_numbering(py)?;
        }
        BatchIterator::new(py, self.problem.clone(), self.planner, size.0, threads)
    }

    /// Return at most ``n`` disjoint listings that together are this one.
    ///
    /// The parts are of similar size, the same on every run, and can be pickled
    /// and split again. There is always at least one.
    ///
    /// Examples
    /// --------
    /// >>> clique = [(u, v) for u in range(6) for v in range(u)]
    /// >>> [part.count() for part in bs.cycles(clique).split(3)]
    /// [66, 66, 65]
    fn split(&self, py: Python<'_>, n: &Bound<'_, PyAny>) -> PyResult<Vec<Self>> {
        let problem = self.problem.clone();
        let n = positive("n", n)?;
        ensure_memory(problem.search_bytes())?;
        let parts = watched(py, move |watch| split(problem, n, watch), |_| Ok(()))??;
        let listing = |part| {
            let problem = self.problem.clone().within(part);
            Self::new(self.recipe.clone_ref(py), problem, self.planner, self.labels.clone_ref(py))
        };
        Ok(parts.into_iter().map(listing).collect())
    }

    fn _steps_of(&self, py: Python<'_>, ask: String, size: usize) -> PyResult<u64> {
        steps_of(py, self.problem.clone(), self.planner, ask, size)
    }

    fn _steps_of_sum(&self, py: Python<'_>, request: Request<'_>) -> PyResult<u64> {
        steps_of_sum(
            py,
            self.problem.clone().with_factors(request.factors()),
            self.planner,
            request.per(),
        )
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        if self.is_started.load(Relaxed) {
            return Err(PyTypeError::new_err(
                "cannot pickle a Listing that has been started; split(1) gives a fresh one",
            ));
        }
        let Part { from, to } = &self.problem.part;
        let reduce = calls::import(py, "beadstring._stored", "reduce_listing")?;
        calls::call(&reduce, (&self.recipe, from, to))
    }

    fn __repr__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let is_part = !self.problem.part.is_whole();
        calls::call(&self.recipe.bind(py).getattr("describe")?, (is_part,))
    }

    // There is no `__clear__`: a cycle through these passes through a label or a list, which has
    // one.
    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.recipe)?;
        visit.call(&self.labels)?;
        self.cursor.traverse(&visit, |(_, lists), visit| lists.traverse(visit))
    }
}

/// The argument of `batches`, as a type of its own so that it can have a default.
struct Size(usize);

impl FromPyObject<'_, '_> for Size {
    type Error = PyErr;

    fn extract(size: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        positive("size", &size).map(Self)
    }
}
