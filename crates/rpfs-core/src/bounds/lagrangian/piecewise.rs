//! The least cost of the rest of a route, as a function of the time at which its job is ready.
//!
//! The functions are linear in pieces, over whole ticks and with whole slopes, so nothing is rounded.

use super::tariff::Tariff;
use crate::Time;

/// A part of a function. It lasts until the next one, and the last for ever.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    from: Time,
    value: i64,
    slope: i64,
    /// To get that cost, the next step waits until this time, and takes this one of its modes.
    pub(super) start: Time,
    pub(super) mode: usize,
}

impl Piece {
    fn flat(from: Time, value: i64) -> Self {
        Self { from, value, slope: 0, start: from, mode: 0 }
    }

    pub(super) fn at(&self, time: Time) -> i64 {
        self.value + self.slope * (time - self.from)
    }

    fn since(&self, from: Time) -> Self {
        Self { from, value: self.at(from), ..*self }
    }
}

/// The piece that has `time`.
pub(super) fn piece_at(function: &[Piece], time: Time) -> &Piece {
    &function[function.partition_point(|it| it.from <= time) - 1]
}

fn end_of(function: &[Piece], index: usize) -> Time {
    function.get(index + 1).map_or(Time::MAX, |it| it.from)
}

/// The cost of completing at each time.
pub(super) fn tardiness(due: Time, weight: i64, out: &mut Vec<Piece>) {
    out.clear();
    out.extend([Piece::flat(0, 0), Piece { slope: weight, ..Piece::flat(due, 0) }]);
}

/// The cost of starting at each time from `head` on: `time` of work at this tariff, and after `wait`
/// the `rest`. Where that is above `ceiling`, it may be any other number above it.
pub(super) fn starting(
    tariff: &Tariff,
    (head, time, wait): (Time, Time, Time),
    (rest, ceiling): (&[Piece], i64),
    out: &mut Vec<Piece>,
) {
    out.clear();
    if time == 0 {
        let first = rest.partition_point(|it| it.from <= head + wait) - 1;
        let pieces = rest[first..].iter().map(|it| it.since(it.from.max(head + wait)));
        return out.extend(pieces.map(|it| Piece { from: it.from - wait, ..it }));
    }
    let rates = &tariff.rates[..];
    let mut first = rates.partition_point(|it| it.to <= head);
    let (mut from, mut last, mut next) = (head, first, 0);
    loop {
        // `first` has the first tick of work, `last` the last, and `next` the time after the wait.
        let start = from.max(rates[first].from);
        let worked = rates[first].worked + (start - rates[first].from) + time;
        while rates.get(last + 1).is_some_and(|it| it.worked < worked) {
            last += 1;
        }
        let end = rates[last].from + (worked - rates[last].worked);
        while end_of(rest, next) <= end + wait {
            next += 1;
        }
        let later = rest[next].at(end + wait);
        if later > ceiling {
            return out
                .push(Piece { slope: rest[rest.len() - 1].slope, ..Piece::flat(from, later) });
        }
        let value = rates[last].paid_by(end) - rates[first].paid_by(start) + later;
        if from < start {
            out.push(Piece::flat(from, value));
        }
        let slope = rates[last].price - rates[first].price + rest[next].slope;
        if out.last().is_none_or(|it| it.slope != slope || it.at(start) != value) {
            out.push(Piece { slope, ..Piece::flat(start, value) });
        }
        if first + 1 == rates.len() && next + 1 == rest.len() {
            return;
        }
        let length = (rates[first].to - start).min(rates[last].to - end + 1);
        from = start + length.min(end_of(rest, next) - end - wait);
        first += usize::from(from == rates[first].to);
    }
}

/// For each time from 0 on, the least that `starting` has then or later. Its last piece must rise.
pub(super) fn with_waiting(starting: &[Piece], mode: usize, out: &mut Vec<Piece>) {
    out.clear();
    // From the right: `least` is the best start so far, and `out` has the times from `done` on.
    let last = starting[starting.len() - 1];
    out.push(Piece { start: last.from, mode, ..last });
    let (mut least, mut done) = (Piece { slope: 0, ..out[0] }, last.from);
    for pair in starting.windows(2).rev() {
        let (piece, mut until) = (pair[0], pair[1].from - 1);
        let start = if piece.slope > 0 { piece.from } else { until };
        if piece.at(start) >= least.value {
            continue;
        }
        if piece.at(until) > least.value {
            until = piece.from + (least.value - piece.value) / piece.slope;
        }
        if until + 1 < done {
            out.push(Piece { from: until + 1, ..least });
        }
        (least.value, least.start, done) = (piece.at(start), start, until + 1);
        if start < until {
            out.push(Piece { start, mode, ..piece });
            done = start;
        }
    }
    if done > 0 {
        out.push(Piece { from: 0, ..least });
    }
    out.reverse();
}

/// The lower of two functions that begin at 0 and end with the same slope.
pub(super) fn lower(functions: [&[Piece]; 2], out: &mut Vec<Piece>) {
    out.clear();
    let (mut from, mut at, mut taken) = (0, [0, 0], None);
    while from < Time::MAX {
        let pieces = [0, 1].map(|side| &functions[side][at[side]]);
        let ends = [0, 1].map(|side| end_of(functions[side], at[side]));
        let lead = pieces[1].at(from) - pieces[0].at(from);
        let (side, mut to) = (usize::from(lead < 0), ends[0].min(ends[1]));
        if taken.replace((side, at[side])) != Some((side, at[side])) {
            out.push(pieces[side].since(from));
        }
        let closing = pieces[side].slope - pieces[1 - side].slope;
        if closing > 0 && lead.abs() < closing * (to - from - 1) {
            to = from + lead.abs() / closing + 1;
        }
        from = to;
        at = [0, 1].map(|side| at[side] + usize::from(ends[side] == to));
    }
}
