//! Today's reading of a file, written as a map.

use std::collections::HashSet;
use std::fmt::Write;

use super::apply::Applied;
use super::labels::{
    PRODUCTS, has_times, is_documented, labels_of, mean_the_same, sheet_key, table_names,
};
use crate::base::{Role, quoted};
use crate::cells::{MappedColumn, Sheet};
use crate::detect::{Column, Purpose, Table, Tables};
use crate::ledger::{Entries, Fate};
use crate::tables::{TOPICS, harmless};
use crate::words::{
    Basis, Delays, MACHINES, Meaning, ORDERS, ROUTINGS, SETTINGS, STATIONS, TIMES, Term, Timing,
    count_at, split_unit, topic_of, unit_in, words,
};

const HEAD: &str = "\
# How rpfs reads this file today. Mend what is wrong, and then give it with --map.
# Each column stands for a documented label, or is \"show\" (only shown in the plan) or \"ignore\".
# A label may have a unit, as in \"Wait after (h)\". \"times\" keeps a machine's or a product's name.
# A line such as  drop = { Stat = [\"X\", \"90\"] }  under table = leaves out the rows with those values.
";

/// What the ledger calls the uses that are not called as their labels are.
const USES: [(&str, &str); 17] = [
    ("job", "Order"),
    ("order", "Job"),
    ("station", "Machine"),
    ("release date", "Release"),
    ("time of day of the due date", "Due time"),
    ("number of machines", "Machines"),
    ("qualified machines", "Machines"),
    ("order of the stations", "Step"),
    ("capacity in lots", "Capacity (lots)"),
    ("capacity in pieces", "Capacity (pieces)"),
    ("the shift's name", "Shift"),
    ("whether it is worked", "Working"),
    ("which machine", "Copy"),
    ("start", "From"),
    ("end", "To"),
    ("length", "Duration"),
    ("unit or basis of the times", "Unit"),
];

/// A file as far as it could be read.
pub(crate) struct Proposal<'a> {
    pub(crate) sheets: &'a [Sheet],
    pub(crate) stem: &'a str,
    pub(crate) applied: &'a Applied,
    /// Each table, with the documented one that it is taken for.
    tables: Vec<(&'a Table<'a>, Option<&'static str>)>,
    /// `None` if the file is refused.
    entries: Option<&'a Entries>,
}

impl<'a> Proposal<'a> {
    /// `tables` are `None` if not even those could be found.
    pub(crate) fn new(
        (sheets, stem, applied): (&'a [Sheet], &'a str, &'a Applied),
        tables: Option<&'a Tables<'a>>,
        entries: Option<&'a Entries>,
    ) -> Self {
        let mut all = Vec::new();
        if let Some(pairing) = tables.and_then(|it| it.pairing.as_ref()) {
            all.push((&pairing.orders, Some(if pairing.is_joint { TIMES } else { ORDERS })));
            all.extend(
                pairing
                    .routings
                    .iter()
                    .filter(|_| !pairing.is_joint)
                    .map(|it| (&it.0, Some(ROUTINGS))),
            );
            all.extend(pairing.link.iter().map(|it| (&it.0, Some(PRODUCTS))));
        }
        for table in tables.iter().flat_map(|it| &it.times) {
            all.push((
                table,
                Some(table.block.topic.filter(|_| entries.is_none()).unwrap_or(TIMES)),
            ));
        }
        let mut proposal = Self { sheets, stem, applied, tables: Vec::new(), entries };
        all.extend(tables.iter().flat_map(|it| &it.others).map(|it| (it, proposal.kind_of(it))));
        all.sort_by_key(|it| *it.0.region().area.rows.start());
        proposal.tables = all;
        proposal
    }

    fn kind_of(&self, table: &Table) -> Option<&'static str> {
        let area = table.region().area;
        let mut parts = self.entries.iter().flat_map(|it| &it.parts);
        let is_used = parts.any(|it| it.area == area && matches!(it.fate, Fate::Taken(_)));
        match table.purpose {
            _ if table.mapped_as().is_some() => table.mapped_as(),
            _ if !table.has_rows() => table.block.topic,
            _ if self.entries.is_some() && !is_used => None,
            Purpose::ShopList(STATIONS)
                if table.termed(Term::Machine).and(table.termed(Term::Station)).is_some() =>
            {
                Some(MACHINES)
            }
            Purpose::ShopList(topic) => Some(topic),
            Purpose::Delays(it) => {
                Some(if it.kind == Delays::Setups { "Setups" } else { "Transport" })
            }
            Purpose::Orders => Some(ORDERS),
            _ => table.block.topic,
        }
    }

    /// The sheets' names in the map.
    pub(crate) fn keys(&self) -> Vec<&'a str> {
        let mut seen = HashSet::new();
        self.sheets
            .iter()
            .map(|it| sheet_key(it, self.stem))
            .filter(|it| seen.insert(*it))
            .collect()
    }

    /// The map, in which the sheets that `are_auto` are left to the guesses.
    pub(crate) fn text(&self, are_auto: impl Fn(&str) -> bool) -> String {
        let mut text = format!("{HEAD}# The tables are: {}.\n", table_names().join(", "));
        for key in self.keys() {
            let is_own = |sheet: &Sheet| sheet_key(sheet, self.stem) == key;
            let mut own: Vec<_> = self.tables.iter().filter(|it| is_own(it.0.view.sheet)).collect();
            let (name, sheets) =
                (toml_text(key), Vec::from_iter(self.sheets.iter().filter(|it| is_own(it))));
            let is_settings =
                sheets.iter().all(|it| topic_of(it.caption(), &TOPICS) == Some(SETTINGS));
            let is_alone = own.len() == 1 && sheets.len() == 1;
            let is_plain =
                own.iter().all(|it| it.1.is_none() || is_plain(it.0) || !it.0.has_rows());
            // Notes beside the tables, and settings, are known without the map.
            own.retain(|it| {
                labels(it.0).len() > 1 && it.1 != Some(SETTINGS) && (is_alone || it.1.is_some())
            });
            let head = |table: &str, remark: &str| {
                format!("\n[sheets.{name}]\ntable = \"{table}\"{remark}\n")
            };
            if is_settings {
                text += &head(SETTINGS, "");
            } else if are_auto(key)
                || !is_plain
                || own.is_empty() && !is_alone && self.entries.is_some()
            {
                text += &head(
                    "auto",
                    "  # no single row of labels says all, so it is read as without a map",
                );
            } else if own.is_empty() {
                text += &head("ignore", "");
                let cells = sheets
                    .iter()
                    .flat_map(|it| it.grid.rows())
                    .find(|it| it.filled().nth(1).is_some());
                let labels =
                    cells.iter().flat_map(|it| it.filled()).map(|it| (it, "ignore".into(), ""));
                text += &columns_text(&name, labels.collect());
            }
            for (table, kind) in
                own.into_iter().filter(|_| !is_settings && !are_auto(key) && is_plain)
            {
                let brackets = if is_alone { ["[", "]"] } else { ["[[", "]]"] };
                let _ = writeln!(text, "\n{}sheets.{name}{}", brackets[0], brackets[1]);
                text += &self.table_text(table, *kind, &name);
            }
        }
        for (key, _) in &self.applied.ignored {
            let _ = writeln!(text, "\n[sheets.{}]\ntable = \"ignore\"", toml_text(key));
        }
        text
    }

    fn table_text(&self, table: &'a Table<'a>, kind: Option<&'static str>, name: &str) -> String {
        let mut text = match kind {
            Some(kind) => {
                format!("table = \"{kind}\"\n# Its labels: {}\n", labels_of(kind).join(", "))
            }
            None => "table = \"ignore\"  # CHECK: it is no table that rpfs knows\n".into(),
        };
        let drops = table.view.sheet.mapped().into_iter().flat_map(|it| &it.drop);
        let drop = |(label, values): &(String, Vec<String>)| {
            format!(
                "{} = [{}]",
                toml_text(label),
                values.iter().map(|it| toml_text(it)).collect::<Vec<_>>().join(", ")
            )
        };
        if let all @ [_, ..] = &drops.map(drop).collect::<Vec<_>>()[..] {
            let _ = writeln!(text, "drop = {{ {} }}", all.join(", "));
        }
        let mut taken = HashSet::new();
        let column = |(index, label): (usize, &'a str)| {
            let own = table.view.mapped(index).map_or(label, |it| &it.0);
            let target = kind.and_then(|kind| self.target(table, kind, index, label));
            let mut is_twice = |it: &String| {
                !["show", "ignore", "times", "From", "To"].contains(&&**it)
                    && !taken.insert(it.clone())
            };

            let mut warnings = self.entries.iter().flat_map(|it| &it.warnings);
            let is_doubtful = warnings.any(|it| {
                it.contains(&format!("column {}", quoted(own)))
                    && it.contains(&table.view.sheet.place())
            });
            match target.filter(|it| !is_twice(it)) {
                Some(target) => {
                    (own, target, if is_doubtful { "  # CHECK: rpfs warns of it" } else { "" })
                }
                None if kind.is_none() => (own, "ignore".into(), ""),
                None => (
                    own,
                    if kind == Some(ORDERS) { "show" } else { "ignore" }.into(),
                    "  # CHECK: not understood",
                ),
            }
        };
        text + &columns_text(name, labels(table).into_iter().map(column).collect())
    }

    /// What a column is read as today, unless nothing says.
    fn target(
        &self,
        table: &Table,
        kind: &'static str,
        index: usize,
        label: &str,
    ) -> Option<String> {
        match table.view.mapped(index).map(|it| &it.1) {
            Some(MappedColumn::Label(label)) => return Some(label.clone()),
            Some(MappedColumn::Show) => return Some("show".into()),
            Some(MappedColumn::Times) => return Some("times".into()),
            Some(MappedColumn::Ignore) => return Some("ignore".into()),
            _ => {}
        }
        let documented = |name: &str| {
            labels_of(kind)
                .iter()
                .find(|it| it.eq_ignore_ascii_case(name))
                .map(|&it| String::from(it))
        };
        let by_label = || {
            let alike = labels_of(kind)
                .iter()
                .find(|it| mean_the_same(it, label))
                .map(|&it| String::from(it));
            let timing = Timing::of_time(label)
                .filter(|_| has_times(kind))
                .map(|it| timing_label(it, label));
            let own = documented(split_unit(label).0).filter(|_| split_unit(label).1.is_none());
            own.or(timing).or(is_documented(kind, label).then(|| label.into())).or(alike)
        };
        let Some(column) = table.columns.all.get(index).filter(|_| table.has_rows()) else {
            return by_label();
        };
        let area = table.column_region(index).area;
        let parts = || self.entries.iter().flat_map(|it| &it.parts).filter(|it| it.area == area);
        let what = parts().find_map(|it| {
            if let Fate::Taken(what) = &it.fate { Some(what.as_str()) } else { None }
        });
        let aside = if kind == ORDERS { "show" } else { "ignore" };
        match what {
            _ if column.is(Role::Ignored) => Some("ignore".into()),
            Some("shown in the plan") => Some("show".into()),
            Some("product") if kind == ROUTINGS && column.says(Meaning::Routing) => {
                Some("Routing".into())
            }
            Some("quantity") => Some(quantity_label(label)),
            Some("time left") => Some(unit_in(label).map_or("Time".into(), capitalised) + " left"),
            Some(what) if what.starts_with("times on") || what.starts_with("times, level") => {
                Some("times".into())
            }
            Some(what) if what.starts_with("times") => Some(timing_label(
                Timing::of_time(label).unwrap_or(Timing::of_station(label).1),
                label,
            )),
            Some(what) => {
                let others =
                    USES.iter().filter(|it| it.0 == what).filter_map(|it| documented(it.1));
                let own = documented(label).filter(|_| {
                    table.block.topic != Some(ORDERS)
                        && ["station", "which machine", "start"].contains(&what)
                });
                own.or(documented(what))
                    .or(others.into_iter().next())
                    .or_else(by_label)
                    .or(Some("times".into()))
            }
            None if parts().any(|it| it.fate == Fate::Unexplained) => None,
            None if parts().next().is_some() && !column.is_empty() => Some("ignore".into()),
            None => by_label()
                .or(harmless(table, column).map(|_| aside.into()))
                .or(has_names_over_times(table, column).then(|| "times".into())),
        }
    }
}

/// Whether one row of labels, each of them once, is over a table's columns.
fn is_plain(table: &Table) -> bool {
    let all = labels(table);
    let are_distinct =
        all.iter().map(|it| it.1.to_lowercase()).collect::<HashSet<_>>().len() == all.len();
    let is_a_grid =
        !table.view.is_transposed && !table.view.is_cut_at_spaces() && !table.block.is_benchmark;
    is_a_grid && table.header.labels.len() == 1 && are_distinct && all.len() > 1
}

/// Each with its column. A table in which no header was found has them in its first row of several cells.
fn labels<'a>(table: &Table<'a>) -> Vec<(usize, &'a str)> {
    let (view, header) = (&table.block.view, &table.block.header);
    let row =
        header.labels.clone().last().or_else(|| (0..view.len()).find(|&it| !view.has_one_cell(it)));
    row.iter().flat_map(|&row| view.cells(row).enumerate()).filter(|it| !it.1.is_empty()).collect()
}

fn has_names_over_times(table: &Table, column: &Column) -> bool {
    table.columns.times.contains(&column.index) && table.block.topic.is_none()
        || table.block.heading.is_some() && column.is_numeric()
}

fn capitalised(word: impl ToString) -> String {
    let word = word.to_string();
    word[..1].to_uppercase() + &word[1..]
}

/// The documented way to say what the user's `label` says of a time.
fn timing_label(Timing { basis, unit }: Timing, label: &str) -> String {
    let time = unit.map_or("Time".into(), capitalised);
    match (basis, unit) {
        _ if label.contains("m:") => label.into(),
        (Some(Basis::Rate), Some(unit)) => {
            format!("Pieces per {}", unit.to_string().trim_end_matches('s'))
        }
        (Some(Basis::Pieces(count @ 2..)), _) => format!("{time} per {count}"),
        (Some(Basis::Pieces(_)), _) => format!("{time} per piece"),
        (Some(Basis::Lot), _) => format!("{time} per lot"),
        (Some(Basis::Setup), _) => format!("Setup {}", time.to_lowercase()),
        (_, Some(unit)) => format!("Time ({unit})"),
        _ => time,
    }
}

fn quantity_label(label: &str) -> String {
    let words = words(label);
    let count = (0..words.len()).find_map(|at| count_at(&words[at..])).filter(|&it| it > 9);
    count.map_or("Quantity".into(), |it| format!("Quantity ({it})"))
}

/// A line for each label, with what it stands for and a remark.
fn columns_text(sheet: &str, mut columns: Vec<(&str, String, &str)>) -> String {
    let mut seen = HashSet::new();
    columns.retain(|it| seen.insert(it.0));
    let lines = columns.iter().map(|(label, target, remark)| {
        format!("{} = {}{remark}\n", toml_text(label), toml_text(target))
    });
    lines.fold(
        if columns.is_empty() { String::new() } else { format!("[sheets.{sheet}.columns]\n") },
        |all, it| all + &it,
    )
}

/// JSON's way to quote a text is also TOML's, but for the one control character that it leaves.
fn toml_text(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}
