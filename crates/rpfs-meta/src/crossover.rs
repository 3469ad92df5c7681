//! GA's crossovers. Each makes a child of a copy of its own parent, and of the other parent.

use std::ops::Range;

use rand::RngExt;
use rpfs_core::{JobId, Parameters, Random, SolveError, Swap};

use crate::neighbourhood::Neighbourhood;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    /// The jobs between two cuts take the other parent's order, as in the paper.
    TwoPoint,
    /// The jobs after one cut do.
    OnePoint,
    /// OX: the jobs between two cuts stay, and from the second cut on, round the end, the rest
    /// follow the other parent.
    Order,
    /// PMX: swaps bring the other parent's jobs between two cuts to the same positions.
    PartiallyMapped,
    /// CX: every second cycle of positions has the other parent's jobs.
    Cycle,
    /// Each job stays on the toss of a coin, and the rest take the other parent's order.
    Position,
}

impl Operator {
    pub(crate) fn configure(parameters: &mut Parameters) -> Result<Self, SolveError> {
        let choices = [
            ("two-point", Self::TwoPoint),
            ("one-point", Self::OnePoint),
            ("ox", Self::Order),
            ("pmx", Self::PartiallyMapped),
            ("cx", Self::Cycle),
            ("position", Self::Position),
        ];
        let meaning = "how a pair crosses: two-point, one-point, ox, pmx, cx or position";
        parameters.choice("crossover-operator", &choices, meaning)
    }
}

pub(crate) struct Crossover {
    genes: Genes,
    /// If orders name a job several times. By job: the number of its first pass among all.
    first_pass: Option<Vec<JobId>>,
    /// By the number of a pass.
    job_of: Vec<JobId>,
}

impl Crossover {
    /// For orders that name the same of the instance's `jobs` as `order` does.
    pub(crate) fn new(operator: Operator, jobs: usize, order: &[JobId]) -> Self {
        let mut job_of = order.to_vec();
        job_of.sort_unstable();
        let first = |job| job_of.partition_point(|&it| usize::from(it) < job) as JobId;
        let repeats = job_of.windows(2).any(|it| it[0] == it[1]);
        let (first_pass, most) =
            (repeats.then(|| (0..jobs).map(first).collect()), jobs.max(order.len()));
        let genes = Genes {
            operator,
            cuts: 0..0,
            moving: Vec::new(),
            is_marked: vec![false; most],
            scratch: vec![0; most + 1],
        };
        Self { genes, first_pass, job_of }
    }

    /// Draws the cuts or the positions, which both children of a pair share.
    #[inline]
    pub(crate) fn draw(&mut self, random: &mut Random) {
        let (genes, length) = (&mut self.genes, self.job_of.len());
        match genes.operator {
            Operator::TwoPoint | Operator::Order | Operator::PartiallyMapped => {
                let Swap(first, last) = Neighbourhood::Swap.draw(random, length);
                genes.cuts = first.into()..usize::from(last) + 1;
            }
            Operator::OnePoint => genes.cuts = random.random_range(1..length as u16).into()..length,
            Operator::Position => {
                genes.moving.clear();
                genes.moving.extend((0..length).filter(|_| random.random()));
            }
            Operator::Cycle => {}
        }
    }

    /// Where the k-th mention of a job is its k-th pass, it is passes that change places.
    #[inline]
    pub(crate) fn cross(&mut self, child: &mut [JobId], other: &[JobId]) {
        let Some(first_pass) = &self.first_pass else { return self.genes.cross(child, other) };
        let [mut passes, other] = [&*child, other].map(|order| {
            let mut next = first_pass.clone();
            let number = |&job: &JobId| {
                next[usize::from(job)] += 1;
                next[usize::from(job)] - 1
            };
            order.iter().map(number).collect::<Vec<_>>()
        });
        self.genes.cross(&mut passes, &other);
        child.iter_mut().zip(passes).for_each(|(job, pass)| *job = self.job_of[usize::from(pass)]);
    }
}

/// The crossovers of orders that name nothing twice.
struct Genes {
    operator: Operator,
    cuts: Range<usize>,
    /// The positions whose jobs do not stay.
    moving: Vec<usize>,
    /// By job. All are false between two children.
    is_marked: Vec<bool>,
    scratch: Vec<JobId>,
}

impl Genes {
    #[inline]
    fn cross(&mut self, child: &mut [JobId], other: &[JobId]) {
        let (cuts, length) = (self.cuts.clone(), child.len());
        match self.operator {
            Operator::TwoPoint | Operator::OnePoint => self.reorder(&mut child[cuts], other),
            Operator::Order => {
                let other = [&other[cuts.end..], &other[..cuts.end]].concat();
                child.rotate_left(cuts.end);
                self.reorder(&mut child[..length - cuts.len()], &other);
                child.rotate_right(cuts.end);
            }
            Operator::Position => {
                let mut jobs: Vec<_> = self.moving.iter().map(|&at| child[at]).collect();
                self.reorder(&mut jobs, other);
                self.moving.iter().zip(jobs).for_each(|(&at, job)| child[at] = job);
            }
            Operator::PartiallyMapped => {
                let position = self.positions(child);
                for at in cuts {
                    let from = position[usize::from(other[at])];
                    position[usize::from(child[at])] = from;
                    child.swap(at, from.into());
                }
            }
            Operator::Cycle => {
                let position = self.positions(child);
                let (mut is_done, mut takes_other) = (vec![false; length], false);
                for mut at in 0..length {
                    // A position that the parents agree on is no turn of either.
                    if is_done[at] || child[at] == other[at] {
                        continue;
                    }
                    while !std::mem::replace(&mut is_done[at], true) {
                        child[at] = if takes_other { other[at] } else { child[at] };
                        at = position[usize::from(other[at])].into();
                    }
                    takes_other = !takes_other;
                }
            }
        }
    }

    /// Puts `jobs` in the order that `other` has them in.
    #[inline]
    fn reorder(&mut self, jobs: &mut [JobId], other: &[JobId]) {
        let (is_marked, ordered) = (&mut self.is_marked[..], &mut self.scratch[..]);
        jobs.iter().for_each(|&job| is_marked[usize::from(job)] = true);
        let mut count = 0;
        for &job in other {
            // Writes every job and steps past the wanted ones: a branch here would be a coin toss.
            ordered[count] = job;
            count += usize::from(std::mem::take(&mut is_marked[usize::from(job)]));
        }
        jobs.copy_from_slice(&ordered[..count]);
    }

    /// By job: its position in `order`.
    fn positions(&mut self, order: &[JobId]) -> &mut [u16] {
        order.iter().zip(0..).for_each(|(&job, at)| self.scratch[usize::from(job)] = at);
        &mut self.scratch
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn child(operator: Operator, cuts: Range<usize>, own: &[JobId], other: &[JobId]) -> Vec<JobId> {
        let (mut crossover, mut child) = (Crossover::new(operator, 10, own), own.to_vec());
        (crossover.genes.cuts, crossover.genes.moving) = (cuts, vec![0, 2, 5]);
        crossover.cross(&mut child, other);
        child
    }

    #[test]
    fn jobs_take_the_other_parents_order() {
        let (mother, father) = ([0, 1, 2, 3, 4, 5, 6, 7], [7, 4, 6, 2, 0, 5, 3, 1]);
        assert_eq!(child(Operator::TwoPoint, 2..6, &mother, &father), [0, 1, 4, 2, 5, 3, 6, 7]);
        assert_eq!(child(Operator::TwoPoint, 2..6, &father, &mother), [7, 4, 0, 2, 5, 6, 3, 1]);
        assert_eq!(child(Operator::TwoPoint, 0..8, &father, &mother), mother);
        assert_eq!(child(Operator::OnePoint, 3..8, &mother, &father), [0, 1, 2, 7, 4, 6, 5, 3]);
        assert_eq!(child(Operator::Position, 0..0, &mother, &father), [2, 1, 0, 3, 4, 5, 6, 7]);
    }

    #[test]
    fn ox_pmx_and_cx_by_hand() {
        let (own, other) = ([1, 2, 3, 4, 5, 6, 7, 8, 9], [9, 3, 7, 8, 2, 6, 5, 1, 4]);
        // From the second cut the other has 1 4 9 3 7 8 2 6 5, of which 4 5 6 7 are placed.
        assert_eq!(child(Operator::Order, 3..7, &own, &other), [3, 8, 2, 4, 5, 6, 7, 1, 9]);
        // 8 2 6 5 come in. 8 maps to 4, and 2 by way of 5 to 7.
        let mapped = child(Operator::PartiallyMapped, 3..7, &own, &other);
        assert_eq!(mapped, [1, 7, 3, 8, 2, 6, 5, 4, 9]);
        // The cycles are of the jobs 1 9 4 8, of 2 3 7 5, and of 6.
        assert_eq!(child(Operator::Cycle, 0..0, &own, &other), [1, 3, 7, 4, 2, 6, 5, 8, 9]);
    }

    #[test]
    fn with_interleaved_levels_it_is_passes_that_change_places() {
        // Between the cuts are the second pass of job 0 and both of job 1.
        let crossed = child(Operator::TwoPoint, 1..4, &[0, 1, 0, 1, 2], &[0, 2, 1, 1, 0]);
        assert_eq!(crossed, [0, 1, 1, 0, 2]);
    }
}
