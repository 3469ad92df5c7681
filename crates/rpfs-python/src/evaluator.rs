//! Batches of orders. Each is copied before the interpreter's lock is released, as another thread
//! may then write to the caller's array.

use std::fmt::Display;
use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use pyo3::buffer::{Element, PyBuffer};
use pyo3::prelude::*;
use pyo3::types::PySlice;
use rpfs::{BatchError, Decimal, Instance, Query};

use crate::errors::bad_input;
use crate::shop::Shop;

/// The operations that one lane takes in a call: a few tenths of a second at worst, so that Ctrl-C
/// is heard between two calls.
const OPERATIONS_A_CALL: usize = 20_000_000;
/// The job indices in a call, which Python may have to convert.
const INDICES_A_CALL: usize = 4_000_000;
/// The job indices that are narrowed together, while they are still in the cache.
const INDICES_A_COPY: usize = 16_384;

struct Scorers<'a> {
    model: rpfs::Evaluator<'a>,
    /// Each thread in a call has one out. The lock is only ever taken with the interpreter's, so a
    /// fork never finds it held.
    idle: Mutex<Vec<rpfs::Evaluator<'a>>>,
}

self_cell::self_cell!(
    struct Owned {
        owner: Arc<Instance>,
        #[not_covariant]
        dependent: Scorers,
    }
);

#[pyclass(frozen, module = "rpfs._native")]
pub(crate) struct Evaluator {
    scorers: Owned,
    #[pyo3(get)]
    objective: &'static str,
    /// Of an order.
    #[pyo3(get)]
    length: usize,
    /// The most orders to give in one call.
    #[pyo3(get)]
    block: usize,
    /// Whether every value fits a 64-bit integer.
    #[pyo3(get)]
    is_whole: bool,
    /// Whether every completion does.
    #[pyo3(get)]
    has_whole_times: bool,
    evaluations: AtomicUsize,
}

#[pymethods]
impl Evaluator {
    #[new]
    fn new(shop: &Shop, objective: Option<&str>) -> PyResult<Self> {
        let objective = shop.objective(objective)?;
        let scorers = Owned::try_new(Arc::clone(&shop.instance), |instance| {
            let model = rpfs::Evaluator::new(instance, objective).map_err(bad_input)?;
            PyResult::Ok(Scorers { model, idle: Mutex::default() })
        })?;
        let (length, block, is_whole) =
            scorers.with_dependent(|instance, Scorers { model, .. }| {
                let vectors = OPERATIONS_A_CALL / instance.size().operations();
                let vectors = vectors.min(INDICES_A_CALL / model.length() / model.lanes()).max(1);
                let is_whole = model.decimals() == 0 && model.ceiling() <= Decimal::from(i64::MAX);
                (model.length(), vectors * model.lanes(), is_whole)
            });
        Ok(Self {
            scorers,
            objective: objective.name(),
            length,
            block,
            is_whole,
            has_whole_times: shop.instance.decimals() == 0,
            evaluations: 0.into(),
        })
    }

    #[getter]
    fn evaluations(&self) -> usize {
        self.evaluations.load(Relaxed)
    }

    /// Fills `values` from a contiguous array of int64, int32 or uint16, with an order of `length`
    /// in each row. `first` is the index of its first order among all, for a message.
    fn score(
        &self,
        query: &str,
        orders: &Bound<PyAny>,
        length: NonZero<usize>,
        values: &Bound<PyAny>,
        first: usize,
    ) -> PyResult<()> {
        let (query, length) = match (query, length.get()) {
            ("partial", length) => (Query::Partial(length), length),
            ("insertions", length) => (Query::Insertions(length), length),
            ("completions", _) => (Query::Completions, self.length),
            _ => (Query::Value, self.length),
        };
        let call = Call { evaluator: self, query, length, values, first };
        if PyBuffer::<i64>::get(orders).is_ok() {
            call.score_as::<i64>(orders)
        } else if PyBuffer::<i32>::get(orders).is_ok() {
            call.score_as::<i32>(orders)
        } else {
            call.score_copy(&PyBuffer::<u16>::get(orders)?.to_vec(orders.py())?)
        }
    }
}

/// The arguments of [`Evaluator::score`].
struct Call<'a, 'py> {
    evaluator: &'a Evaluator,
    query: Query,
    length: usize,
    values: &'a Bound<'py, PyAny>,
    first: usize,
}

impl Call<'_, '_> {
    /// Every job index fits 16 bits, and so narrow a copy costs little. Python makes it a few rows
    /// at a time, so that no reference to the caller's memory is ever formed.
    fn score_as<J>(&self, orders: &Bound<PyAny>) -> PyResult<()>
    where
        J: Element + Default + Display + Into<i64> + TryInto<usize> + Sync,
    {
        let (py, count, step) = (orders.py(), orders.len()?, INDICES_A_COPY.div_ceil(self.length));
        let (mut wide, mut narrow) = (Vec::new(), Vec::with_capacity(count * self.length));
        for row in (0..count).step_by(step) {
            let rows = orders.get_item(PySlice::new(py, row as isize, (row + step) as isize, 1))?;
            let rows = PyBuffer::<J>::get(&rows)?;
            wide.resize(rows.item_count(), J::default());
            rows.copy_to_slice(py, &mut wide)?;
            if u16::try_from(wide.iter().fold(0, |bits, &it| bits | it.into())).is_err() {
                // The message must quote the index as it was given.
                return self.score_copy(&PyBuffer::<J>::get(orders)?.to_vec(py)?);
            }
            narrow.extend(wide.iter().map(|&it| Into::<i64>::into(it) as u16));
        }
        self.score_copy(&narrow)
    }

    fn score_copy<J>(&self, orders: &[J]) -> PyResult<()>
    where
        J: Copy + Display + TryInto<usize> + Sync,
    {
        let (evaluator, are_times) = (self.evaluator, self.query == Query::Completions);
        if if are_times { evaluator.has_whole_times } else { evaluator.is_whole } {
            return self.fill(orders, |steps| steps as i64);
        }
        let decimals = evaluator.scorers.with_dependent(|instance, it| {
            if are_times { instance.decimals() } else { it.model.decimals() }
        });
        let in_one = 10_f64.powi(decimals as i32);
        self.fill(orders, |steps| steps as f64 / in_one)
    }

    /// `value` gets a number of steps.
    fn fill<J, V>(&self, orders: &[J], value: impl Fn(i128) -> V + Sync) -> PyResult<()>
    where
        J: Copy + Display + TryInto<usize> + Sync,
        V: Element + Send,
    {
        let (py, query, values) = (self.values.py(), self.query, PyBuffer::<V>::get(self.values)?);
        let mut found = Vec::with_capacity(values.item_count());
        let scored = self.evaluator.scorers.with_dependent(|_, scorers| {
            let idle = || scorers.idle.lock().unwrap_or_else(PoisonError::into_inner);
            let mut scorer = idle().pop().unwrap_or_else(|| scorers.model.clone());
            let take = |steps: &[i128]| found.extend(steps.iter().map(|&it| value(it)));
            let scored = py.detach(|| scorer.query(query, orders, take));
            idle().push(scorer);
            scored
        });
        let are_insertions = matches!(query, Query::Insertions(_));
        scored.map_err(|mut error: BatchError| {
            error.index += self.first;
            match are_insertions {
                true => bad_input(format!("with the job at the order's end, {}", error.cause)),
                false => bad_input(error),
            }
        })?;
        let count = if are_insertions { found.len() } else { orders.len() / self.length };
        self.evaluator.evaluations.fetch_add(count, Relaxed);
        values.copy_from_slice(py, &found)
    }
}
