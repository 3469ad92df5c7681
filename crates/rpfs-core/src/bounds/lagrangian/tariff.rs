//! What work costs at each time in one mode.

use crate::Time;

/// From and to. It includes its start and not its end.
pub(super) type Interval = (Time, Time);

/// Buckets of time of one width from 0 on. Past the last, all work is free.
#[derive(Clone, Copy, Debug)]
pub(super) struct Buckets {
    /// The width is two to this power.
    pub(super) bits: u32,
    pub(super) count: usize,
}

impl Buckets {
    /// The parts of an interval that lie in buckets, each with its bucket.
    pub(super) fn split(self, (from, to): Interval) -> impl Iterator<Item = (usize, Interval)> {
        let end = if from < to { ((to - 1) >> self.bits) + 1 } else { 0 };
        (from >> self.bits..end.min(self.count as Time)).map(move |bucket| {
            (bucket as usize, (from.max(bucket << self.bits), to.min((bucket + 1) << self.bits)))
        })
    }

    pub(super) fn end(self) -> Time {
        (self.count as Time) << self.bits
    }
}

/// A stretch of working time with one price for each tick.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rate {
    pub(super) from: Time,
    pub(super) to: Time,
    pub(super) price: i64,
    /// The working time before it, and the price of all that.
    pub(super) worked: Time,
    paid: i64,
}

impl Rate {
    pub(super) fn paid_by(&self, time: Time) -> i64 {
        self.paid + self.price * (time - self.from)
    }
}

/// The working hours of a mode, with their prices.
#[derive(Debug)]
pub(super) struct Tariff {
    /// The last has no end, and begins no later than the buckets end.
    open: Vec<Interval>,
    /// The last has no end, and is free.
    pub(super) rates: Vec<Rate>,
}

impl Tariff {
    pub(super) fn new(open: Vec<Interval>) -> Self {
        Self { open, rates: Vec::new() }
    }

    pub(super) fn set_prices(&mut self, buckets: Buckets, price: impl Fn(usize) -> i64) {
        self.rates.clear();
        let parts = self.open.iter().flat_map(|&it| buckets.split(it));
        let parts = parts.map(|(bucket, part)| (price(bucket), part));
        for (price, (from, to)) in parts.chain([(0, (buckets.end(), Time::MAX))]) {
            match self.rates.last_mut() {
                Some(last) if (last.to, last.price) == (from, price) => last.to = to,
                last => {
                    let before = last.map(|it| (it.worked + it.to - it.from, it.paid_by(it.to)));
                    let (worked, paid) = before.unwrap_or_default();
                    self.rates.push(Rate { from, to, price, worked, paid });
                }
            }
        }
    }

    /// When work that is ready at `ready` ends. `visit` is shown each stretch of it.
    pub(super) fn work(&self, ready: Time, time: Time, mut visit: impl FnMut(Interval)) -> Time {
        let (mut end, mut left) = (ready, time);
        for &(from, to) in &self.open[self.open.partition_point(|it| it.1 <= ready)..] {
            if left == 0 {
                break;
            }
            let start = from.max(ready);
            end = to.min(start + left);
            left -= end - start;
            visit((start, end));
        }
        end
    }
}

/// The time that two sorted lists of intervals have in common.
pub(super) fn shared(first: &[Interval], second: &[Interval]) -> Vec<Interval> {
    let within = |&(from, to): &Interval| {
        let later = &second[second.partition_point(|it| it.1 <= from)..];
        later.iter().take_while(move |it| it.0 < to).map(move |it| (it.0.max(from), it.1.min(to)))
    };
    first.iter().flat_map(within).collect()
}
