//! Which jobs each node of a beam has, and how the best children become the next nodes.

use rpfs_core::JobId;

use super::candidates::{BLOCK, Block};

/// A node's number fits in 16 bits.
pub(super) const WIDEST: usize = 1 << 16;

/// Its estimate, its parent and its job, in that order of weight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Child(u64);

impl Child {
    #[inline(always)]
    pub(super) fn new(estimate: f32, parent: usize, job: usize) -> Self {
        let bits = estimate.to_bits();
        let rising = bits ^ ((bits as i32 >> 31) as u32 | 1 << 31);
        Self(u64::from(rising) << 32 | (parent as u64) << 16 | job as u64)
    }

    #[inline(always)]
    pub(super) fn estimate(self) -> f32 {
        let rising = (self.0 >> 32) as u32;
        f32::from_bits(rising ^ ((!rising as i32 >> 31) as u32 | 1 << 31))
    }

    /// Its parent and its job.
    #[inline(always)]
    pub(super) fn step(self) -> (usize, usize) {
        (((self.0 >> 16) as u16).into(), (self.0 as JobId).into())
    }
}

/// The nodes all have as many jobs, and the most promising is the first.
pub(super) struct Family {
    width: usize,
    /// By node: a bit for each job that it has.
    placed: Vec<u64>,
    spare: Vec<u64>,
    /// A bit for each job that every node has.
    settled: Vec<u64>,
    /// By depth, then node: its parent and its job.
    steps: Vec<Vec<(u16, JobId)>>,
    /// The best children so far, and an estimate that is too high to be among them.
    pub(super) children: Vec<Child>,
    cut: f32,
}

impl Family {
    pub(super) fn new(jobs: usize, width: usize) -> Self {
        let none = vec![0; jobs.div_ceil(64)];
        let (spare, steps, children) = Default::default();
        Self { width, placed: none.clone(), spare, settled: none, steps, children, cut: f32::MAX }
    }

    #[inline(always)]
    fn placed(&self, node: usize) -> &[u64] {
        &self.placed[node * self.settled.len()..][..self.settled.len()]
    }

    #[inline(always)]
    pub(super) fn is_settled(&self, job: usize) -> bool {
        has(&self.settled, job)
    }

    /// Shows `visit` the jobs that this node has and some other lacks.
    #[inline(always)]
    pub(super) fn own_jobs(&self, node: usize, mut visit: impl FnMut(usize)) {
        for (word, (placed, settled)) in self.placed(node).iter().zip(&self.settled).enumerate() {
            let mut bits = placed & !settled;
            while bits != 0 {
                visit(word * 64 + bits.trailing_zeros() as usize);
                bits &= bits - 1;
            }
        }
    }

    /// Offers a block of children, each with `base` + its score as its estimate.
    #[inline(always)]
    pub(super) fn offer(&mut self, parent: usize, base: f32, scores: &Block, jobs: &[JobId]) {
        let (limit, mut lanes) = (self.cut - base, 0_u32);
        for (lane, &score) in scores.iter().enumerate() {
            lanes |= u32::from(score < limit) << lane;
        }
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize % BLOCK;
            lanes &= lanes - 1;
            if let Some(&job) = jobs.get(lane).filter(|&&it| !has(self.placed(parent), it.into())) {
                self.children.push(Child::new(base + scores[lane], parent, job.into()));
            }
        }
        if self.children.len() >= 2 * self.width {
            self.cut = self.children.select_nth_unstable(self.width).1.estimate();
            self.children.truncate(self.width);
        }
    }

    /// Keeps the best children. If none was offered, the first node takes the first of `jobs` that
    /// it lacks.
    pub(super) fn choose(&mut self, jobs: impl IntoIterator<Item = usize>) {
        if self.children.len() > self.width {
            self.children.select_nth_unstable(self.width);
            self.children.truncate(self.width);
        } else if self.children.is_empty() {
            let job = jobs.into_iter().find(|&it| !has(self.placed(0), it));
            self.children.extend(job.map(|it| Child::new(0.0, 0, it)));
        }
    }

    /// Makes the children the nodes. [`Self::steps`] then says what each is.
    #[inline(always)]
    pub(super) fn descend(&mut self) {
        self.children.sort_unstable();
        let words = self.settled.len();
        self.spare.resize(self.children.len() * words, 0);
        self.settled.fill(!0);
        for (child, placed) in self.children.iter().zip(self.spare.chunks_exact_mut(words)) {
            let (parent, job) = child.step();
            placed.copy_from_slice(&self.placed[parent * words..][..words]);
            placed[job / 64] |= 1 << (job % 64);
            self.settled.iter_mut().zip(placed).for_each(|(settled, placed)| *settled &= *placed);
        }
        std::mem::swap(&mut self.placed, &mut self.spare);
        let steps = self.children.drain(..).map(Child::step);
        self.steps.push(steps.map(|(parent, job)| (parent as u16, job as JobId)).collect());
        self.cut = f32::MAX;
    }

    /// By node: its parent and its latest job.
    #[inline(always)]
    pub(super) fn steps(&self) -> &[(u16, JobId)] {
        self.steps.last().map_or(&[], Vec::as_slice)
    }

    /// A node's jobs, in the order in which it took them.
    pub(super) fn jobs_of(&self, mut node: usize) -> Vec<JobId> {
        let mut jobs = vec![0; self.steps.len()];
        for (job, steps) in jobs.iter_mut().zip(&self.steps).rev() {
            (node, *job) = (steps[node].0.into(), steps[node].1);
        }
        jobs
    }
}

#[inline(always)]
fn has(bits: &[u64], job: usize) -> bool {
    bits[job / 64] >> (job % 64) & 1 == 1
}
