//! The last steps of a plant: from wherever its jobs came, the lists that add to it, and the check.

use rpfs_core::Calendar;
use rpfs_plant::Plant;
use rpfs_plant::statement::{Number, Statement};

use super::assemble::amend;
use super::source::Source;
use crate::base::{ReadError, ReadOptions, Result};
use crate::detect::Table;
use crate::draft::{Draft, PlantDraft};
use crate::plan::parse_moment;

/// `routed` is the plant of orders and routings. Without it, the jobs are those of the JSON in
/// `source`, or else of the `draft`.
pub(super) fn build(
    routed: Option<PlantDraft>,
    draft: &mut Draft,
    amendments: &[&Table],
    source: &Source,
    calendar: Calendar,
    options: &ReadOptions,
) -> Result<Plant> {
    let (mut plant, name) = match (routed, &source.plant, &source.json) {
        (Some(plant), ..) => (with_transport(plant, draft), source.stem.clone()),
        (_, Some((plant, _)), _) => {
            (PlantDraft::new(plant.statement(), calendar.unit), plant.name().into())
        }
        (.., json) => {
            let builder = match json {
                Some((instance, _)) => draft.add_delays(instance.to_builder()),
                None => draft.builder(&source.stem),
            };
            let shop = builder.build()?;
            rpfs_plant::Overtaking::check_size(&shop)?;
            (PlantDraft::new(Statement::of_shop(&shop), calendar.unit), shop.name().into())
        }
    };
    if let Some(now) = &options.now {
        let now =
            parse_moment(now, calendar, options.dates).map_err(|it| ReadError::at("now", it))?;
        plant.stated.now = Some(Number::of(now));
    }
    amend(&mut plant, amendments, options)?;
    [plant.details.objective, plant.details.then] = source.settings.objectives();
    plant.build(&name, calendar)
}

/// The transport after a station is a wait after each step there, but for a job's last.
fn with_transport(mut plant: PlantDraft, draft: &Draft) -> PlantDraft {
    let Some(transport) = &draft.transport else { return plant };
    let stations = draft.stations();
    let machines = plant.stated.machines.iter();
    let times: std::collections::HashMap<_, _> = machines
        .filter_map(|it| Some((it.name.clone(), transport[stations.named(it.station_name())?])))
        .collect();
    for job in &mut plant.stated.jobs {
        let last = job.route.len() - 1;
        for step in &mut job.route[..last] {
            let time = step.on.iter().flat_map(|it| &it.0).filter_map(|it| times.get(&it.0)).max();
            step.wait.get_or_insert_default().0 += time.unwrap_or(&0);
        }
    }
    plant
}
