//! A front of two objectives as JSON, CSV or xlsx.

use std::io::{self, Write};

use rpfs_core::{Front, Instance, Scope};
use serde::Serialize;

use super::file::Format;
use super::json::{Document, Exact};
use super::sheet::{Sheet, Value, guard_text, number, write_csv, write_xlsx};

#[derive(Serialize)]
struct Point<'a> {
    values: [Exact; 2],
    order: Vec<&'a str>,
}

/// Writes a row for each point as CSV or xlsx, or else the result as one line of JSON.
pub fn write_front(
    (instance, warnings): (&Instance, &[String]),
    front: &Front,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<()> {
    let [first, second] = front.objectives.map(|it| it.name());
    let points = front.points.iter();
    let points =
        points.map(|it| Point { values: it.values.map(Exact), order: it.order.names(instance) });
    if matches!(format, Format::Csv | Format::Xlsx) {
        let rows = points.enumerate().map(move |(index, Point { values, order })| {
            let order = order.join(",");
            let order = if format == Format::Csv { guard_text(&order).into_owned() } else { order };
            vec![number(index), values[0].0.into(), values[1].0.into(), Value::from(order)]
        });
        let header = ["point", first, second, "order"].into_iter().map(Into::into).collect();
        let sheets = vec![Sheet { name: "Front", header, rows: Box::new(rows) }];
        return if format == Format::Csv {
            write_csv(sheets, out)
        } else {
            write_xlsx(sheets, out)
        };
    }
    let mut document = Document::new(out);
    document.field("instance", instance.name())?;
    document.field("objectives", [first, second])?;
    document.field("status", front.status().name())?;
    document.field("stop", front.stop.name())?;
    document.field("front", points.collect::<Vec<_>>())?;
    document.field("evaluations", front.evaluations)?;
    document.field("seconds", front.elapsed.as_micros() as f64 / 1e6)?;
    document.field("seed", front.seed)?;
    document.field("scope", Scope::Orders.to_string())?;
    instance.calendar().unit.iter().try_for_each(|it| document.field("unit", it.to_string()))?;
    if !warnings.is_empty() {
        document.field("warnings", warnings)?;
    }
    document.end()
}
