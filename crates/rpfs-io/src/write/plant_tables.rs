//! A plant as the tables of a planner's workbook, in a form that reads back the same.

use std::collections::HashMap;
use std::io::{self, Write};

use rpfs_core::Decimal;
use rpfs_plant::Plant;
use rpfs_plant::statement::{Interval, Job, Name, Number, Shift, Statement, Step};
use serde_json::{Value as Json, json};

use super::file::Format;
use super::sheet::{Sheet, Value, guard_text, write_csv, write_xlsx};
use crate::base::ReadOptions;
use crate::read::{Problem, read_all_bytes};
use crate::tables::shifts::by_weekday;
use crate::values::decimal;

/// Writes `plant` as CSV or xlsx.
pub fn write_plant_tables(plant: &Plant, format: Format, out: &mut dyn Write) -> io::Result<()> {
    // As for a shop, reading it back is the sure way to know whether names must be marked as plain
    // text, and whether dates will do.
    let (stated, expected) = (plant.statement(), content(plant));
    let choices = [(true, true), (true, false), (false, false)].into_iter();
    let choices = choices.filter(|it| !it.0 || plant.calendar().has_dates());
    for ((has_dates, has_weekdays), marks_all) in choices.flat_map(|it| [(it, false), (it, true)]) {
        let tables = Tables { plant, stated: &stated, has_dates, has_weekdays, marks_all };
        let (mut bytes, mut sheets) = (Vec::new(), tables.all());
        if format == Format::Csv {
            // What follows a table of setups in a text is harder to tell from it.
            sheets.sort_by_key(|it| it.name == "Setups");
            writeln!(bytes, "orders")?;
        }
        if format == Format::Csv {
            write_csv(sheets, &mut bytes)
        } else {
            write_xlsx(sheets, &mut bytes)
        }?;
        let read = read_all_bytes(vec![("table".into(), bytes.clone())], &ReadOptions::default());
        if matches!(read, Ok(Problem::Plant(read)) if content(&read.plant) == expected) {
            return out.write_all(&bytes);
        }
    }
    let cause = "this plant would not read back the same from a table; write .json";
    Err(io::Error::new(io::ErrorKind::InvalidData, cause))
}

/// All that a plant states, without its name, and apart from how it is spelt.
fn content(plant: &Plant) -> Json {
    let Statement { mut shifts, down, mut setups, mut machines, operators, jobs, .. } =
        plant.statement();
    setups.sort_by(|a, b| (&*a.station, &*a.from, &*a.to).cmp(&(&*b.station, &*b.from, &*b.to)));
    machines.iter_mut().for_each(|it| it.station = Some(it.station_name().into()));
    let is_used = |name: &Name| {
        let named = machines.iter().map(|it| &it.shift).chain(operators.iter().map(|it| &it.shift));
        named.flatten().any(|it| it == name)
    };
    shifts.0.retain(|it| is_used(&it.0));
    shifts.0.iter_mut().flat_map(|it| &mut it.1.open).for_each(|it| it.2 = None);
    let calendar = format!("{:?}", plant.calendar());
    json!([calendar, plant.now, shifts, down, setups, machines, operators, jobs])
}

struct Tables<'a> {
    plant: &'a Plant,
    stated: &'a Statement<Job>,
    /// Whether moments are dates, and whether shifts go by weekday, where they can.
    has_dates: bool,
    has_weekdays: bool,
    /// Whether every name is marked as plain text.
    marks_all: bool,
}

type Row<'a> = Vec<Value<'a>>;

/// Without the columns after the first `needed` that are empty, and `None` without rows.
fn sheet<'a>(
    name: &'static str,
    labels: &[&str],
    needed: usize,
    rows: Vec<Row<'a>>,
) -> Option<Sheet<'a>> {
    let is_filled = |column: usize| rows.iter().any(|row| !matches!(row[column], Value::Empty));
    let kept: Vec<_> = (0..labels.len()).filter(|&it| it < needed || is_filled(it)).collect();
    let header = kept.iter().map(|&it| labels[it].to_owned().into()).collect();
    rows.first()?;
    let rows = rows.into_iter().map(move |row| kept.iter().map(|&it| row[it].clone()).collect());
    Some(Sheet { name, header, rows: Box::new(rows) })
}

fn amount<'a>(number: Option<Number>) -> Value<'a> {
    number.map(|it| decimal(it.0)).into()
}

/// Steps are numbered 10, 20, 30.
fn step_number<'a>(place: usize) -> Value<'a> {
    Decimal::from(10 * (place as u64 + 1)).into()
}

impl<'a> Tables<'a> {
    fn all(&self) -> Vec<Sheet<'a>> {
        let (products, routings) = self.routings();
        let [progress, fixed] = self.reports();
        let all = [
            self.orders(&products),
            routings,
            self.machines(),
            self.operators(),
            self.shifts(),
            self.intervals("Overtime", &[], |overtime, _| overtime),
            self.intervals("Down times", &self.stated.down, |_, down| down),
            self.setups(),
            progress,
            fixed,
            self.settings(),
        ];
        all.into_iter().flatten().collect()
    }

    fn text(&self, name: &str) -> String {
        if self.marks_all { format!("'{name}") } else { guard_text(name).into() }
    }

    fn name(&self, name: Option<&Name>) -> Value<'a> {
        name.map(|it| self.text(it)).into()
    }

    /// A name with a comma in it needs a line of its own.
    fn list<'n>(&self, names: impl IntoIterator<Item = &'n Name>) -> Value<'a> {
        let names: Vec<_> = names.into_iter().map(|it| self.text(it)).collect();
        let sign = if names.iter().any(|it| it.contains([',', ';'])) { "\n" } else { ", " };
        Some(names.join(sign)).filter(|it| !it.is_empty()).into()
    }

    fn moment(&self, time: Option<Number>) -> Value<'a> {
        let date = time.and_then(|it| self.plant.calendar().date(decimal(it.0)));
        date.filter(|_| self.has_dates).map_or(amount(time), Value::Date)
    }

    /// `Minutes`, or `Time` without a unit.
    fn unit(&self) -> String {
        let unit = self.plant.calendar().unit.map_or("time".into(), |it| it.to_string());
        unit[..1].to_uppercase() + &unit[1..]
    }

    fn orders(&self, products: &[String]) -> Option<Sheet<'a>> {
        let row = |(job, product): (&Job, &String)| {
            let due = job.due.map_or("none".into(), |it| self.moment(Some(it)));
            let due = if self.plant.has_due_dates() { due } else { Value::Empty };
            let (release, deadline) = (self.moment(job.release), self.moment(job.deadline));
            let (name, after) = (self.name(job.name.as_ref()), self.list(&job.after));
            vec![
                name,
                product.clone().into(),
                due,
                release,
                amount(job.weight),
                deadline,
                after,
                amount(job.size),
            ]
        };
        let labels = [
            "Order",
            "Product",
            "Due date",
            "Release",
            "Weight",
            "Must end by",
            "After",
            "Oven load",
        ];
        sheet("Orders", &labels, 2, self.stated.jobs.iter().zip(products).map(row).collect())
    }

    /// Each job's product, and their routings. Jobs with the same route share one.
    fn routings(&self) -> (Vec<String>, Option<Sheet<'a>>) {
        let (mut known, mut products, mut rows) = (HashMap::new(), Vec::new(), Vec::new());
        let stations: HashMap<_, _> =
            self.stated.machines.iter().map(|it| (&it.name, it.station_name())).collect();
        for job in &self.stated.jobs {
            let route: Vec<_> = job
                .route
                .iter()
                .map(|it| Step { actual: None, fixed: None, ..it.clone() })
                .collect();
            let count = known.len();
            let product = known.entry(json!(route).to_string()).or_insert_with(|| {
                let product = format!("Route {}", count + 1);
                for (place, step) in route.iter().enumerate() {
                    rows.extend(self.rows_of(
                        step,
                        &stations,
                        [product.clone().into(), step_number(place)],
                    ));
                }
                product
            });
            products.push(product.clone());
        }
        let time = format!("{} per lot", self.unit());
        let labels = [
            "Product",
            "Step",
            "Station",
            &time,
            "Description",
            "Machines",
            "Family",
            "Skill",
            "Wait after",
            "Start within",
            "May pause",
            "Oven load",
        ];
        (products, sheet("Routings", &labels, 4, rows))
    }

    /// One for each station and time of a step, each beginning with `key`.
    fn rows_of(
        &self,
        step: &Step,
        stations: &HashMap<&Name, &str>,
        key: [Value<'a>; 2],
    ) -> Vec<Row<'a>> {
        let mut groups: Vec<(&str, Number, Vec<&Name>)> = Vec::new();
        for (machine, time) in step.on.iter().flat_map(|it| &it.0) {
            match groups.iter_mut().find(|it| (it.0, it.1) == (stations[machine], *time)) {
                Some(group) => group.2.push(machine),
                None => groups.push((stations[machine], *time, vec![machine])),
            }
        }
        let has_setups = groups.iter().any(|own| {
            self.plant.stations.iter().any(|it| *it.name == *own.0 && !it.setups.is_empty())
        });
        let family = if step.family.is_none() && has_setups {
            "-".into()
        } else {
            self.name(step.family.as_ref())
        };
        let row = |station: String, time, machines: Value<'a>| {
            let own = [
                station.into(),
                amount(Some(time)),
                self.name(step.name.as_ref()),
                machines,
                family.clone(),
            ];
            let pause = step.pause.map(|it| if it { "yes" } else { "no" });
            let needs = [
                self.name(step.skill.as_ref()),
                amount(step.wait),
                amount(step.within),
                pause.into(),
                amount(step.size),
            ];
            key.iter().cloned().chain(own).chain(needs).collect()
        };
        let of_group = |(station, time, own): &(&str, Number, Vec<&Name>)| {
            let is_narrowed = own.len() < stations.values().filter(|it| *it == station).count();
            row(self.text(station), *time, self.list(own.iter().copied().filter(|_| is_narrowed)))
        };
        // A station may be called Outside.
        let is_free = |name: &&str| !stations.values().any(|it| it.eq_ignore_ascii_case(name));
        let outside =
            || ["Outside", "External", "Subcontract"].into_iter().find(is_free).unwrap_or_default();
        let outside = step.time.map(|time| row(outside().into(), time, Value::Empty));
        groups.iter().map(of_group).chain(outside).collect()
    }

    fn machines(&self) -> Option<Sheet<'a>> {
        let rows = self.stated.machines.iter().map(|it| {
            let is_stated = it.station.is_some() || self.marks_all;
            let station = is_stated.then(|| self.text(it.station_name())).into();
            vec![
                self.name(Some(&it.name)),
                station,
                self.name(it.shift.as_ref()),
                amount(it.capacity),
            ]
        });
        sheet("Machines", &["Machine", "Station", "Shift", "Capacity (lots)"], 2, rows.collect())
    }

    fn operators(&self) -> Option<Sheet<'a>> {
        let all = self.stated.operators.iter();
        let rows = all.map(|it| {
            vec![self.name(Some(&it.name)), self.list(&it.skills), self.name(it.shift.as_ref())]
        });
        sheet("Operators", &["Operator", "Skills", "Shift"], 2, rows.collect())
    }

    fn shifts(&self) -> Option<Sheet<'a>> {
        let named = self
            .stated
            .machines
            .iter()
            .map(|it| &it.shift)
            .chain(self.stated.operators.iter().map(|it| &it.shift));
        // If nobody names a shift, its hours would be taken for everybody's.
        named.flatten().next()?;
        let all = &self.stated.shifts.0;
        let weekly = |(name, shift): &(Name, Shift)| {
            let open = shift.open.iter().map(|it| (decimal(it.0.0), decimal(it.1.0)));
            by_weekday(self.plant.calendar(), self.name(Some(name)), decimal(shift.period.0), open)
                .filter(|_| self.has_weekdays)
        };
        if let Some(weeks) = all.iter().map(weekly).collect::<Option<Vec<_>>>() {
            return sheet("Shifts", &["Shift", "Days", "From", "To"], 4, weeks.concat());
        }
        let rows = all.iter().flat_map(|(name, shift)| {
            shift.open.iter().map(|it| {
                vec![
                    self.name(Some(name)),
                    amount(Some(shift.period)),
                    amount(Some(it.0)),
                    amount(Some(it.1)),
                ]
            })
        });
        sheet("Shifts", &["Shift", "Period", "From", "To"], 4, rows.collect())
    }

    /// Those of the whole plant, and those that `pick` takes of each machine's and operator's two kinds.
    fn intervals(
        &self,
        name: &'static str,
        of_all: &[Interval],
        pick: for<'i> fn(&'i [Interval], &'i [Interval]) -> &'i [Interval],
    ) -> Option<Sheet<'a>> {
        let machines = self
            .stated
            .machines
            .iter()
            .map(|it| (Some(&it.name), None, pick(&it.overtime, &it.down)));
        let operators = self
            .stated
            .operators
            .iter()
            .map(|it| (None, Some(&it.name), pick(&it.overtime, &it.down)));
        let rows = machines.chain(operators).chain([(None, None, of_all)]).flat_map(
            |(machine, operator, own)| {
                own.iter().map(move |Interval(from, to, reason)| {
                    let [from, to] = [from, to].map(|it| self.moment(Some(*it)));
                    vec![
                        self.name(machine),
                        self.name(operator),
                        from,
                        to,
                        self.name(reason.as_ref()),
                    ]
                })
            },
        );
        sheet(name, &["Machine", "Operator", "From", "To", "Reason"], 4, rows.collect())
    }

    fn setups(&self) -> Option<Sheet<'a>> {
        let rows = self.stated.setups.iter().map(|it| {
            let names = [&it.station, &it.from, &it.to].map(|it| self.name(Some(it)));
            names.into_iter().chain([amount(Some(it.time))]).collect()
        });
        sheet("Setups", &["Station", "From", "To", &self.unit()], 4, rows.collect())
    }

    /// The progress, and the fixed starts.
    fn reports(&self) -> [Option<Sheet<'a>>; 2] {
        let (mut progress, mut fixed) = (Vec::new(), Vec::new());
        for job in &self.stated.jobs {
            for (place, step) in job.route.iter().enumerate() {
                let key = || [self.name(job.name.as_ref()), step_number(place)].into_iter();
                fixed.extend(step.fixed.map(|it| key().chain([self.moment(Some(it))]).collect()));
                progress.extend(step.actual.iter().map(|it| {
                    let names = [&it.machine, &it.operator].map(|it| self.name(it.as_ref()));
                    key()
                        .chain([self.moment(it.start), self.moment(it.end)])
                        .chain(names)
                        .chain([amount(it.left)])
                        .collect()
                }));
            }
        }
        let left = format!("{} left", self.unit());
        [
            sheet(
                "Progress",
                &["Order", "Step", "Started", "Finished", "Machine", "Operator", &left],
                4,
                progress,
            ),
            sheet("Fixed starts", &["Order", "Step", "Fixed start"], 3, fixed),
        ]
    }

    fn settings(&self) -> Option<Sheet<'a>> {
        let (calendar, details) = (self.plant.calendar(), &self.plant.details);
        let now = Some(Number(self.plant.now)).filter(|it| it.0 > 0 || self.stated.now.is_some());
        let all = [
            ("Start", calendar.start.map_or(Value::Empty, Value::Date)),
            ("Unit", calendar.unit.map(|it| it.to_string()).into()),
            ("Now", self.moment(now)),
            ("Overtake", "yes".into()),
            ("Objective", details.objective.map(|it| it.to_string()).into()),
            ("Then", details.then.map(|it| it.to_string()).into()),
        ];
        let rows = all.into_iter().filter(|it| !matches!(it.1, Value::Empty));
        sheet(
            "Settings",
            &["Setting", "Value"],
            2,
            rows.map(|it| vec![it.0.into(), it.1]).collect(),
        )
    }
}
