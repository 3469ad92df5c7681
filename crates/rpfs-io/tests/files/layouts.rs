//! Random instances, written in each layout, encoding and separator, must read back equal.

use proptest::prelude::*;
use proptest::sample::select;
use rpfs_core::{Decimal, Instance, Job};

use crate::{brief, read, seeded};

/// Times and dates are in hundredths.
#[derive(Clone, Debug)]
pub(crate) struct Shop {
    machines: Vec<String>,
    levels: usize,
    jobs: Vec<(String, i64, Vec<i64>)>,
}

pub(crate) fn shops() -> impl Strategy<Value = Shop> {
    let machines = select(vec![
        ["M1", "M2", "M3", "M4"],
        ["Sägen", "Ätzen", "Prüfen", "Löten"],
        ["Saw", "Drill", "Oven", "Paint"],
    ]);
    (
        2..6_usize,
        2..=4_usize,
        1..4_usize,
        machines,
        select(vec!["J", "Lot-", "100"]),
        select(vec![100, 50, 1]),
    )
        .prop_flat_map(|(n, m, levels, machines, stem, step)| {
            let job = (-300..9000_i64, prop::collection::vec(0..300_i64, m * levels));
            prop::collection::vec(job, n).prop_map(move |jobs| Shop {
                machines: machines[..m].iter().map(|&it| it.into()).collect(),
                levels,
                jobs: jobs
                    .into_iter()
                    .zip(1..)
                    .map(|((due, times), number)| {
                        (
                            format!("{stem}{number}"),
                            due * step,
                            times.iter().map(|it| it * step).collect(),
                        )
                    })
                    .collect(),
            })
        })
}

fn number(hundredths: i64) -> Decimal {
    Decimal::new(hundredths.into(), 2)
}

impl Shop {
    fn instance(&self) -> Instance {
        let jobs = self.jobs.iter().map(|(name, due, times)| {
            Job::new(times.chunks(self.machines.len()).map(|it| it.iter().copied().map(number)))
                .name(name)
                .due(number(*due))
        });
        jobs.fold(Instance::builder("file"), |it, job| it.job(job))
            .machines(self.machines.clone())
            .build()
            .unwrap()
    }

    pub(crate) const LAYOUTS: usize = 7;

    /// The cells of one layout.
    pub(crate) fn table(&self, layout: usize) -> Vec<Vec<String>> {
        let (m, text) = (self.machines.len(), |hundredths: &i64| number(*hundredths).to_string());
        let row = |keys: &[&str], rest: Vec<String>| {
            keys.iter().map(|&it| it.to_owned()).chain(rest).collect::<Vec<_>>()
        };
        let across = |label: &dyn Fn(usize, &str) -> String| {
            (0..m * self.levels).map(|it| label(it, &self.machines[it % m])).collect::<Vec<_>>()
        };
        let by_job = self
            .jobs
            .iter()
            .map(|(name, due, times)| row(&[name, &text(due)], times.iter().map(text).collect()));
        let passes = self.jobs.iter().flat_map(|(name, due, times)| {
            times
                .chunks(m)
                .zip(1..)
                .map(move |(times, level): (_, usize)| (name, due, level, times))
        });
        let repeated = row(&["Order", "Deadline"], across(&|_, name| name.into()));
        match layout {
            0 => [row(&["Job", "Due"], across(&|it, name| format!("L{}-{name}", it / m + 1)))]
                .into_iter()
                .chain(by_job)
                .collect(),
            1 => [repeated].into_iter().chain(by_job).collect(),
            2 => {
                let upper = row(
                    &["Job", "Due"],
                    across(&|it, _| {
                        if it % m == 0 { format!("Level {}", it / m + 1) } else { String::new() }
                    }),
                );
                [upper, row(&["", ""], across(&|_, name| name.into()))]
                    .into_iter()
                    .chain(by_job)
                    .collect()
            }
            3 | 4 => {
                let rows = passes.map(|(name, due, level, times)| {
                    let once =
                        |cell: String| if layout == 3 || level == 1 { cell } else { String::new() };
                    row(
                        &[&once(name.clone()), &level.to_string(), &once(text(due))],
                        times.iter().map(text).collect(),
                    )
                });
                [row(&["job", "pass", "due"], self.machines.clone())]
                    .into_iter()
                    .chain(rows)
                    .collect()
            }
            5 => {
                let rows = passes.flat_map(|(name, due, level, times)| {
                    times.iter().zip(&self.machines).map(move |(time, machine)| {
                        row(&[machine, name, &text(time), &level.to_string(), &text(due)], vec![])
                    })
                });
                [row(&["MACHINE", "JOB_ID", "DURATION", "LAYER", "DUE_DATE"], vec![])]
                    .into_iter()
                    .chain(rows)
                    .collect()
            }
            _ => {
                let upright: Vec<_> = [row(&["Machine", "Due"], across(&|_, name| name.into()))]
                    .into_iter()
                    .chain(by_job)
                    .collect();
                (0..upright[0].len())
                    .map(|column| upright.iter().map(|row| row[column].clone()).collect())
                    .collect()
            }
        }
    }
}

/// A space stands for aligned columns.
pub(crate) fn text(table: &[Vec<String>], separator: &str) -> String {
    let line = |row: &Vec<String>| match separator {
        " " => row.iter().map(|cell| format!("{cell:<12}")).collect(),
        _ => row.join(separator),
    };
    table.iter().map(|row| line(row) + "\n").collect()
}

pub(crate) fn workbook(table: &[Vec<String>]) -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet()
        .set_name("Read me")
        .unwrap()
        .write(0, 0, "Orders of week")
        .unwrap()
        .write(0, 1, 12)
        .unwrap();
    let sheet = book.add_worksheet();
    for (row, cells) in (2..).zip(table) {
        for (column, cell) in (1..).zip(cells) {
            match cell.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number).unwrap(),
                Err(_) => sheet.write(row, column, cell).unwrap(),
            };
        }
    }
    book.save_to_buffer().unwrap()
}

fn encode(text: &str, encoding: usize) -> Vec<u8> {
    let marked = format!("\u{feff}{text}");
    match encoding {
        0 => text.into(),
        1 => marked.into(),
        2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        3 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        4 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => encoding_rs::WINDOWS_1252.encode(text).0.into(),
    }
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn text_reads_back_equal(
        shop in shops(),
        layout in 0..Shop::LAYOUTS,
        separator in select(vec![",", ", ", ";", "\t", " "]),
        encoding in 0..6_usize,
        line_end in select(vec!["\n", "\r\n", "\r"]),
        title in select(vec!["", "Plan for week 12\n\n", "# a comment\n"]),
        (decimal_comma, persian) in any::<(bool, bool)>(),
    ) {
        let mut table = shop.table(layout);
        for cell in table.iter_mut().flatten().filter(|cell| cell.contains('.')) {
            if decimal_comma && !separator.starts_with(',') {
                *cell = cell.replace('.', ",");
            }
            if persian && encoding < 5 {
                *cell = cell.chars().map(|it| it.to_digit(10).and_then(|digit| char::from_u32(0x6f0 + digit)).unwrap_or(it)).collect();
            }
        }
        let content = format!("{title}{}", text(&table, separator)).replace('\n', line_end);
        let found = read(encode(&content, encoding)).map(|it| (brief(&it.instance), it.warnings));
        prop_assert_eq!(found, Ok((brief(&shop.instance()), Vec::new())), "\n{}", content.replace('\r', "\n"));
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_workbook_reads_back_equal(shop in shops(), layout in 0..Shop::LAYOUTS) {
        prop_assert_eq!(read(workbook(&shop.table(layout))).map(|it| (it.instance, it.warnings)), Ok((shop.instance(), Vec::new())));
    }
}
