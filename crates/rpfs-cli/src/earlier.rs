//! The flags that start from an earlier plan.

use std::path::Path;

use anyhow::{Context, bail};
use rpfs::files::{self, ForAShop, Problem, parse_length, plan_changes};
use rpfs::plant::{self, Replanned};
use rpfs::{Calendar, Decimal, Instance, Options, Plan};
use rpfs_core::printable;

use crate::exit::Usage;
use crate::input::{Input, Shop, Today};
use crate::names::job_names;
use crate::terminal;

pub(crate) const REPLANNING: &str = "Replanning";

#[derive(clap::Args)]
pub(crate) struct Earlier {
    /// An earlier schedule in .json, .csv or .xlsx, with what the floor has typed into it; or an order
    /// such as J2,J4,J3,J1. New jobs are inserted
    #[arg(long, value_name = "FILE|ORDER", allow_hyphen_values = true, help_heading = REPLANNING)]
    from: Option<String>,
    /// The time or date from which to plan. With no report from the floor, that schedule was kept until then
    #[arg(long, value_name = "TIME", allow_negative_numbers = true, help_heading = REPLANNING)]
    now: Option<String>,
    /// Steps that the schedule starts within this time of now, such as 8h, keep their machine and their
    /// sequence
    #[arg(long, value_name = "LENGTH", requires = "from", help_heading = REPLANNING)]
    freeze: Option<String>,
}

/// What to plan, with its past, and the plan that there was.
pub(crate) enum Start {
    Shop(Shop, Option<Plan>),
    Plant(Today, Option<plant::Plan>),
}

impl Start {
    pub(crate) fn calendar(&self) -> Calendar {
        match self {
            Self::Shop(shop, _) => shop.instance.calendar(),
            Self::Plant(today, _) => today.plant.calendar(),
        }
    }
}

impl Earlier {
    /// The reading flags, with this moment.
    pub(crate) fn reading(&self, input: &Input) -> Input {
        input.at(self.now.clone())
    }

    /// The plan's file, where it alone says what has begun.
    pub(crate) fn only_plan(&self) -> Result<&str, Usage> {
        let cause = "a plant's plan is simulated as it stands; solve --from with --now renews it";
        self.from.as_deref().filter(|_| self.now.is_none()).ok_or(Usage(cause.into()))
    }

    /// Reads the instance and the plan. A report from the floor makes a plant of a shop. `overtakes` says
    /// whether a shop's jobs will, given whether its file has them do so.
    pub(crate) fn start(
        &self,
        input: &Input,
        overtakes: impl Fn(bool) -> bool,
    ) -> anyhow::Result<Start> {
        let input = &self.reading(input);
        match input.load()? {
            Problem::Shop(reading) => {
                let overtakes = overtakes(reading.overtakes());
                self.of_a_shop(Shop { overtakes, ..Shop::from(*reading) }, input)
            }
            Problem::Plant(reading) => {
                let plan = self.plant_plan(reading.plant().calendar())?;
                self.of_a_plant(Today::from(*reading), plan, input)
            }
        }
    }

    /// For a command that needs an order: the instance with its past if there is a moment, and the plan
    /// if there is one.
    pub(crate) fn apply(
        &self,
        instance: Instance,
        input: &Input,
    ) -> anyhow::Result<(Instance, Option<Plan>)> {
        match self.of_a_shop(Shop::plain(instance), input)? {
            Start::Shop(shop, plan) => Ok((shop.instance, plan)),
            Start::Plant(..) => bail!(Usage(
                "this needs an order, and the plan is a plant's or has reports from the floor"
                    .into()
            )),
        }
    }

    /// Whether `path` is the plan's own file.
    pub(crate) fn is_from(&self, path: &Path) -> bool {
        let whole = |path: &Path| std::fs::canonicalize(path).ok();
        self.from
            .as_deref()
            .is_some_and(|from| whole(from.as_ref()).is_some_and(|it| Some(it) == whole(path)))
    }

    /// With `--freeze`, for a run in which jobs overtake.
    pub(crate) fn freezing(&self, options: Options, calendar: Calendar) -> anyhow::Result<Options> {
        Ok(self.freeze(calendar)?.into_iter().fold(options, Options::freeze))
    }

    pub(crate) fn plant_plan(&self, calendar: Calendar) -> anyhow::Result<Option<plant::Plan>> {
        let Some(from) = &self.from else { return Ok(None) };
        if from != "-" && !Path::new(from).exists() {
            bail!(Usage(format!(
                "--from {from:?} is no file; a plant takes a schedule, and no order"
            )));
        }
        let file = files::Earlier::read(from, calendar, true)?;
        note(&file.notes());
        Ok(Some(file.plant_plan()?))
    }

    pub(crate) fn of_a_plant(
        &self,
        mut today: Today,
        plan: Option<plant::Plan>,
        input: &Input,
    ) -> anyhow::Result<Start> {
        if let Some(plan) = &plan {
            let now = self.now(today.plant.calendar(), input)?;
            let Replanned { plant, notes, warnings, .. } = today.plant.replanned(plan, now)?;
            note(&notes);
            input.warn(&Vec::from_iter(warnings.iter().map(|it| printable(it).into_owned())))?;
            today.warnings.extend(warnings);
            today.plant = plant;
        }
        Ok(Start::Plant(today, plan))
    }

    fn of_a_shop(&self, mut shop: Shop, input: &Input) -> anyhow::Result<Start> {
        let Some(from) = &self.from else {
            if self.now.is_some() {
                bail!(Usage(
                    "--now needs --from or a report from the floor, to say what has begun".into()
                ));
            }
            return Ok(Start::Shop(shop, None));
        };
        let calendar = shop.instance.calendar();
        let now = self.now(calendar, input)?;
        let plan = if from == "-" || Path::new(from).exists() {
            let mut file = files::Earlier::read(from, calendar, false)?;
            let meaning = file.for_a_shop(&shop.instance, now)?;
            // Only the past has times that matter.
            if now.is_some() || matches!(meaning, ForAShop::Plant(_)) {
                note(&file.notes());
            }
            match meaning {
                ForAShop::Shop { plan, notes, warnings } => {
                    note(&notes);
                    input.warn(&warnings)?;
                    shop.warnings.extend(warnings);
                    plan
                }
                ForAShop::Plant(plan) => {
                    terminal::note(
                        "with that plan the shop is a plant, in which jobs may overtake",
                    );
                    let today = Today { plant: input.plant_of(&shop)?, warnings: shop.warnings };
                    return self.of_a_plant(today, Some(plan), input);
                }
            }
        } else {
            listed(from, &shop.instance)?
        };
        note(&plan_changes(&plan, &shop.instance));
        let freeze = self.freeze(calendar)?.filter(|_| !shop.overtakes);
        if let Some(now) = now.or(freeze.map(|_| Decimal::ZERO)) {
            let replanned =
                shop.instance.replanned_with_freeze(&plan, now, freeze.unwrap_or_default());
            shop.instance = replanned.with_context(|| printable(from).into_owned())?;
        }
        Ok(Start::Shop(shop, Some(plan)))
    }

    fn now(&self, calendar: Calendar, input: &Input) -> anyhow::Result<Option<Decimal>> {
        let reader = input.reader()?;
        self.now
            .as_deref()
            .map(|text| reader.parse_moment_in(text, calendar))
            .transpose()
            .context("--now")
    }

    fn freeze(&self, calendar: Calendar) -> anyhow::Result<Option<Decimal>> {
        self.freeze
            .as_deref()
            .map(|text| parse_length(text, calendar))
            .transpose()
            .context("--freeze")
    }
}

fn note(notes: &[String]) {
    notes.iter().for_each(|note| terminal::note(printable(note)));
}

fn listed(text: &str, instance: &Instance) -> anyhow::Result<Plan> {
    let plan = Plan::new(job_names(text, instance));
    if plan.added(instance).len() == instance.jobs() {
        bail!(Usage(format!("--from {text:?} is no file, and names no job of the instance")));
    }
    Ok(plan)
}
