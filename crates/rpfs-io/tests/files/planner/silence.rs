//! Whatever is added to a valid workbook is used, or on the short list, or warned of.

use rpfs_core::{Random, stream};
use rpfs_io::ReadOptions;

use super::maps::{sheets_of_works, workbook_of};
use super::{below, pick, read_one, stated, warnings};

/// The short list is spelt out here, so that the reader's own cannot grow unnoticed.
const HARMLESS: [&str; 5] = ["Remark", "Unit price", "Customer no.", "Notes", "Cost (EUR)"];
const OTHERS: [&str; 22] = [
    "Priority",
    "Tooling",
    "Efficiency",
    "Queue time",
    "Lead time",
    "Yield",
    "Crew size",
    "Net weight",
    "Fixture ID",
    "Matl Avail",
    "Firm",
    "Customer priority",
    "Transfer batch",
    "Hours",
    "Lot size",
    "Valid from",
    "Max wait",
    "ZZ_FLAG",
    "Type",
    "Shifts per day",
    "Colour",
    "Position",
];

fn value(random: &mut Random, kind: usize) -> String {
    match kind {
        0 => (2 + below(random, 900)).to_string(),
        1 => format!("2027-01-{:02} 08:00", 5 + below(random, 20)),
        2 => format!("{} {}", 1 + below(random, 50), pick(random, &["h", "min"])),
        3 => format!("{}%", 50 + below(random, 50)),
        4 => pick(random, &["yes", "no"]).into(),
        _ => pick(random, &["Alpha", "Bravo", "Not on Fridays", "K-17"]).into(),
    }
}

#[test]
fn an_added_column_row_or_sheet_is_never_ignored_in_silence() {
    let (valid, options) = (sheets_of_works(), ReadOptions::default());
    let before = stated(&read_one(workbook_of(&valid), &options).unwrap());
    let fault = |seed| {
        let (mut random, mut sheets) = (stream(seed, "silence"), valid.clone());
        let (random, is_harmless) = (&mut random, seed % 7 == 0);
        let label = if is_harmless { pick(random, &HARMLESS) } else { pick(random, &OTHERS) };
        let (kind, sheet) = (below(random, 6), below(random, sheets.len()));
        let (name, rows) = &mut sheets[sheet];
        // What a warning or a refusal must name.
        let (place, may_be_silent) = match seed % 3 {
            0 if name != "Settings" => {
                let at = below(random, rows[0].len() + 1);
                rows[0].insert(at, label.into());
                rows[1..].iter_mut().for_each(|row| row.insert(at, value(random, kind)));
                (format!("{label:?}"), is_harmless)
            }
            0 | 1 => {
                let (at, width) =
                    (1 + below(random, rows.len()), 2 + below(random, rows[0].len() - 1));
                let cells = (1..width).map(|_| value(random, kind));
                rows.insert(at, [label.into()].into_iter().chain(cells).collect());
                (format!("{name:?}"), is_harmless)
            }
            _ => {
                let header = vec!["Key".into(), pick(random, &OTHERS).into()];
                let body = (0..1 + below(random, 4))
                    .map(|it| vec![format!("K{it}x"), value(random, kind)])
                    .collect::<Vec<_>>();
                sheets.push((label.into(), [vec![header], body].concat()));
                (format!("{label:?}"), is_harmless)
            }
        };
        let said = match read_one(workbook_of(&sheets), &options) {
            Ok(read) if may_be_silent && seed % 3 == 0 && place.contains(label) => {
                let is_ignored = warnings(&read).is_empty() && stated(&read) == before;
                return (!is_ignored)
                    .then(|| format!("seed {seed}: {place} counts: {:?}", warnings(&read)));
            }
            Ok(read) if may_be_silent || stated(&read) != before => return None,
            Ok(read) => warnings(&read).join("\n"),
            Err(refusal) => refusal.to_string(),
        };
        (!said.contains(&place)).then(|| {
            format!("seed {seed}: {label} of kind {kind}, {place}, sheet {sheet}: {said:?}")
        })
    };
    let faults: Vec<_> = (0..200).filter_map(fault).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
