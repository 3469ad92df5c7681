//! The depth-first search over groups of nodes, with work stealing between threads.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use rpfs_core::{Cost, Run, Search, Stop, by_due_date, lock};

use crate::branching::Branching;
use crate::group::{Estimate, Group, Nodes};

/// The children bounded in one step, once the search is under way. More fill the lanes better.
const WIDEST_STEP: usize = 1024;

/// A search that can be paused, and then knows a true lower bound.
///
/// A thread's stack has at most two groups per depth, each of bounded size, so the memory does
/// not grow with the running time.
#[derive(Debug)]
pub(crate) struct Tree {
    /// Orders that cost this or more are not looked for.
    ceiling: Cost,
    stacks: Vec<Stack>,
    /// Nodes on the stacks or being expanded.
    open: AtomicUsize,
    /// Evaluations made in earlier calls of `advance`.
    spent: u64,
}

/// Aligned, so that two threads' locks never share a cache line.
#[derive(Debug, Default)]
#[repr(align(128))]
struct Stack(Mutex<Work>);

#[derive(Debug, Default)]
struct Work {
    groups: Vec<Group>,
    /// The nodes whose expansion the end of the run cut short.
    abandoned: Vec<Estimate>,
}

impl Tree {
    pub(crate) fn new(run: &Run, ceiling: Cost) -> Self {
        let stacks: Vec<_> = (0..run.threads()).map(|_| Stack::default()).collect();
        // With the free jobs by due date, the bound on the last machine is at its strongest.
        let root = Group::root(by_due_date(run.instance(), run.criterion()), run.bound());
        lock(&stacks[0].0).groups.push(root);
        Self { ceiling, stacks, open: AtomicUsize::new(1), spent: 0 }
    }

    /// Searches on `threads` threads until the run has made about `evaluations` more, and then
    /// raises the run's bound to the least over everything still open.
    pub(crate) fn advance(
        &mut self,
        run: &Run,
        evaluations: u64,
        threads: usize,
    ) -> Result<(), Stop> {
        let before = run.monitor.evaluations();
        let until = before.saturating_add(evaluations);
        let result =
            run.in_parallel(0..threads, |thread, search| self.work(thread, search, before, until));
        self.spent += run.monitor.evaluations() - before;
        let mut least = self.ceiling;
        self.visit_open(|node| least = least.min(node.bound));
        run.raise_bound(least);
        result.and_then(|()| run.monitor.check())
    }

    pub(crate) fn is_done(&self) -> bool {
        self.open.load(SeqCst) == 0
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    /// A guess at the evaluations still needed. It is infinite while nothing much is closed.
    pub(crate) fn remaining(&self) -> f64 {
        let mut open = 0.0;
        self.visit_open(|node| open += f64::from(node.share));
        // Less than this may be the rounding of the shares.
        if open > 1.0 - 1e-6 { f64::INFINITY } else { self.spent as f64 * open / (1.0 - open) }
    }

    fn visit_open(&self, mut visit: impl FnMut(Estimate)) {
        for stack in &self.stacks {
            let work = lock(&stack.0);
            let waiting = work.groups.iter().flat_map(Group::estimates);
            waiting.chain(work.abandoned.iter().copied()).for_each(&mut visit);
        }
    }

    fn work(
        &self,
        thread: usize,
        search: &mut Search,
        before: u64,
        until: u64,
    ) -> Result<(), Stop> {
        let stack = &self.stacks[thread].0;
        let (mut branching, mut nodes) = (Branching::default(), Nodes::default());
        while search.evaluations() < until && !self.is_done() {
            // Narrow steps at first reach complete orders, and so a better cut-off, sooner.
            let spent = self.spent + (search.evaluations() - before);
            let width = (32 + spent / 64).min(WIDEST_STEP as u64) as usize;
            let taken = take(stack, width, search.best().min(self.ceiling), &mut nodes);
            if taken == 0 {
                if !self.steal(thread) {
                    search.idle()?;
                }
                continue;
            }
            let groups = branching.expand(search, &mut nodes, self.ceiling).inspect_err(|_| {
                lock(stack).abandoned.extend(&nodes.estimates);
            })?;
            // Children are counted before their parents go, so 0 always means that all is done.
            self.open.fetch_add(groups.iter().map(Group::len).sum(), SeqCst);
            lock(stack).groups.extend(groups);
            self.open.fetch_sub(taken, SeqCst);
        }
        Ok(())
    }

    /// Takes half of another thread's shallowest group, which is where the most work is.
    fn steal(&self, thief: usize) -> bool {
        let count = self.stacks.len();
        let stolen = (1..count).find_map(|step| {
            let groups = &mut lock(&self.stacks[(thief + step) % count].0).groups;
            let stolen = groups.first_mut()?.split();
            groups.retain(|group| group.len() > 0);
            Some(stolen)
        });
        stolen.map(|group| lock(&self.stacks[thief].0).groups.push(group)).is_some()
    }
}

/// Fills `nodes` from the deepest group, and gives the number of nodes that left the stack.
fn take(stack: &Mutex<Work>, width: usize, cutoff: Cost, nodes: &mut Nodes) -> usize {
    let groups = &mut lock(stack).groups;
    let Some(group) = groups.last_mut() else { return 0 };
    let before = group.len();
    group.take(width, cutoff, nodes);
    let taken = before - group.len();
    groups.pop_if(|group| group.len() == 0);
    taken
}
