//! A random shop as a planner thinks of it, and the instance that it means.

use rpfs_core::{Calendar, Down, Instance, Job, Random, Shifts};

use super::{below, pick};

/// Time 0 is midnight before Monday, 4 January 2027. All times are minutes.
pub(super) const DAY: usize = 1440;

pub(super) struct Shop {
    /// Each with its number of machines.
    pub(super) stations: Vec<(&'static str, usize)>,
    pub(super) products: Vec<(&'static str, Vec<Step>)>,
    pub(super) orders: Vec<Order>,
    pub(super) shifts: Vec<Shift>,
    /// The station or else all, from and to.
    pub(super) down: Vec<(Option<usize>, usize, usize)>,
    /// A station, and its times from product to product.
    pub(super) setups: Option<(usize, Vec<Vec<usize>>)>,
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) station: usize,
    pub(super) level: usize,
    pub(super) per_piece: usize,
    pub(super) per_lot: usize,
}

pub(super) struct Order {
    pub(super) name: String,
    pub(super) product: usize,
    pub(super) quantity: usize,
    pub(super) due: usize,
}

/// From Monday on for so many days. An end before the start is on the next day.
#[derive(Clone, Copy)]
pub(super) struct Shift {
    pub(super) station: Option<usize>,
    pub(super) days: usize,
    pub(super) from: usize,
    pub(super) to: usize,
}

impl Shop {
    pub(super) fn random(random: &mut Random) -> Self {
        let names = [
            ["Saw", "Drill", "Mill", "Paint", "Pack"],
            ["Clean", "Laminate", "Expose", "Etch", "AOI"],
            ["WC-100", "WC-200", "WC-300", "WC-400", "WC-500"],
        ];
        let (names, count) = (pick(random, &names), 2 + below(random, 4));
        let stations = names[..count].iter().map(|&it| (it, 1 + below(random, 3))).collect();
        let names = [
            ["Bolt", "Nut", "Flange", "Hinge"],
            ["Two-layer", "Four-layer", "Flex", "HDI"],
            ["P-17", "P-23", "X-9", "K-400"],
            ["40711", "40815", "50122", "61009"],
        ];
        let (names, has_lots) = (pick(random, &names), below(random, 2));
        let products: Vec<_> = names[..2 + below(random, 3)]
            .iter()
            .enumerate()
            .map(|(index, &name)| (name, route(random, count, index == 0, has_lots)))
            .collect();
        let (stem, hour) = (pick(random, &["WO-", "A", "7000"]), pick(random, &[12, 17]));
        let orders = (0..products.len() + below(random, 8)).map(|index| Order {
            name: format!("{stem}{}", 101 + index),
            product: if index < products.len() { index } else { below(random, products.len()) },
            quantity: 1 + below(random, 200),
            due: below(random, 20) * DAY + 60 * hour,
        });
        let orders = orders.collect();

        let mut shifts = Vec::new();
        for station in [None, Some(below(random, count))].into_iter().take(below(random, 3)) {
            let (from, to) = pick(random, &[(360, 1320), (450, 960), (1320, 360), (840, 0)]);
            shifts.push(Shift { station, days: pick(random, &[5, 6]), from, to });
        }
        let down = (0..below(random, 3)).map(|_| {
            let from = below(random, 20) * DAY + 60 * (1 + below(random, 11));
            let station = Some(below(random, count + 1)).filter(|&it| it < count);
            (station, from, from + 30 * (1 + below(random, 20)))
        });
        let down = down.collect();
        let setups = (below(random, 2) == 0).then(|| {
            let all = 0..products.len();
            let mut time = |from, to| if from == to { 0 } else { 5 + below(random, 40) };
            (0, all.clone().map(|from| all.clone().map(|to| time(from, to)).collect()).collect())
        });
        Self { stations, products, orders, shifts, down, setups }
    }

    pub(super) fn instance(&self) -> Instance {
        let calendar =
            Calendar { start: "2027-01-04T00:00:00".parse().ok(), unit: "minutes".parse().ok() };
        let mut builder = Instance::builder("shop")
            .machines(self.stations.iter().map(|it| it.0))
            .copies(self.stations.iter().map(|it| it.1))
            .calendar(calendar)
            .interleave(true);
        for order in &self.orders {
            let mut levels = Vec::new();
            for step in &self.products[order.product].1 {
                levels.resize(step.level + 1, vec![None; self.stations.len()]);
                let time = step.per_piece * order.quantity + step.per_lot;
                levels[step.level][step.station] = Some(time as u64);
            }
            builder = builder.job(Job::skipping(levels).name(&order.name).due(order.due as u64));
        }
        let name = |station: usize| self.stations[station].0;
        for &Shift { station, days, from, to } in &self.shifts {
            let to = if to > from { to } else { to + DAY };
            let open = (0..days).map(|day| ((day * DAY + from) as u64, (day * DAY + to) as u64));
            let shifts = Shifts::new(7 * DAY as u64, open);
            builder = builder.shifts(station.map(name).into_iter().fold(shifts, Shifts::on));
        }
        for &(station, from, to) in &self.down {
            let down = Down::new(from as u64, to as u64);
            builder = builder.down(station.map(name).into_iter().fold(down, Down::on));
        }
        if let Some((own, times)) = &self.setups {
            let products = || self.orders.iter().map(|it| it.product);
            builder = builder.setups((0..self.stations.len()).map(|station| {
                let time = move |from: usize, to: usize| {
                    if station == *own { times[from][to] as u64 } else { 0 }
                };
                products().map(move |from| products().map(move |to| time(from, to)))
            }));
        }
        builder.build().unwrap()
    }
}

/// The first product visits every station, so that none is idle.
fn route(random: &mut Random, stations: usize, is_first: bool, has_lots: usize) -> Vec<Step> {
    let mut steps: Vec<Step> = Vec::new();
    let whole = if is_first { stations } else { 0 };
    for index in 0..whole + 1 + below(random, 6) {
        let station = if index < whole { index } else { below(random, stations) };
        let level = steps.last().map_or(0, |it| it.level + usize::from(station <= it.station));
        let (per_piece, per_lot) = (1 + below(random, 9), has_lots * 5 * below(random, 8));
        steps.push(Step { station, level, per_piece, per_lot });
    }
    steps
}
