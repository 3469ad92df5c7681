//! The keys that leave something to chance, and the value of a run under them.

use rpfs::{Decimal, Instance, Objective, Options, Order, Plan, Schedule, Stop};
use rpfs_core::derive_seed;
use serde::{Deserialize, Serialize};

use super::file::File;
use super::source::Source;
use crate::error::Result;
use crate::record::{Exact, Solved};

/// As the study file spells them.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Chance {
    vary: Option<String>,
    breakdowns: Vec<String>,
    samples: Option<usize>,
    /// Of the futures that judge the runs.
    seed: u64,
}

impl Chance {
    /// `None` if nothing is left to chance. `refused` is a key of the study that needs fixed times.
    pub(super) fn read(
        source: &Source,
        file: &File,
        instances: &[Instance],
        refused: Option<&str>,
    ) -> Result<Option<Self>> {
        file.vary.as_ref().map(|it| source.parse::<rpfs::Variation>(it)).transpose()?;
        source.parse_list::<rpfs::Breakdowns>(&file.breakdowns)?;
        let samples = file.samples.as_ref();
        let key = file.breakdowns.as_ref().map(|it| it.span());
        let Some(key) = key.or(file.vary.as_ref().map(|it| it.span())) else {
            let cause = "there are samples, but nothing is left to chance; add vary or breakdowns";
            return samples.map_or(Ok(None), |it| Err(source.error(it.span(), cause)));
        };
        if let Some(other) = refused {
            return Err(source.error(key, format!("{other} needs fixed times, and these vary")));
        }
        if let Some(samples) = samples {
            let asked = Options::new().samples(*samples.get_ref());
            asked.check().map_err(|cause| source.error(samples.span(), cause))?;
        }
        let breakdowns = file.breakdowns.iter().flat_map(|it| it.get_ref());
        let chance = Self {
            vary: file.vary.as_ref().map(|it| it.get_ref().clone()),
            breakdowns: breakdowns.map(|it| it.get_ref().clone()).collect(),
            samples: samples.map(|it| *it.get_ref()),
            seed: derive_seed(file.seed.unwrap_or(1), "futures"),
        };
        // Two futures find a machine that an instance lacks.
        let trial = chance.apply(Options::new()).map_err(|it| source.error(key.clone(), it))?;
        for instance in instances {
            let schedule = Schedule::new(instance, &Plan::default().order_for(instance));
            rpfs::simulate(schedule.timetable(), &trial.clone().samples(2))
                .map_err(|it| source.error(key.clone(), format!("{}: {it}", instance.name())))?;
        }
        Ok(Some(chance))
    }

    pub(crate) fn apply(&self, mut options: Options) -> Result<Options, rpfs::ParseError> {
        options = self.samples.into_iter().fold(options, Options::samples);
        options =
            self.vary.iter().try_fold(options, |all, it| it.parse().map(|it| all.vary(it)))?;
        self.breakdowns.iter().try_fold(options, |all, it| it.parse().map(|it| all.breakdowns(it)))
    }

    /// Gives a run the mean of its order in futures that are the same for all runs on `instance`. If
    /// the method knew nothing of chance, its trace is of something else, and goes.
    pub(crate) fn judge(
        &self,
        (instance, objective): (&Instance, Objective),
        mut run: Solved,
        has_known: bool,
    ) -> Result<Solved, Box<dyn std::error::Error>> {
        let schedule = Schedule::new(instance, &Order::from_names(instance, &run.order)?);
        let options = self.apply(Options::new().objective(objective).seed(self.seed).threads(1))?;
        let mean = rpfs::simulate(schedule.timetable(), &options)?.mean;
        run.value = Exact(Decimal::new((mean * 1e3).ceil() as i128, 3));
        run.bound = Exact(Decimal::ZERO);
        if !has_known {
            (run.trace, run.means) = (vec![(run.evaluations, run.seconds, mean)], Vec::new());
        }
        if run.stop == Stop::Proved.name() {
            run.stop = Stop::Finished.to_string();
        }
        Ok(run)
    }

    /// A sentence for the report.
    pub(crate) fn describe(&self) -> String {
        let vary = self.vary.iter().map(|it| format!("vary {it}"));
        let all: Vec<_> =
            vary.chain(self.breakdowns.iter().map(|it| format!("breakdowns {it}"))).collect();
        format!(
            "Chance: {}. A value is an order's mean in fresh futures, which are the same for all runs \
             on an instance. Methods of your own, bb, mip and beam solve without chance.",
            all.join(", ")
        )
    }
}
