//! Making the runs that a folder lacks.

use std::cmp::Reverse;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rpfs::{Control, Instance, Objective, Solution, Stop};
use rpfs_core::lock;

use crate::command::Call;
use crate::cores::{self, Seat};
use crate::error::{Result, StudyError};
use crate::own::{Functions, Question};
use crate::plan::Task;
use crate::record::{End, Exact, Host, Log, Record, Solved};
use crate::{Folder, Results, Shard};

/// The runs of one shard that have no result yet.
pub struct Runner<'a> {
    folder: &'a Folder,
    /// The dearest first, so that no core is left with a long one at the end.
    tasks: Vec<Task>,
    /// By instance: those that the tasks need.
    instances: Vec<Option<Instance>>,
    cores: Vec<usize>,
    /// Where commands run. Empty if there are none.
    home: PathBuf,
    functions: Option<&'a Functions<'a>>,
}

impl<'a> Runner<'a> {
    /// Finds what is missing. Without `functions`, that must be no run of a function.
    pub fn new(
        folder: &'a Folder,
        shard: Shard,
        functions: Option<&'a Functions<'a>>,
    ) -> Result<Self> {
        let (study, results) = (folder.study(), Results::collect(folder)?);
        let shard_of = study.divide(&results.tasks, shard.count);
        let own = results.missing().filter(|&index| shard_of[index] == shard.index);
        let mut tasks: Vec<_> = own.map(|index| results.tasks[index]).collect();
        let of_a_function = tasks.iter().find(|&&task| study.variant(task).function.is_some());
        if let (Some(&task), None) = (of_a_function, functions) {
            let label = study.label(task);
            let cause = format!("{label} is a function; carry on from the program that has it");
            return Err(StudyError::in_path(folder.path(), cause));
        }
        tasks.sort_by_cached_key(|&task| Reverse(study.cost(task)));
        let mut instances = vec![None; study.instances.len()];
        for task in &tasks {
            if instances[task.instance].is_none() {
                instances[task.instance] = Some(folder.instance(task.instance)?);
            }
        }
        let home = study.commands().next().map(|_| folder.home()).transpose()?.unwrap_or_default();
        Ok(Self { folder, tasks, instances, cores: cores::physical(), home, functions })
    }

    /// The number of runs to make.
    pub fn pending(&self) -> usize {
        self.tasks.len()
    }

    /// The runs to make at once: as `wanted`, but no more timed runs than there are cores.
    pub fn jobs(&self, wanted: Option<usize>) -> usize {
        let is_timed =
            self.tasks.iter().any(|&task| self.folder.study().limits(task).seconds.is_some());
        let most = if is_timed { self.cores.len().clamp(1, cores::threads()) } else { usize::MAX };
        wanted.unwrap_or_else(cores::threads).clamp(1, most)
    }

    /// Makes the runs, each on one thread. Each is stored at once, and then `finished` is called.
    ///
    /// A run that `control` interrupts is not stored, and is made again next time.
    pub fn run(
        &self,
        wanted_jobs: Option<usize>,
        control: &Control,
        finished: impl Fn() + Sync,
    ) -> Result<()> {
        if self.tasks.is_empty() {
            return Ok(());
        }
        let log = Mutex::new(Log::create(&self.folder.records(), Host::here())?);
        let next = AtomicUsize::new(0);
        let first_error = Mutex::new(None);
        let work = || {
            while let Some(&task) = self.tasks.get(next.fetch_add(1, Relaxed)) {
                let Some(record) = self.make(task, control) else { return };
                let mut log = lock(&log);
                if let Err(error) = log.append(record) {
                    // Results that cannot be stored are not worth making.
                    lock(&first_error).get_or_insert(error);
                    return control.interrupt();
                }
                finished();
            }
        };
        std::thread::scope(|scope| {
            for _ in 1..self.jobs(wanted_jobs).min(self.tasks.len()) {
                // A thread that the system refuses leaves its runs to the others.
                let _ = std::thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
        let closed = log.into_inner().map_or(Ok(()), Log::close);
        lock(&first_error).take().map_or(closed, Err)
    }

    /// `None` if it was interrupted.
    fn make(&self, task: Task, control: &Control) -> Option<Record> {
        let study = self.folder.study();
        let instance =
            self.instances[task.instance].as_ref().filter(|_| !control.is_interrupted())?;
        let _seat = if study.limits(task).seconds.is_some() {
            Some(Seat::take(&self.cores, control)?)
        } else {
            None
        };
        let attempt = catch_unwind(AssertUnwindSafe(|| self.solve(task, instance, control)));
        rpfs_model::wait_for_highs(control);
        let end = match attempt.unwrap_or_else(|_| Err("the method panicked".into())) {
            Ok(solved) => End::Solved(solved?),
            Err(cause) => End::Failed(cause),
        };
        Some(Record::of(study, task, end))
    }

    /// `Ok(None)` if it was interrupted.
    fn solve(
        &self,
        task: Task,
        instance: &Instance,
        control: &Control,
    ) -> Result<Option<Solved>, String> {
        let study = self.folder.study();
        let (variant, limits, seed) =
            (study.variant(task), study.limits(task), study.seed_of(task));
        let objective = study.objective.as_deref().map(str::parse::<Objective>).transpose();
        let objective =
            objective.map_err(|error| error.to_string())?.unwrap_or(instance.default_objective());
        let (label, seconds, evaluations) = (study.label(task), limits.seconds, limits.evaluations);
        let question = Question { label, instance, objective, seed, seconds, evaluations };
        let takes_chance = variant.method.parse().is_ok_and(rpfs::Method::takes_chance);
        let judged = |run: Option<Solved>| match (&study.chance, run) {
            (Some(chance), Some(run)) => {
                let run = chance.judge((instance, objective), run, takes_chance);
                run.map(Some).map_err(|error| error.to_string())
            }
            (_, run) => Ok(run),
        };
        if let (Some(_), Some(functions)) = (&variant.function, self.functions) {
            return judged(question.ask(functions)?);
        } else if !variant.command.is_empty() {
            return judged(
                Call { words: &variant.command, folder: &self.home, question }.make(control)?,
            );
        }
        let mut options = limits.apply(variant.options()?).objective(objective).seed(seed);
        if let Some(chance) = study.chance.as_ref().filter(|_| takes_chance) {
            options = chance.apply(options).map_err(|error| error.to_string())?;
        }
        let options = options.threads(1).control(control);
        let solution = match study.overtake {
            true => rpfs::solve_overtaking(instance, &options).map(|(_, solution)| solution),
            false => rpfs::solve(instance, &options),
        };
        let solution = solution.map_err(|error| error.to_string())?;
        judged((solution.stop != Stop::Interrupted).then(|| solved(instance, &solution)))
    }
}

fn solved(instance: &Instance, solution: &Solution) -> Solved {
    Solved {
        value: Exact(solution.value),
        bound: Exact(solution.bound),
        stop: solution.stop.to_string(),
        evaluations: solution.evaluations,
        seconds: solution.elapsed.as_secs_f64(),
        order: solution.order.names(instance).into_iter().map(String::from).collect(),
        trace: solution
            .trace
            .iter()
            .map(|it| (it.evaluations, it.elapsed.as_secs_f64(), it.value.to_f64()))
            .collect(),
        means: solution.means.clone(),
    }
}
