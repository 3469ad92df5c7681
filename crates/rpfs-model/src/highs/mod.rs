//! Solving the program with HiGHS.
//!
//! HiGHS looks at its clock and its interrupt hook only now and then: not during presolve, nor
//! within the root's linear program. So it runs on a thread of its own and posts what it finds,
//! and the caller can leave on time with the best so far while that thread winds down.

mod callback;
mod model;

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, LazyLock};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use rpfs_core::{Control, Cost, JobId, Order, Run, SolveError, Stop};

use model::{Phase, Request, Scale};

const POLL: Duration = Duration::from_millis(5);

/// Each of HiGHS's threads holds a share of this.
static AT_WORK: LazyLock<Arc<()>> = LazyLock::new(Arc::default);

thread_local! {
    /// HiGHS's threads that this one has left behind.
    static WINDING_DOWN: RefCell<Vec<JoinHandle<()>>> = const { RefCell::new(Vec::new()) };
}

/// What HiGHS's thread has to say.
enum News {
    Order(Vec<JobId>),
    /// The dual bound, in the solver's unit, and the nodes so far.
    Progress {
        bound: f64,
        nodes: u64,
    },
    /// `Ok(true)` if a limit on nodes ended it.
    Ended(Result<bool, String>),
}

pub(crate) fn is_at_work() -> bool {
    Arc::strong_count(&AT_WORK) > 1
}

pub(crate) fn wait(control: &Control) {
    WINDING_DOWN.with_borrow_mut(|threads| {
        while !threads.iter().all(JoinHandle::is_finished) && !control.is_interrupted() {
            std::thread::sleep(POLL);
        }
        threads.extract_if(.., |thread| thread.is_finished()).for_each(|it| drop(it.join()));
    });
}

/// Ties are broken in a second phase, among the orders that are as good as the first phase's.
pub(crate) fn solve(run: &Run, presolve: bool) -> Result<Stop, SolveError> {
    let (objective, started) = (run.objective(), Instant::now());
    let stop = solve_phase(run, Phase { objective, ties: None }, started, presolve)?;
    let then = run.then().filter(|&then| then != objective);
    match (then, run.best_order(), stop) {
        (Some(then), Some(best), Stop::Finished) => {
            let best = Order::new(run.instance(), best.into_iter().map(usize::from));
            let ties = Some((then, best.map_err(|it| SolveError::Solver(it.to_string()))?));
            solve_phase(run, Phase { objective, ties }, started, presolve)
        }
        _ => Ok(stop),
    }
}

fn solve_phase(
    run: &Run,
    phase: Phase,
    started: Instant,
    presolve: bool,
) -> Result<Stop, SolveError> {
    let (ranking, is_first) = (run.ranking(), phase.ties.is_none());
    let first_is_proved = || ranking.first_of(run.bound()) == ranking.first_of(run.best());
    let program = phase.program(run.instance())?;
    let scale = Scale::new(&program, &program.goals()[program.goals().len() - 1]);
    let mut budget = run.monitor.budget();
    budget.time = run.monitor.time_limit();
    budget.evaluations =
        budget.evaluations.map(|limit| limit.saturating_sub(run.monitor.evaluations()));
    if budget.evaluations == Some(0) {
        return Ok(Stop::EvaluationLimit);
    }
    let leave = Arc::new(AtomicBool::new(false));
    let (sender, news) = channel();
    let request = Request {
        instance: run.instance().clone(),
        phase,
        budget,
        started,
        threads: run.threads(),
        presolve,
        leave: Arc::clone(&leave),
        sender,
    };
    let at_work = Arc::clone(&AT_WORK);
    let thread = std::thread::Builder::new()
        .name("highs".into())
        .spawn(move || {
            request.serve();
            drop(at_work);
        })
        .map_err(|error| SolveError::Solver(format!("cannot start a thread for HiGHS: {error}")))?;

    let mut nodes_counted = 0;
    let mut claimed: Cost = 0;
    let stop = loop {
        match news.recv_timeout(POLL) {
            Ok(News::Order(order)) => run.offer(&order),
            Ok(News::Progress { bound, nodes }) => {
                let nodes = nodes.min(budget.evaluations.unwrap_or(u64::MAX));
                run.monitor.count(nodes.saturating_sub(nodes_counted));
                nodes_counted = nodes_counted.max(nodes);
                claimed = claimed.max(scale.proved(bound));
            }
            Ok(News::Ended(Ok(at_node_limit))) => {
                let spent = budget.evaluations.is_some_and(|limit| nodes_counted + 1 >= limit);
                let limit = if spent { Stop::EvaluationLimit } else { Stop::Stalled };
                break run.monitor.check().err().unwrap_or(if at_node_limit {
                    limit
                } else {
                    Stop::Finished
                });
            }
            Ok(News::Ended(Err(cause))) => {
                return Err(SolveError::Solver(format!("HiGHS: {cause}")));
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(SolveError::Solver("HiGHS ended without a result".into()));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        let bound = match is_first {
            true => claimed.saturating_mul(ranking.span()),
            false if first_is_proved() => {
                let first = ranking.combine([ranking.first_of(run.best()), 0]);
                first.saturating_add(claimed)
            }
            false => 0,
        };
        // A bound above an order in hand would be the solver's rounding, and proves nothing.
        if bound <= run.best() {
            run.raise_bound(bound);
        }
        if let Err(stop) = run.monitor.check() {
            break stop;
        }
        if is_first && first_is_proved() {
            break Stop::Finished;
        }
    };
    leave.store(true, Relaxed);
    if matches!(stop, Stop::Proved | Stop::Finished) {
        // There is no hurry, and the next run should not share its core with this one.
        let _ = thread.join();
    } else {
        WINDING_DOWN.with_borrow_mut(|threads| {
            threads.retain(|thread| !thread.is_finished());
            threads.push(thread);
        });
    }
    Ok(stop)
}
