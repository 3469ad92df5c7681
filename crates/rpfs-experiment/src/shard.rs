//! A study's runs in shares of about equal cost.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::str::FromStr;

use rpfs_core::{ParseError, parse_error};

use crate::Study;
use crate::plan::Task;

/// One of several shares of a study, written `I/N` with I from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// From 0.
    pub(crate) index: usize,
    pub(crate) count: usize,
}

impl Shard {
    /// The whole study.
    pub const WHOLE: Self = Self { index: 0, count: 1 };
}

impl FromStr for Shard {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        match text.split_once('/').map(|(number, count)| (number.parse::<usize>(), count.parse())) {
            Some((Ok(number), Ok(count))) if (1..=count).contains(&number) => {
                Ok(Self { index: number - 1, count })
            }
            _ => Err(parse_error(text, "is not a shard; write I/N with I from 1 to N, as in 2/8")),
        }
    }
}

impl Study {
    /// By task: its shard, from 0. The dearest run goes to the shard with least so far.
    pub(crate) fn divide(&self, tasks: &[Task], shards: usize) -> Vec<usize> {
        let mut dearest_first: Vec<_> =
            tasks.iter().map(|&task| Reverse(self.cost(task))).zip(0..).collect();
        dearest_first.sort_unstable();
        let mut loads: BinaryHeap<_> =
            (0..shards.min(tasks.len())).map(|shard| Reverse((0, shard))).collect();
        let mut shard_of = vec![0; tasks.len()];
        for (Reverse(cost), index) in dearest_first {
            if let Some(Reverse((load, shard))) = loads.peek_mut().as_deref_mut() {
                *load += cost;
                shard_of[index] = *shard;
            }
        }
        shard_of
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_cover_the_study_at_about_equal_cost() {
        let study = Study::built_in("table5");
        let shards: Vec<_> =
            (0..7).map(|index| study.forecast(Shard { index, count: 7 })).collect();
        assert_eq!(shards.iter().map(|it| it.runs).sum::<usize>(), 5 * 4 * 4 * 3);
        let mean = study.forecast(Shard::WHOLE).seconds / 7.0;
        assert!(shards.iter().all(|it| (it.seconds / mean - 1.0).abs() < 0.03), "{shards:?}");
    }
}
