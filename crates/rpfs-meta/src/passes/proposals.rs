//! Random changes to an order of passes.

use rand::Rng;
use rpfs_core::{Edits, JobId, Pass, Random};

use super::GROUP;
use super::line::Line;

/// The positions from which one step picks its passes.
const WIDTH: usize = 8;
/// The positions on each side of its target at which a job that moves far is tried.
const SPREAD: usize = 6;
/// The bits of the longest distance in a step.
const FARTHEST: usize = 10;

/// How many earlier and later passes of its job go along with a pass.
type Company = (usize, usize);
const ALONE: Company = (0, 0);
const ALL: Company = (usize::MAX, usize::MAX);
const GROUPS: [Company; 3] = [ALL, (0, usize::MAX), (usize::MAX, 0)];

#[derive(Clone, Debug, Default)]
pub(super) struct Proposals {
    /// The position around which passes are picked. It sweeps along the order, so that the
    /// evaluator can start each step near where it started the one before.
    focus: usize,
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
    /// Writes the edit that changes nothing, and then edits that move one job about the same way.
    pub(super) fn far_away(
        &mut self,
        line: &Line,
        random: &mut Random,
        edits: &mut Edits,
    ) -> JobId {
        let (passes, mut draw) = (line.passes(), Draw(random.next_u64()));
        self.focus = (self.focus + 1) % passes.len();
        let pass = passes[self.focus];
        let reach = (passes.len() >> draw.below(3)).max(1);
        let middle = other_position(self.focus, reach, passes.len(), &mut draw);
        begin(edits);
        for to in middle.saturating_sub(SPREAD)..(middle + SPREAD + 1).min(passes.len()) {
            if to != self.focus {
                shift(line, pass, ALL, to as isize - self.focus as isize, edits);
            }
        }
        pass.job
    }

    /// Writes the edit that changes nothing, and then edits of passes near the focus. They are of
    /// one kind, which lets the processor foresee its branches.
    pub(super) fn nearby(&mut self, line: &Line, random: &mut Random, edits: &mut Edits) {
        let (passes, mut draw) = (line.passes(), Draw(random.next_u64()));
        self.focus = (self.focus + 1 + draw.below(3)) % passes.len();
        let exchanges = draw.below(5) < 2;
        let is_alone = draw.below(if exchanges { 2 } else { 3 }) > 0;
        let company = if is_alone { ALONE } else { GROUPS[draw.below(GROUPS.len())] };
        let width = WIDTH.min(passes.len());
        let first = self.focus.saturating_sub(width / 2).min(passes.len() - width);
        let bits = FARTHEST.min(passes.len().ilog2() as usize + 1);
        begin(edits);
        for tries in 0.. {
            if edits.len() == GROUP {
                break;
            }
            let mut draw = Draw(random.next_u64());
            let from = first + draw.below(width);
            // Short distances are as likely as long ones, by their order of magnitude.
            let reach = 2 << draw.below(bits);
            let to = other_position(from, reach, passes.len(), &mut draw);
            // An exchange may be impossible anywhere near, and a shift never is.
            if exchanges && tries < 3 * GROUP {
                exchange(line, passes[from], passes[to], company, edits);
            } else {
                shift(line, passes[from], company, to as isize - from as isize, edits);
            }
        }
    }
}

fn begin(edits: &mut Edits) {
    edits.clear();
    edits.close();
}

/// Any of `count` positions within `reach` of `from`, but that one.
#[inline]
fn other_position(from: usize, reach: usize, count: usize, draw: &mut Draw) -> usize {
    let (low, high) = (from.saturating_sub(reach), (from + reach).min(count - 1));
    let to = low + draw.below(high - low);
    to + usize::from(to >= from)
}

/// Writes the edit that changes nothing, and then those that put a pass at the nearest positions
/// between its job's others.
pub(super) fn around(line: &Line, pass: Pass, edits: &mut Edits) {
    let (room, at) = (line.room(pass), line.at(pass.job, pass.level.into()));
    let first =
        at.min(room.end().saturating_sub(GROUP / 2)).saturating_sub(GROUP / 2).max(*room.start());
    begin(edits);
    for before in (first..=*room.end()).filter(|&it| it != at && it != at + 1).take(GROUP - 1) {
        edits.put(pass, before);
        edits.close();
    }
}

/// Moves a pass, and with it up to `back` earlier and `on` later ones of its job, by one distance.
/// The job's other passes give way where they must.
#[inline]
fn shift(line: &Line, pass: Pass, (back, on): Company, distance: isize, edits: &mut Edits) {
    let (job, level, levels) = (pass.job, usize::from(pass.level), line.levels(pass.job));
    let lowest = level - back.min(level - levels.start);
    let highest = level + on.min(levels.end - 1 - level);
    let distance = distance + isize::from(distance > 0);
    let target =
        |level| line.at(job, level).saturating_add_signed(distance).min(line.passes().len());
    let (first, last) = (target(lowest), target(highest));
    let mut put = |level, before| edits.put(Pass::new(job.into(), level), before);
    let pushed = (levels.start..lowest).rev().take_while(|&it| line.at(job, it) >= first).count();
    (lowest - pushed..lowest).for_each(|level| put(level, first));
    (lowest..highest + 1).for_each(|level| put(level, target(level)));
    (highest + 1..levels.end)
        .take_while(|&it| line.at(job, it) < last)
        .for_each(|it| put(it, last));
    edits.close();
}

/// Lets two passes change places, and with them up to `back` earlier and `on` later ones of their
/// jobs. It adds nothing if that would upset a job's order of levels.
#[inline]
fn exchange(line: &Line, one: Pass, other: Pass, (back, on): Company, edits: &mut Edits) {
    let (of_one, of_other) = (line.levels(one.job), line.levels(other.job));
    let (a, b) = (usize::from(one.level), usize::from(other.level));
    let back = back.min(a - of_one.start).min(b - of_other.start);
    let on = on.min(of_one.end - 1 - a).min(of_other.end - 1 - b);
    let sides =
        [(one.job, a - back, other.job, b - back), (other.job, b - back, one.job, a - back)];
    let mut fits = one.job != other.job;
    for (job, lowest, its_job, its_lowest) in sides {
        fits &= *line.room(Pass::new(job.into(), lowest)).start() <= line.at(its_job, its_lowest);
        let room = line.room(Pass::new(job.into(), lowest + back + on));
        fits &= line.at(its_job, its_lowest + back + on) <= *room.end();
    }
    if fits {
        for (job, lowest, its_job, its_lowest) in sides {
            for step in 0..back + on + 1 {
                edits
                    .put(Pass::new(job.into(), lowest + step), line.at(its_job, its_lowest + step));
            }
        }
        edits.close();
    }
}
