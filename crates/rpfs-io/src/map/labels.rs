//! The documented tables and labels, as a map may name them.

use crate::base::Role;
use crate::cells::Sheet;
use crate::tables::{KINDS, kind_named};
use crate::words::{Field, MACHINES, ROUTINGS, TIMES, Term, Terms, Timing, is_called, stem_of};

/// The list that gives each product the name of its routing.
pub(super) const PRODUCTS: &str = "Products";

pub(super) fn table_names() -> Vec<&'static str> {
    let own = KINDS[1..].iter().map(|it| it.topic.name);
    own.chain([MACHINES, PRODUCTS, TIMES]).collect()
}

pub(super) fn labels_of(table: &str) -> &'static [&'static str] {
    kind_named(table).map_or(&["Product", "Routing"], |it| it.labels)
}

/// Whether a table has lengths of time, whose labels may name any unit and any number of pieces.
pub(super) fn has_times(table: &str) -> bool {
    table == ROUTINGS
        || table == TIMES
        || labels_of(table).iter().any(|it| ["Minutes", "Time", "Duration"].contains(it))
}

/// Whether a label is one of a table's, perhaps with a unit or a count as in `Quantity (1000)`.
pub(super) fn is_documented(table: &str, label: &str) -> bool {
    let is_it = |own: &&str| {
        let is_in_another_unit = Term::Left.is_label(own) && Term::Left.is_label(label);
        let is_counted = *own == "Quantity" && stem_of(label).trim().eq_ignore_ascii_case(own);
        is_called(label, own) && !label.is_empty() && *own != "Minutes"
            || is_in_another_unit
            || is_counted
    };
    labels_of(table).iter().any(is_it) || has_times(table) && Timing::of_time(label).is_some()
}

/// Whether the reader takes two labels for the same thing.
pub(super) fn mean_the_same(first: &str, second: &str) -> bool {
    let role = |label| match Role::of(label) {
        _ if Term::OpenQuantity.is_label(label) => Some(Role::Quantity),
        Some(Role::Delivery) => Some(Role::Due),
        Some(Role::Aside | Role::Name) => None,
        role => role,
    };
    let basis = |label| Timing::of_time(label).map(|it| it.basis);
    let [own, other] = [first, second].map(|it| Terms::of_label(it).of_columns());
    match (basis(first), basis(second)) {
        _ if own.is_any() || other.is_any() => own.meets(other),
        (Some(own), Some(other)) => own == other,
        _ if Field::of(first).is_some() && Field::of(first) == Field::of(second) => true,
        _ => role(first).is_some() && role(first) == role(second),
    }
}

/// What a map calls a sheet: its name, or that of its file without the extension.
pub(crate) fn sheet_key<'a>(sheet: &'a Sheet, stem: &'a str) -> &'a str {
    match sheet.name.rsplit_once('.') {
        _ if sheet.name.is_empty() => stem,
        Some((stem, _)) if sheet.one_of.as_ref() == Some(&sheet.name) => stem,
        _ => &sheet.name,
    }
}
