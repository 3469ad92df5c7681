//! `rpfs solve --front`.

use std::io::{self, Write};

use rpfs::files::FrontWriter;
use rpfs::{Front, Instance, Objective, Options};
use rpfs_core::printable;

use crate::earlier::Earlier;
use crate::input::Input;
use crate::names::quoted;
use crate::output::Output;
use crate::{signals, terminal};

/// A longer order is cut short in the table.
const MOST_NAMED: usize = 20;

pub(crate) fn parse_objectives(text: &str) -> Result<[Objective; 2], String> {
    let objectives = text.split(',').map(|it| it.trim().parse::<Objective>());
    let objectives: Vec<_> = objectives.collect::<Result<_, _>>().map_err(|it| it.to_string())?;
    objectives.try_into().map_err(|_| "name two objectives, as in makespan,total-tardiness".into())
}

pub(crate) fn run(
    objectives: [Objective; 2],
    options: Options,
    (input, earlier, output): (&Input, &Earlier, &Output),
) -> anyhow::Result<()> {
    let shop = input.shop()?;
    output.check_size(&shop.instance)?;
    let (instance, plan) = &earlier.apply(shop.instance, input)?;
    let options = plan.iter().fold(options.control(signals::control()), Options::from_plan);
    let front = rpfs::solve_front(instance, objectives, &options)?;
    let writer = FrontWriter::new(instance, &front).warnings(&shop.warnings).details(&shop.details);
    output.deliver_as(
        |path| {
            writer.plan_paths(path).iter().try_for_each(|it| output.check_path(input, it))?;
            Ok(writer.write(path)?)
        },
        || writer.result(),
        |out| describe(instance, &front, out),
    )
}

fn describe(instance: &Instance, front: &Front, out: &mut dyn Write) -> io::Result<()> {
    let [first, second] = front.objectives.map(Objective::name);
    let mut table = terminal::table(&["#", "Order", first, second], 2);
    for (point, number) in front.points.iter().zip(1..) {
        let names = point.order.names(instance);
        let shown: Vec<_> = names.iter().take(MOST_NAMED).map(|it| quoted(it)).collect();
        let order = shown.join(", ") + if names.len() > MOST_NAMED { ", …" } else { "" };
        let [first, second] = point.values.map(|it| it.to_string());
        table.add_row([format!("{number}"), printable(&order).into(), first, second]);
    }
    writeln!(out, "{}\n{}", terminal::draw(table), terminal::wrapped(&front.headline()))?;
    let (evaluations, seconds) = (front.evaluations, front.elapsed.as_secs_f64());
    writeln!(out, "{evaluations} evaluations in {seconds:.3} s, stop: {}", front.stop)
}
