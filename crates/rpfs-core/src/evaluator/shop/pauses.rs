//! Closed hours and breakdowns, written out for lanes.
//!
//! Where all machines share their shifts, the lanes count open time only: a clock without gaps, on
//! which just the breakdowns remain. Completions are then mapped back to the real one.

use crate::evaluator::lanes::{Lanes, Word};
use crate::instance::clock::Clock;
use crate::{Instance, Time};

/// The pauses written out for all clocks together. Later dates are left to the placing rule.
const MOST: usize = 1 << 14;

/// A closing of the whole shop.
#[derive(Clone, Copy, Debug)]
struct Closing<W> {
    /// The open time before it.
    at: W,
    length: W,
    /// The length of all closings before it.
    earlier: W,
}

pub(super) struct Pauses<V: Lanes> {
    /// The shifts that the lanes' time leaves out. This may always work.
    shifts: Clock,
    /// Those shifts' closings, ending in one that never comes. Empty if there are none.
    closings: Vec<Closing<V::Word>>,
    /// The other pauses in the lanes' time, clock after clock, each ending in one that never comes.
    pub(super) intervals: Vec<(V::Word, V::Word)>,
    /// By clock: where its intervals begin.
    pub(super) firsts: Vec<u32>,
    /// Real times below this are exact. Those that reach it stay at or above it.
    pub(super) limit: Time,
}

impl<V: Lanes> Pauses<V> {
    /// Times from `limit` on are not provided for.
    pub(super) fn new(instance: &Instance, mut limit: Time) -> Self {
        let word = |time: Time| Word::new(time.min(V::Word::MAX.get() as Time));
        let shifts = shared_shifts(instance).unwrap_or_default();
        let (mut closings, mut earlier) = (Vec::new(), 0);
        for (from, to) in shifts.pauses() {
            if from >= limit || closings.len() == MOST {
                limit = limit.min(from);
                closings.push(Closing { at: Word::MAX, length: word(0), earlier: word(earlier) });
                break;
            }
            closings.push(Closing {
                at: word(from - earlier),
                length: word(to - from),
                earlier: word(earlier),
            });
            earlier += to - from;
        }

        let each = (MOST / instance.clocks.all.len()).max(16);
        let (mut intervals, mut firsts) = (Vec::new(), Vec::new());
        for clock in &instance.clocks.all {
            let clock = if shifts.always_works() { clock.clone() } else { clock.within_shifts() };
            firsts.push(intervals.len() as u32);
            let mut own = clock.pauses().take_while(move |&(from, _)| from < limit);
            intervals.extend(own.by_ref().take(each).map(|(from, to)| (word(from), word(to))));
            limit = own.next().map_or(limit, |(from, _)| from);
            intervals.push((Word::MAX, Word::MAX));
        }
        Self { shifts, closings, intervals, firsts, limit }
    }

    /// Whether work can run into any of the intervals.
    pub(super) fn interrupt_work(&self) -> bool {
        self.intervals.len() > self.firsts.len()
    }

    /// A real time on the lanes' clock.
    pub(super) fn in_lanes(&self, time: Time) -> Time {
        self.shifts.worked(time)
    }

    /// Turns ends on the lanes' clock into real times. `hints` has one for each, and any will do.
    #[inline(always)]
    pub(super) fn to_real_time(&self, isa: V::Isa, ends: &mut [V], hints: &mut [u32]) {
        let (closings, one) = (&self.closings[..], V::splat(isa, Word::new(1)));
        if closings.is_empty() {
            return;
        }
        for (end, hint) in ends.iter_mut().zip(hints) {
            let mut next = *hint as usize;
            while next > 0 && end.any_less(V::splat(isa, closings[next - 1].at).add(one)) {
                next -= 1;
            }
            *hint = next as u32;
            let mut real = end.saturating_add(V::splat(isa, closings[next].earlier));
            loop {
                let (at, length) =
                    (V::splat(isa, closings[next].at), V::splat(isa, closings[next].length));
                if !at.any_less(*end) {
                    break;
                }
                real = at.if_less(*end, real.saturating_add(length), real);
                next += 1;
                *hint += u32::from(!end.any_less(at.add(one)));
            }
            *end = real;
        }
    }
}

/// The shifts of all machines, unless something passes in closed hours: transport does, and so
/// may an operation of time 0.
fn shared_shifts(instance: &Instance) -> Option<Clock> {
    let shifts = instance.machine_clock(0).shifts();
    let are_shared =
        (1..instance.machines()).all(|it| instance.machine_clock(it).shifts() == shifts);
    let take_time =
        || instance.times.iter().filter(|&&time| time > 0).count() == instance.operations();
    (are_shared && !instance.has_transport() && take_time()).then_some(shifts)
}
