//! Random changes to an order of passes.

use rand::Rng;
use rpfs_core::{Edits, JobId, Pass, Random};

use super::knob;
use super::line::Line;

#[derive(Clone, Debug)]
pub(super) struct Proposals {
    /// The bits of the longest distance.
    far: u32,
    pub(super) odds: [u32; 4],
}

/// Small random numbers, cut from one large one.
struct Draw(u64);

impl Draw {
    #[inline]
    fn below(&mut self, count: usize) -> usize {
        let product = u128::from(self.0) * count as u128;
        self.0 = product as u64;
        (product >> 64) as usize
    }
}

impl Proposals {
    pub(super) fn new(passes: usize) -> Self {
        let odds = [knob("P1", 40.0), knob("P2", 20.0), knob("P3", 20.0), knob("P4", 20.0)];
        let mut sum = 0;
        let odds = odds.map(|it| {
            sum += it as u32;
            sum
        });
        Self { far: (passes.ilog2() + 1).min(knob("FAR", 10.0) as u32), odds }
    }

    /// Adds one edit of a pass at or soon after `focus`.
    #[inline]
    pub(super) fn add(
        &self,
        line: &Line,
        focus: usize,
        width: usize,
        kind: u32,
        random: &mut Random,
        edits: &mut Edits,
    ) {
        let count = line.passes().len();
        for tries in 0.. {
            let kind = if tries < 8 { kind } else { 0 };
            let mut draw = Draw(random.next_u64());
            let from = (focus + draw.below(width)) % count;
            // Short distances are as likely as long ones, by their order of magnitude.
            let reach = 2 << draw.below(self.far as usize);
            let distance = 1 + draw.below(reach);
            let to = if draw.below(2) == 0 { from.wrapping_sub(distance) } else { from + distance };
            let (pass, Some(&other)) = (line.passes()[from], line.passes().get(to)) else {
                continue;
            };
            let (levels, level) = (line.levels(pass.job), usize::from(pass.level));
            let done = if kind < self.odds[0] {
                shift(line, pass.job, level..level + 1, to as isize - from as isize, edits)
            } else if kind < self.odds[1] {
                let part = match draw.below(3) {
                    0 => levels,
                    1 => level..levels.end,
                    _ => levels.start..level + 1,
                };
                shift(line, pass.job, part, to as isize - from as isize, edits)
            } else if kind < self.odds[2] {
                exchange(line, pass, other, 0, 0, edits)
            } else {
                let (back, on) =
                    [(usize::MAX, usize::MAX), (0, usize::MAX), (usize::MAX, 0)][draw.below(3)];
                exchange(line, pass, other, back, on, edits)
            };
            if done {
                return edits.close();
            }
        }
    }
}

/// Moves some levels of a job by the same distance. Its other passes give way where they must.
#[inline]
fn shift(
    line: &Line,
    job: JobId,
    part: std::ops::Range<usize>,
    distance: isize,
    edits: &mut Edits,
) -> bool {
    let count = line.passes().len();
    let levels = line.levels(job);
    let target = |level| {
        line.at(job, level).saturating_add_signed(distance + isize::from(distance > 0)).min(count)
    };
    let (first, last) = (target(part.start), target(part.end - 1));
    for level in levels.start..part.start {
        if line.at(job, level) >= first {
            edits.put(Pass::new(job.into(), level), first);
        }
    }
    part.clone().for_each(|level| edits.put(Pass::new(job.into(), level), target(level)));
    for level in (part.end..levels.end).take_while(|&level| line.at(job, level) < last) {
        edits.put(Pass::new(job.into(), level), last);
    }
    true
}

/// Lets two passes change places, and with them up to `back` earlier and `on` later ones of their
/// jobs. It adds nothing if that would upset a job's order of levels.
#[inline]
fn exchange(
    line: &Line,
    one: Pass,
    other: Pass,
    back: usize,
    on: usize,
    edits: &mut Edits,
) -> bool {
    let sides = [one, other].map(|pass| (pass.job, usize::from(pass.level), line.levels(pass.job)));
    let back = sides.iter().fold(back, |most, (_, level, levels)| most.min(level - levels.start));
    let on = sides.iter().fold(on, |most, (_, level, levels)| most.min(levels.end - 1 - level));
    let fits = |own: usize| {
        let ((job, level, _), (its_job, its_level, _)) = (&sides[own], &sides[1 - own]);
        let pass = |level| Pass::new((*job).into(), level);
        *line.room(pass(level - back)).start() <= line.at(*its_job, its_level - back)
            && line.at(*its_job, its_level + on) <= *line.room(pass(level + on)).end()
    };
    if one.job == other.job || !fits(0) || !fits(1) {
        return false;
    }
    for own in 0..2 {
        let ((job, level, _), (its_job, its_level, _)) = (&sides[own], &sides[1 - own]);
        for step in 0..=back + on {
            edits.put(
                Pass::new((*job).into(), level - back + step),
                line.at(*its_job, its_level - back + step),
            );
        }
    }
    true
}
