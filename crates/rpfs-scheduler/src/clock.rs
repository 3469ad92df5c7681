//! Working hours as a table, so that the search finds a stretch of work without a division.

use rpfs_core::Time;
use rpfs_plant::hours::{Hours, Interval, Working};

/// The stretches of work from some moment on. Before and after those, the hours themselves answer.
pub(crate) struct Clock<'a> {
    hours: &'a Hours,
    stretches: Vec<Interval>,
    /// By bucket of time: the first stretch that ends after the bucket begins.
    first: Vec<u32>,
    /// A bucket is two to this power long.
    bucket_bits: u32,
    from: Time,
    until: Time,
}

impl<'a> Clock<'a> {
    /// With a table of at most `count` stretches.
    pub(crate) fn new(hours: &'a Hours, from: Time, count: usize) -> Self {
        let stretches: Vec<_> = hours.stretches(from).take(count.max(1)).collect();
        let (last, until) = stretches[stretches.len() - 1];
        let bucket_bits = ((last - from) / (4 * stretches.len() as Time) + 1).ilog2() + 1;
        let begins =
            (0..=(last - from) >> bucket_bits).map(|bucket| from + (bucket << bucket_bits));
        let mut at = 0;
        let first = begins.map(|time| {
            at += stretches[at..].iter().take_while(|it| it.1 <= time).count();
            at as u32
        });
        Self { hours, first: first.collect(), stretches, bucket_bits, from, until }
    }
}

impl Working for Clock<'_> {
    #[inline]
    fn stretch(&self, time: Time) -> Interval {
        if time < self.from || time >= self.until {
            return self.hours.stretch(time);
        }
        let bucket = ((time - self.from) >> self.bucket_bits) as usize;
        let mut at = self.first[bucket.min(self.first.len() - 1)] as usize;
        while self.stretches[at].1 <= time {
            at += 1;
        }
        (self.stretches[at].0.max(time), self.stretches[at].1)
    }
}
