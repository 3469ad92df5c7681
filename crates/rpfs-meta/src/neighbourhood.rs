//! The small changes to an order: GA's mutations, and the neighbours of SA and TS.
//!
//! Every kind of change is given by two positions, which a [`Swap`] holds.

use rand::RngExt;
use rpfs_core::{Batch, JobId, Move, Parameters, Random, SolveError, Swap};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Neighbourhood {
    /// Two jobs change places, as in the paper.
    Swap,
    /// The job at the first position moves to the second.
    Insert,
    /// A job changes places with the next.
    Adjacent,
    /// The jobs from the first position to the second are reversed.
    Reverse,
}

impl Neighbourhood {
    const ALL: [(&str, Self); 4] = [
        ("swap", Self::Swap),
        ("insert", Self::Insert),
        ("adjacent", Self::Adjacent),
        ("reverse", Self::Reverse),
    ];

    pub(crate) fn configure(
        parameters: &mut Parameters,
        name: &'static str,
    ) -> Result<Self, SolveError> {
        parameters.choice(
            name,
            &Self::ALL,
            "how an order changes: swap, insert, adjacent or reverse",
        )
    }

    /// The number of neighbours that an order has.
    pub(crate) fn size(self, jobs: usize) -> usize {
        match self {
            Self::Swap | Self::Reverse => jobs * (jobs - 1) / 2,
            Self::Insert => (jobs - 1) * (jobs - 1),
            Self::Adjacent => jobs - 1,
        }
    }

    /// A change for each neighbour.
    #[inline]
    pub(crate) fn all(self, jobs: usize) -> impl Iterator<Item = Swap> {
        let jobs = jobs as u16;
        (0..jobs).flat_map(move |a| {
            // A move back by one position is the move of the job before it.
            let back = if self == Self::Insert { a.saturating_sub(1) } else { 0 };
            let end = if self == Self::Adjacent { jobs.min(a + 2) } else { jobs };
            let skipped = a + 1 - back;
            (0..end - skipped).map(move |b| Swap(a, if b < back { b } else { b + skipped }))
        })
    }

    /// A change by chance. There are always two positions: a shop with only one order is proved at
    /// once.
    #[inline]
    pub(crate) fn draw(self, random: &mut Random, jobs: usize) -> Swap {
        if self == Self::Adjacent {
            let first = random.random_range(0..jobs as u16 - 1);
            return Swap(first, first + 1);
        }
        let first = random.random_range(0..jobs as u16);
        let other = random.random_range(0..jobs as u16 - 1);
        let other = other + u16::from(other >= first);
        if self == Self::Insert {
            Swap(first, other)
        } else {
            Swap(first.min(other), first.max(other))
        }
    }

    #[inline]
    pub(crate) fn apply(self, Swap(a, b): Swap, order: &mut [JobId]) {
        match self {
            Self::Swap | Self::Adjacent => Swap(a, b).apply(order),
            Self::Insert => Move { from: a, to: b }.apply(order),
            Self::Reverse => order[a.into()..=b.into()].reverse(),
        }
    }
}

/// Puts changes into the form that the evaluator scores fastest.
pub(crate) struct Neighbours {
    pub(crate) kind: Neighbourhood,
    moves: Vec<Move>,
    rows: Vec<JobId>,
}

impl Neighbours {
    /// Those held at once: all of them would take 50 million entries at the limit on jobs.
    pub(crate) const MOST: usize = 2048;

    pub(crate) fn new(kind: Neighbourhood) -> Self {
        Self { kind, moves: Vec::new(), rows: Vec::new() }
    }

    /// `order` after each of `changes`.
    #[inline]
    pub(crate) fn batch<'a>(&'a mut self, order: &'a [JobId], changes: &'a [Swap]) -> Batch<'a> {
        match self.kind {
            Neighbourhood::Swap | Neighbourhood::Adjacent => Batch::Swaps(order, changes),
            Neighbourhood::Insert => {
                self.moves.clear();
                self.moves.extend(changes.iter().map(|&Swap(from, to)| Move { from, to }));
                Batch::Moves(order, &self.moves)
            }
            Neighbourhood::Reverse => {
                self.rows.resize(changes.len() * order.len(), 0);
                for (row, &change) in self.rows.chunks_mut(order.len()).zip(changes) {
                    row.copy_from_slice(order);
                    self.kind.apply(change, row);
                }
                Batch::Orders { rows: &self.rows, jobs: order.len() }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use super::*;

    fn changed(kind: Neighbourhood, change: Swap, jobs: u16) -> Vec<JobId> {
        let mut order = Vec::from_iter(0..jobs);
        kind.apply(change, &mut order);
        order
    }

    #[test]
    fn each_change_by_hand() {
        assert_eq!(changed(Neighbourhood::Swap, Swap(1, 4), 6), [0, 4, 2, 3, 1, 5]);
        assert_eq!(changed(Neighbourhood::Insert, Swap(1, 4), 6), [0, 2, 3, 4, 1, 5]);
        assert_eq!(changed(Neighbourhood::Insert, Swap(4, 1), 6), [0, 4, 1, 2, 3, 5]);
        assert_eq!(changed(Neighbourhood::Reverse, Swap(1, 4), 6), [0, 4, 3, 2, 1, 5]);
    }

    #[test]
    fn every_neighbour_is_listed_once_and_can_be_drawn() {
        let mut random = rpfs_core::stream(1, "test");
        for ((name, kind), jobs) in Neighbourhood::ALL.into_iter().flat_map(|it| [(it, 2), (it, 5)])
        {
            let after = |change| changed(kind, change, jobs as u16);
            let listed: BTreeSet<_> = kind.all(jobs).map(after).collect();
            let drawn = (0..500).map(|_| after(kind.draw(&mut random, jobs))).collect();
            assert_eq!([listed.len(), kind.all(jobs).count()], [kind.size(jobs); 2], "{name}");
            assert_eq!(listed, drawn, "{name}");
        }
    }

    #[test]
    fn random_swaps_cover_every_pair_evenly() {
        let (mut random, mut counts) = (rpfs_core::stream(1, "test"), BTreeMap::new());
        for _ in 0..60_000 {
            let Swap(a, b) = Neighbourhood::Swap.draw(&mut random, 4);
            *counts.entry((a, b)).or_insert(0) += 1;
        }
        let pairs: Vec<_> = counts.keys().copied().collect();
        assert_eq!(pairs, [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]);
        assert!(counts.values().all(|count| (9_500..10_500).contains(count)), "{counts:?}");
    }
}
