//! Batches of orders. Each is copied before the interpreter's lock is released, as another thread
//! may then write to the caller's array.

use std::fmt::Display;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use pyo3::buffer::{Element, PyBuffer};
use pyo3::prelude::*;
use pyo3::types::PySlice;
use rpfs::{BatchError, Decimal, Instance};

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
            evaluations: 0.into(),
        })
    }

    #[getter]
    fn evaluations(&self) -> usize {
        self.evaluations.load(Relaxed)
    }

    /// Fills `values` from a contiguous array of int64, int32 or uint16. `first` is the index of its
    /// first order among all, for a message.
    fn score(&self, orders: &Bound<PyAny>, values: &Bound<PyAny>, first: usize) -> PyResult<()> {
        if PyBuffer::<i64>::get(orders).is_ok() {
            self.score_as::<i64>(orders, values, first)
        } else if PyBuffer::<i32>::get(orders).is_ok() {
            self.score_as::<i32>(orders, values, first)
        } else {
            self.score_copy(&PyBuffer::<u16>::get(orders)?.to_vec(orders.py())?, values, first)
        }
    }
}

impl Evaluator {
    /// Every job index fits 16 bits, and so narrow a copy costs little. Python makes it a few rows
    /// at a time, so that no reference to the caller's memory is ever formed.
    fn score_as<J>(
        &self,
        orders: &Bound<PyAny>,
        values: &Bound<PyAny>,
        first: usize,
    ) -> PyResult<()>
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
                return self.score_copy(&PyBuffer::<J>::get(orders)?.to_vec(py)?, values, first);
            }
            narrow.extend(wide.iter().map(|&it| Into::<i64>::into(it) as u16));
        }
        self.score_copy(&narrow, values, first)
    }

    fn score_copy<J>(&self, orders: &[J], values: &Bound<PyAny>, first: usize) -> PyResult<()>
    where
        J: Copy + Display + TryInto<usize> + Sync,
    {
        if self.is_whole {
            self.fill(orders, values, first, |steps, _| steps as i64)
        } else {
            self.fill(orders, values, first, |steps, in_one| steps as f64 / in_one)
        }
    }

    /// `value` gets a number of steps, and how many of those make 1.
    fn fill<J, V>(
        &self,
        orders: &[J],
        values: &Bound<PyAny>,
        first: usize,
        value: impl Fn(i128, f64) -> V + Sync,
    ) -> PyResult<()>
    where
        J: Copy + Display + TryInto<usize> + Sync,
        V: Element + Send,
    {
        let (py, mut found) = (values.py(), Vec::with_capacity(orders.len() / self.length));
        let scored = self.scorers.with_dependent(|_, scorers| {
            let idle = || scorers.idle.lock().unwrap_or_else(PoisonError::into_inner);
            let mut scorer = idle().pop().unwrap_or_else(|| scorers.model.clone());
            let in_one = 10_f64.powi(scorer.decimals() as i32);
            let take = |steps: &[i128]| found.extend(steps.iter().map(|&it| value(it, in_one)));
            let scored = py.detach(|| scorer.steps(orders, take));
            idle().push(scorer);
            scored
        });
        scored.map_err(|mut error: BatchError| {
            error.index += first;
            bad_input(error)
        })?;
        self.evaluations.fetch_add(found.len(), Relaxed);
        PyBuffer::<V>::get(values)?.copy_from_slice(py, &found)
    }
}
