//! The constraints, under the paper's numbers. `docs/model.md` has them as formulas.

use rpfs_core::{Instance, Time};

use crate::Program;
use crate::goal::Goal;
use crate::terms::Sense::{AtLeast, Equal};
use crate::terms::{Factor, Label, Row, Sense, Variable};

const PLUS: Factor = Factor::Count(1);
const MINUS: Factor = Factor::Count(-1);

/// An operation, as (machine, level, position).
type Slot = (usize, usize, usize);

/// What lies between the end of one operation and the start of another.
#[derive(Clone, Copy)]
enum Link {
    /// They are the same job's, so it has to be carried.
    Job,
    /// They are on the same machine, so it has to be set up.
    Machine,
    /// Neither.
    Bare,
}

fn start((machine, level, position): Slot) -> Variable {
    Variable::Start { machine, level, position }
}

/// Hands the rows to `sink` one at a time, so that no model is held in memory just to be written.
pub(crate) struct Statement<'a, F> {
    program: &'a Program<'a>,
    instance: &'a Instance,
    /// The paper's n, m and L.
    size: (usize, usize, usize),
    terms: Vec<(Factor, Variable)>,
    sink: F,
}

impl<'a, E, F: FnMut(Row) -> Result<(), E>> Statement<'a, F> {
    pub(crate) fn state(program: &'a Program<'a>, sink: F) -> Result<(), E> {
        let instance = program.instance();
        let size = (instance.jobs(), instance.machines(), instance.levels());
        let mut it = Self { program, instance, size, terms: Vec::new(), sink };
        it.jobs_and_positions_match()?;
        it.first_machine_begins_at_once()?;
        it.first_machine_keeps_the_order()?;
        it.reentry_follows_previous_level()?;
        it.machines_keep_the_order()?;
        it.jobs_visit_machines_in_turn()?;
        it.levels_follow_across_machines()?;
        it.jobs_complete_on_the_last_machine()?;
        program.goals().iter().try_for_each(|goal| it.tardiness_follows_completion(goal))?;
        it.jobs_wait_for_release()?;
        it.setups_follow_the_order()?;
        program.goals().iter().try_for_each(|goal| {
            it.tardiness_belongs_to_a_job(goal)?;
            it.only_late_jobs_have_tardiness(goal)
        })
    }

    /// (2) and (3).
    fn jobs_and_positions_match(&mut self) -> Result<(), E> {
        let (n, ..) = self.size;
        for job in 0..n {
            self.terms.extend((0..n).map(|position| (PLUS, Variable::Takes { job, position })));
            self.emit(Label("c02", &[('i', job)]), Equal, PLUS)?;
        }
        for position in 0..n {
            self.terms.extend((0..n).map(|job| (PLUS, Variable::Takes { job, position })));
            self.emit(Label("c03", &[('j', position)]), Equal, PLUS)?;
        }
        Ok(())
    }

    /// (4) and (5). The machine may have to wait for a release.
    fn first_machine_begins_at_once(&mut self) -> Result<(), E> {
        let sense = if self.instance.has_releases() { AtLeast } else { Equal };
        self.terms.push((PLUS, start((0, 0, 0))));
        self.emit(Label("c04", &[]), sense, Factor::Time(0))?;
        for j in 0..self.size.0 - 1 {
            self.after(Label("c05", &[('j', j)]), (0, 0, j + 1), sense, (0, 0, j), Link::Machine)?;
        }
        Ok(())
    }

    /// (6) and (7).
    fn first_machine_keeps_the_order(&mut self) -> Result<(), E> {
        let (n, _, levels) = self.size;
        for (l, j) in pairs(1..levels, 0..n - 1) {
            let label = Label("c06", &[('l', l), ('j', j)]);
            self.after(label, (0, l, j + 1), AtLeast, (0, l, j), Link::Machine)?;
        }
        for l in 0..levels - 1 {
            let label = Label("c07", &[('l', l)]);
            self.after(label, (0, l + 1, 0), AtLeast, (0, l, n - 1), Link::Machine)?;
        }
        Ok(())
    }

    /// (8).
    fn reentry_follows_previous_level(&mut self) -> Result<(), E> {
        let (n, m, levels) = self.size;
        for (l, j) in pairs(0..levels - 1, 0..n) {
            let label = Label("c08", &[('l', l), ('j', j)]);
            self.after(label, (0, l + 1, j), AtLeast, (m - 1, l, j), Link::Job)?;
        }
        Ok(())
    }

    /// (9) and (10).
    fn machines_keep_the_order(&mut self) -> Result<(), E> {
        let (n, m, levels) = self.size;
        for ((k, l), j) in pairs(pairs(0..m, 0..levels), 0..n - 1) {
            let label = Label("c09", &[('k', k), ('l', l), ('j', j)]);
            self.after(label, (k, l, j + 1), AtLeast, (k, l, j), Link::Machine)?;
        }
        for (k, l) in pairs(1..m, 0..levels - 1) {
            let label = Label("c10", &[('k', k), ('l', l)]);
            self.after(label, (k, l + 1, 0), AtLeast, (k, l, n - 1), Link::Machine)?;
        }
        Ok(())
    }

    /// (11) and (12). The first job never waits, as no setup comes before it.
    fn jobs_visit_machines_in_turn(&mut self) -> Result<(), E> {
        let (n, m, levels) = self.size;
        for k in 0..m - 1 {
            self.after(Label("c11", &[('k', k)]), (k + 1, 0, 0), Equal, (k, 0, 0), Link::Job)?;
        }
        for ((k, l), j) in pairs(pairs(0..m - 1, 0..levels), 0..n) {
            let label = Label("c12", &[('k', k), ('l', l), ('j', j)]);
            self.after(label, (k + 1, l, j), AtLeast, (k, l, j), Link::Job)?;
        }
        Ok(())
    }

    /// (13).
    fn levels_follow_across_machines(&mut self) -> Result<(), E> {
        let (n, m, levels) = self.size;
        for (k, l) in pairs(0..m - 1, 0..levels - 1) {
            let label = Label("c13", &[('k', k), ('l', l)]);
            self.after(label, (k + 1, l + 1, 0), AtLeast, (k, l, n - 1), Link::Bare)?;
        }
        Ok(())
    }

    /// (14).
    fn jobs_complete_on_the_last_machine(&mut self) -> Result<(), E> {
        let (n, m, levels) = self.size;
        for position in 0..n {
            self.terms.push((PLUS, Variable::Completion { position }));
            self.subtract_end((m - 1, levels - 1, position));
            self.emit(Label("c14", &[('j', position)]), Equal, Factor::Time(0))?;
        }
        Ok(())
    }

    /// (15) and (16). The bounds of (17) are the variables' own.
    fn tardiness_follows_completion(&mut self, goal: &Goal) -> Result<(), E> {
        let (n, rank) = (self.size.0, goal.rank);
        for position in 0..n {
            self.terms.push((PLUS, Variable::Tardiness { rank, position }));
            self.terms.push((MINUS, Variable::Completion { position }));
            self.add_by_job(position, |job| goal.criterion.due[job]);
            let label = Label(rank.pick(["c15", "then_c15"]), &[('j', position)]);
            self.emit(label, AtLeast, Factor::Time(0))?;
        }
        for position in (0..n).filter(|_| goal.is_largest()) {
            self.terms.push((PLUS, Variable::Tmax { rank }));
            self.terms.push((MINUS, Variable::Tardiness { rank, position }));
            let label = Label(rank.pick(["c16", "then_c16"]), &[('j', position)]);
            self.emit(label, AtLeast, Factor::Time(0))?;
        }
        Ok(())
    }

    fn jobs_wait_for_release(&mut self) -> Result<(), E> {
        let (instance, origin) = (self.instance, self.program.times().origin);
        for position in 0..if instance.has_releases() { self.size.0 } else { 0 } {
            self.terms.push((PLUS, start((0, 0, position))));
            self.add_by_job(position, |job| origin - instance.release(job));
            self.emit(Label("release", &[('j', position)]), AtLeast, Factor::Time(0))?;
        }
        Ok(())
    }

    /// y is a flow from each position's job to the next one's, so whole x make it whole too.
    fn setups_follow_the_order(&mut self) -> Result<(), E> {
        let (n, m, _) = self.size;
        let program = self.program;
        for position in 0..program.setup_positions() {
            for job in 0..n {
                let others = || program.neighbours(job);
                self.terms.extend(
                    others().map(|to| (PLUS, Variable::Follows { from: job, to, position })),
                );
                self.terms.push((MINUS, Variable::Takes { job, position }));
                self.emit(
                    Label("leaves", &[('i', job), ('j', position)]),
                    Equal,
                    Factor::Count(0),
                )?;
                self.terms.extend(
                    others().map(|from| (PLUS, Variable::Follows { from, to: job, position })),
                );
                self.terms.push((MINUS, Variable::Takes { job, position: (position + 1) % n }));
                self.emit(
                    Label("enters", &[('i', job), ('j', position)]),
                    Equal,
                    Factor::Count(0),
                )?;
            }
            for machine in 0..m {
                self.terms.push((PLUS, Variable::Setup { machine, position }));
                for from in 0..n {
                    self.terms.extend(program.neighbours(from).map(|to| {
                        let setup = program.times().setup(program.instance(), machine, from, to);
                        (Factor::Time(-setup), Variable::Follows { from, to, position })
                    }));
                }
                self.emit(
                    Label("setup", &[('k', machine), ('j', position)]),
                    Equal,
                    Factor::Time(0),
                )?;
            }
        }
        Ok(())
    }

    /// Weights belong to jobs, so each T(j) is handed to the job that takes position j.
    fn tardiness_belongs_to_a_job(&mut self, goal: &Goal) -> Result<(), E> {
        let n = if goal.is_weighted { self.size.0 } else { 0 };
        for position in 0..n {
            self.terms.extend((0..n).map(|job| (PLUS, Variable::JobTardiness { job, position })));
            self.terms.push((MINUS, Variable::Tardiness { rank: goal.rank, position }));
            self.emit(Label("split", &[('j', position)]), Equal, Factor::Time(0))?;
            for job in 0..n {
                let most = self.program.times().horizon - goal.criterion.due[job];
                self.terms.push((Factor::Time(most), Variable::Takes { job, position }));
                self.terms.push((MINUS, Variable::JobTardiness { job, position }));
                self.emit(Label("owns", &[('i', job), ('j', position)]), AtLeast, Factor::Time(0))?;
            }
        }
        Ok(())
    }

    fn only_late_jobs_have_tardiness(&mut self, goal: &Goal) -> Result<(), E> {
        let horizon = self.program.times().horizon;
        let most = goal.criterion.due.iter().map(|due| horizon - due).fold(0, Time::max);
        for position in (0..self.size.0).filter(|_| goal.is_count()) {
            self.terms.push((Factor::Time(most), Variable::Late { position }));
            self.terms.push((MINUS, Variable::Tardiness { rank: goal.rank, position }));
            self.emit(Label("counts", &[('j', position)]), AtLeast, Factor::Time(0))?;
        }
        Ok(())
    }

    /// h(`later`) >= or = e(`earlier`), plus whatever lies between them.
    fn after(
        &mut self,
        label: Label,
        later: Slot,
        sense: Sense,
        earlier: Slot,
        link: Link,
    ) -> Result<(), E> {
        let (machine, _, position) = earlier;
        self.terms.push((PLUS, start(later)));
        self.subtract_end(earlier);
        if matches!(link, Link::Machine) && self.instance.has_setups() {
            self.terms.push((MINUS, Variable::Setup { machine, position }));
        }
        let transport =
            if matches!(link, Link::Job) { self.instance.transport(machine) } else { 0 };
        self.emit(label, sense, Factor::Time(transport))
    }

    /// Subtracts e(k,l,j) = h(k,l,j) + the sum over i of x(i,j) p(i,l,k).
    fn subtract_end(&mut self, slot @ (machine, level, position): Slot) {
        let instance = self.instance;
        self.terms.push((MINUS, start(slot)));
        self.add_by_job(position, |job| -instance.times(job, level)[machine]);
    }

    /// Adds `time` of whichever job takes `position`.
    fn add_by_job(&mut self, position: usize, time: impl Fn(usize) -> Time) {
        let term = |job| (Factor::Time(time(job)), Variable::Takes { job, position });
        self.terms.extend((0..self.size.0).map(term));
    }

    fn emit(&mut self, label: Label, sense: Sense, right: Factor) -> Result<(), E> {
        self.terms.retain(|(factor, _)| !factor.is_zero());
        (self.sink)(Row { label, terms: &self.terms, sense, right })?;
        self.terms.clear();
        Ok(())
    }
}

/// Every item of `outer` with every index of `inner`.
pub(crate) fn pairs<A: Copy>(
    outer: impl Iterator<Item = A>,
    inner: std::ops::Range<usize>,
) -> impl Iterator<Item = (A, usize)> {
    outer.flat_map(move |a| inner.clone().map(move |b| (a, b)))
}
