//! A planner's orders, routings and lists about the shop.

mod arrangement;
mod exports;
mod forms;
mod maps;
mod mistakes;
mod plants;
mod shop;
mod silence;

use rpfs_core::{Instance, Random, stream};
use rpfs_io::{Format, Loaded, Problem, ReadError, ReadOptions, read_all_bytes, write_template};

use crate::read;
use crate::round_trips::written;
use crate::sheets::workbook;
use arrangement::Arrangement;
use shop::Shop;

const ORDERS: (&str, &str) =
    ("Orders", "Order,Product,Qty,Due\nA1,Bolt,10,2027-01-05 12:00\nA2,Nut,4,2027-01-04 17:00");
const ROUTINGS: (&str, &str) = (
    "Routings",
    "Product,Step,Station,Minutes per piece\nBolt,10,Saw,1\nBolt,20,Drill,2\nBolt,30,Saw,3\nNut,10,Drill,5",
);

fn dated() -> ReadOptions {
    ReadOptions {
        start: Some("2027-01-04".into()),
        unit: "minutes".parse().ok(),
        ..ReadOptions::default()
    }
}

/// `sheets` beside the two above, or in their place where they have the same name.
fn read_with(sheets: &[(&str, &str)], options: &ReadOptions) -> Result<Loaded, ReadError> {
    problem_with(sheets, options)?.into_shop()
}

fn problem_with(sheets: &[(&str, &str)], options: &ReadOptions) -> Result<Problem, ReadError> {
    let is_kept = |own: &(&str, &str)| sheets.iter().all(|it| it.0 != own.0);
    let all: Vec<_> =
        [ORDERS, ROUTINGS].into_iter().filter(is_kept).chain(sheets.to_vec()).collect();
    read_all_bytes(vec![("file".into(), workbook(&all))], options)
}

/// The JSON of what was read, without its name.
fn stated(problem: &Problem) -> serde_json::Value {
    let mut bytes = Vec::new();
    match problem {
        Problem::Shop(read) => bytes = written(&read.instance, Format::Json),
        Problem::Plant(read) => rpfs_io::write_plant(&read.plant, &mut bytes).unwrap(),
    }
    let mut json: serde_json::Value = serde_json::from_slice(&bytes).unwrap();
    json["name"].take();
    without_reasons(&mut json);
    json
}

/// The reason for a down time is for people.
fn without_reasons(json: &mut serde_json::Value) {
    match json {
        serde_json::Value::Array(all)
            if all.len() == 3 && all[0].is_number() && all[2].is_string() =>
        {
            all.truncate(2)
        }
        serde_json::Value::Array(all) => all.iter_mut().for_each(without_reasons),
        serde_json::Value::Object(all) => all.values_mut().for_each(without_reasons),
        _ => {}
    }
}

fn warnings(problem: &Problem) -> &[String] {
    match problem {
        Problem::Shop(read) => &read.warnings,
        Problem::Plant(read) => &read.warnings,
    }
}

/// A file of the repository.
fn sample(path: &str) -> Vec<u8> {
    std::fs::read(format!("{}/../../{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn read_one(bytes: Vec<u8>, options: &ReadOptions) -> Result<Problem, ReadError> {
    read_all_bytes(vec![("file".into(), bytes)], options)
}

fn below(random: &mut Random, end: usize) -> usize {
    rand::RngExt::random_range(random, 0..end)
}

fn pick<T: Copy>(random: &mut Random, choices: &[T]) -> T {
    choices[below(random, choices.len())]
}

/// What is wrong with the reading of one random shop in one random arrangement.
fn fault(seed: u64) -> Option<String> {
    let mut random = stream(seed, "planner");
    let shop = Shop::random(&mut random);
    let Arrangement { files, options, shown } = Arrangement::random(&shop, &mut random);
    let json = |it: &Instance| String::from_utf8(written(it, Format::Json)).unwrap().to_lowercase();
    let fault = match read_all_bytes(files, &options).and_then(rpfs_io::Problem::into_shop) {
        Ok(read) => {
            let (found, expected) = (json(&read.instance.renamed("shop")), json(&shop.instance()));
            let differing = found.lines().zip(expected.lines()).find(|it| it.0 != it.1);
            let differing = differing.map(|(found, expected)| format!("{found} is not {expected}"));
            read.warnings.into_iter().chain(differing).reduce(|a, b| a + " " + &b)?
        }
        Err(error) => error.to_string(),
    };
    Some(format!("seed {seed}: {fault}\n{shown}"))
}

#[test]
fn a_random_shop_reads_back_in_any_arrangement() {
    let faults: Vec<_> = (0..1000).filter_map(fault).take(20).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn the_template_reads_alike_in_both_formats_with_no_flag_or_warning() {
    let [workbook, text] = [Format::Xlsx, Format::Csv].map(|format| {
        let mut bytes = Vec::new();
        write_template(format, &mut bytes).unwrap();
        read(bytes).unwrap()
    });
    assert_eq!(workbook.instance, text.instance);
    assert_eq!((workbook.warnings, text.warnings), (vec![], vec![]));
    // 30 pieces of 2 minutes, and 5 for the lot.
    assert_eq!(workbook.instance.time(0, 0, 1), Some(65));
    assert!(workbook.instance.calendar().has_dates() && workbook.instance.has_setups());
}
