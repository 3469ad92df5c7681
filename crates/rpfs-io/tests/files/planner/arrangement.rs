//! The ways in which planners write one shop down.

use rand::seq::SliceRandom;
use rpfs_core::Random;
use rpfs_io::ReadOptions;
use rust_xlsxwriter::{Format, Workbook};

use super::shop::{DAY, Shop};
use super::{below, dated, pick};

/// A spreadsheet's number for time 0.
const START: usize = 46_391;

/// The labels of one planner: the six sheets, and then the columns of each.
const WORDS: [&str; 4] = [
    "Orders|Routings|Stations|Shifts|Down times|Setups|Order|Product|Qty|Due date|Customer|Step|\
     Station|Minutes per piece|Minutes per lot|Machines|Days|From|To|All|Mon Tue Wed Thu Fri Sat",
    "Work orders|Routing|Work centers|Calendar|Maintenance|Changeovers|Work order|Part number|\
     Quantity|Deadline|Notes|Op|Work center|Run time per unit (min)|Setup time (min)|Count|Weekday|\
     Start|End||Monday Tuesday Wednesday Thursday Friday Saturday",
    "Demand|Process plan|Resources|Working hours|Outages|Changeover matrix|Job|Item|Pieces|Due|\
     Client|Seq|Machine|Min/pc|Min/batch|Number of machines|Day|Start time|End time|all|\
     Mon Tue Wed Thu Fri Sat",
    "Aufträge|Arbeitspläne|Arbeitsplätze|Schichten|Stillstände|Rüstzeiten|Auftrag|Artikel|Menge|\
     Liefertermin|Kunde|Vorgang|Arbeitsplatz|Minuten pro Stück|Minuten pro Los|Anzahl|Tage|Von|Bis|\
     Alle|Mo Di Mi Do Fr Sa",
];

#[derive(Clone)]
enum Cell {
    Text(String),
    Number(usize),
    Date(usize),
    Clock(usize),
}

fn text(text: &str) -> Cell {
    text.parse().map_or_else(|_| Cell::Text(text.into()), Cell::Number)
}

/// Its name, and its rows with the header first.
type Table = (&'static str, Vec<Vec<Cell>>);

pub(super) struct Arrangement {
    pub(super) files: Vec<(String, Vec<u8>)>,
    pub(super) options: ReadOptions,
    /// For the report of a failure.
    pub(super) shown: String,
}

impl Arrangement {
    pub(super) fn random(shop: &Shop, random: &mut Random) -> Self {
        let words: Vec<_> = pick(random, &WORDS).split('|').collect();
        let mut writer = Writer { shop, words, random };
        let mut tables = writer.tables();
        let mut options = dated();
        if below(random, 2) == 0 {
            let rows = [[text("Start"), Cell::Date(0)], [text("Unit"), text("minutes")]];
            tables.push(("Settings", rows.map(Vec::from).into()));
            options = ReadOptions::default();
        }
        tables.shuffle(random);
        let spelling = Spelling::random(random);
        for (name, rows) in &mut tables {
            if below(random, 4) == 0 && *name != "Settings" {
                rows.splice(0..0, [vec![text("Plant North, week 1")], vec![]]);
            }
        }
        let csv = |(name, rows): &Table| (format!("{name}.csv"), spelling.csv(rows));
        let shown: Vec<_> =
            tables.iter().map(csv).map(|it| format!("{}\n{}", it.0, it.1)).collect();
        let kind = below(random, 4);
        let files = match kind {
            0 => tables.iter().map(csv).map(|(name, text)| (name, text.into())).collect(),
            _ => vec![("shop.xlsx".into(), spelling.workbook(&tables, kind == 1))],
        };
        Self { files, options, shown: format!("kind {kind}\n{}", shown.join("\n")) }
    }
}

struct Writer<'a> {
    shop: &'a Shop,
    words: Vec<&'static str>,
    random: &'a mut Random,
}

impl Writer<'_> {
    fn tables(&mut self) -> Vec<Table> {
        let all = [
            self.orders(),
            self.routings(),
            self.stations(),
            self.shifts(),
            self.down(),
            self.setups(),
        ];
        self.words.iter().copied().zip(all).filter(|(_, rows)| rows.len() > 1).collect()
    }

    fn labels(&self, indices: &[usize]) -> Vec<Cell> {
        indices.iter().map(|&it| text(self.words[it])).collect()
    }

    fn station(&self, station: Option<usize>) -> Cell {
        text(station.map_or(self.words[19], |it| self.shop.stations[it].0))
    }

    /// The columns come in any order.
    fn list(&mut self, labels: &[usize], rows: Vec<Vec<Cell>>) -> Vec<Vec<Cell>> {
        let mut columns: Vec<_> = (0..labels.len()).collect();
        if below(self.random, 2) == 0 {
            columns.shuffle(self.random);
        }
        let rows = [self.labels(labels)].into_iter().chain(rows);
        rows.map(|row| columns.iter().map(|&it| row[it].clone()).collect()).collect()
    }

    fn orders(&mut self) -> Vec<Vec<Cell>> {
        let rows = self.shop.orders.iter().map(|it| {
            let (product, other) = (self.shop.products[it.product].0, ["Acme", "Borg"][it.due % 2]);
            let (quantity, due) = (Cell::Number(it.quantity), Cell::Date(it.due));
            vec![text(&it.name), text(product), quantity, due, text(other)]
        });
        self.list(&[6, 7, 8, 9, 10][..4 + self.shop.orders.len() % 2], rows.collect())
    }

    fn routings(&mut self) -> Vec<Vec<Cell>> {
        let products = &self.shop.products;
        let has_lots = products.iter().flat_map(|it| &it.1).any(|it| it.per_lot > 0);
        let form = below(self.random, 4);
        if form == 0 && !has_lots {
            return self.wide_routings();
        }
        let mut rows = Vec::new();
        for (name, steps) in products {
            for (index, step) in steps.iter().enumerate() {
                let product = text(if form == 1 && index > 0 { "" } else { name });
                let (number, station) = (Cell::Number(10 * index + 10), Some(step.station));
                let times = [step.per_piece, step.per_lot].map(Cell::Number);
                rows.push(
                    [product, number, self.station(station)].into_iter().chain(times).collect(),
                );
            }
        }
        if form == 2 {
            rows.shuffle(self.random);
        }
        self.list(&[7, 11, 12, 13, 14][..4 + usize::from(has_lots)], rows)
    }

    /// A row for each product and level, and a column for each station.
    fn wide_routings(&mut self) -> Vec<Vec<Cell>> {
        let (stations, skip) = (0..self.shop.stations.len(), pick(self.random, &["", "-"]));
        let labels = [text(self.words[7]), text("Level")].into_iter();
        let mut rows =
            vec![labels.chain(stations.clone().map(|it| self.station(Some(it)))).collect()];
        for (name, steps) in &self.shop.products {
            for level in steps.chunk_by(|a, b| a.level == b.level) {
                let mut row = vec![text(name), Cell::Number(level[0].level + 1)];
                row.extend(stations.clone().map(|_| text(skip)));
                level.iter().for_each(|it| row[2 + it.station] = Cell::Number(it.per_piece));
                rows.push(row);
            }
        }
        rows
    }

    fn stations(&mut self) -> Vec<Vec<Cell>> {
        let rows = self.shop.stations.iter().map(|it| vec![text(it.0), Cell::Number(it.1)]);
        self.list(&[12, 15], rows.collect())
    }

    fn shifts(&mut self) -> Vec<Vec<Cell>> {
        let names: Vec<_> = self.words[20].split(' ').collect();
        let mut rows = Vec::new();
        for shift in &self.shop.shifts {
            let days = match below(self.random, 3) {
                0 => vec![format!("{}-{}", names[0], names[shift.days - 1])],
                1 => vec![names[..shift.days].join(", ")],
                _ => names[..shift.days].iter().map(|&it| it.into()).collect(),
            };
            let (from, to) = (Cell::Clock(shift.from), Cell::Clock(shift.to));
            let row =
                |it: &String| vec![text(it), from.clone(), to.clone(), self.station(shift.station)];
            rows.extend(days.iter().map(row));
        }
        self.list(&[16, 17, 18, 12][..2 + self.shop.shifts.len().max(1)], rows)
    }

    fn down(&mut self) -> Vec<Vec<Cell>> {
        let row =
            |&(station, from, to)| vec![self.station(station), Cell::Date(from), Cell::Date(to)];
        self.list(&[12, 17, 18], self.shop.down.iter().map(row).collect())
    }

    fn setups(&mut self) -> Vec<Vec<Cell>> {
        let Some((station, times)) = &self.shop.setups else { return Vec::new() };
        let (station, products) = (self.station(Some(*station)), &self.shop.products);
        let is_matrix = below(self.random, 2) == 0;
        let from = if self.words[17] == "Von" {
            ["Von", "Nach", "Minuten"]
        } else {
            ["From", "To", "Minutes"]
        };
        let mut rows = vec![vec![text(self.words[12]), text(from[0])]];
        match is_matrix {
            true => rows[0].extend(products.iter().map(|it| text(it.0))),
            false => rows[0].extend(from[1..].iter().map(|it| text(it))),
        }
        for (from, times) in products.iter().zip(times) {
            let lead = [station.clone(), text(from.0)].into_iter();
            if is_matrix {
                rows.push(lead.chain(times.iter().copied().map(Cell::Number)).collect());
                continue;
            }
            for (to, &time) in products.iter().zip(times).filter(|it| *it.1 > 0) {
                rows.push(lead.clone().chain([text(to.0), Cell::Number(time)]).collect());
            }
        }
        rows
    }
}

/// How cells come out as text.
#[derive(Clone, Copy)]
struct Spelling {
    case: usize,
    dates: usize,
    clocks: usize,
}

impl Spelling {
    fn random(random: &mut Random) -> Self {
        Self { case: below(random, 4), dates: below(random, 3), clocks: below(random, 3) }
    }

    fn text(self, cell: &Cell) -> String {
        match *cell {
            Cell::Text(ref text) if self.case == 0 => text.to_uppercase(),
            Cell::Text(ref text) if self.case == 1 => text.to_lowercase(),
            Cell::Text(ref text) => text.clone(),
            Cell::Number(number) => number.to_string(),
            Cell::Date(time) => {
                let (day, clock) = (4 + time / DAY, self.text(&Cell::Clock(time % DAY)));
                match self.dates {
                    0 => format!("2027-01-{day:02} {clock}"),
                    1 => format!("{day:02}.01.2027 {clock}"),
                    _ => format!("{day} Jan 2027 {clock}"),
                }
            }
            Cell::Clock(time) => {
                let (hour, minute) = (time / 60, time % 60);
                match self.clocks {
                    0 => format!("{hour:02}:{minute:02}"),
                    1 => format!("{hour}:{minute:02}:00"),
                    _ => {
                        format!("{}:{minute:02} {}", (hour + 11) % 12 + 1, ["AM", "PM"][hour / 12])
                    }
                }
            }
        }
    }

    fn csv(self, rows: &[Vec<Cell>]) -> String {
        let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
        for row in rows {
            writer.write_record(row.iter().map(|it| self.text(it))).unwrap();
        }
        String::from_utf8(writer.into_inner().unwrap()).unwrap()
    }

    fn workbook(self, tables: &[Table], is_all_text: bool) -> Vec<u8> {
        let mut workbook = Workbook::new();
        let [date, clock] = ["yyyy-mm-dd hh:mm", "h:mm"].map(|it| Format::new().set_num_format(it));
        let in_days = |time: usize| time as f64 / DAY as f64;
        for (name, rows) in tables {
            let sheet = workbook.add_worksheet().set_name(*name).unwrap();
            for (cells, row) in rows.iter().zip(0..) {
                for (cell, column) in cells.iter().zip(0..) {
                    match *cell {
                        _ if is_all_text => sheet.write(row, column, self.text(cell)),
                        Cell::Text(_) => sheet.write(row, column, self.text(cell)),
                        Cell::Number(number) => sheet.write(row, column, number as f64),
                        Cell::Date(time) => {
                            sheet.write_with_format(row, column, in_days(START * DAY + time), &date)
                        }
                        Cell::Clock(time) => {
                            sheet.write_with_format(row, column, in_days(time), &clock)
                        }
                    }
                    .unwrap();
                }
            }
        }
        workbook.save_to_buffer().unwrap()
    }
}
