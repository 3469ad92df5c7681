//! A route in one cell: `Clean > Etch > Clean`, perhaps with times as in `Clean (4) > Etch (2)`.

use super::{is_number, span, with_units};

/// The first of these that a text has divides it. A comma or a dash may be part of an item.
const SIGNS: [&str; 16] =
    ["-->", "->", "=>", ">", "→", "⇒", "➔", "»", "\n", ";", "|", "、", ", ", " - ", " – ", "/"];

pub(crate) fn route_items(text: &str) -> Vec<&str> {
    let last_resort = || [",", "-"].into_iter().find(|sign| text.matches(sign).count() > 1);
    match SIGNS.into_iter().find(|sign| text.contains(sign)).or_else(last_resort) {
        Some(sign) => text.split(sign).map(str::trim).filter(|it| !it.is_empty()).collect(),
        None => vec![text],
    }
}

/// The station and the time in `Etch (4)`, `Etch: 4 min` or `Etch 4`.
pub(crate) fn split_time(item: &str) -> Option<(&str, &str)> {
    let item = item.trim_end_matches([')', ']', '）']);
    let is_time =
        |text: &str| is_number(text) || span(text).is_some() || with_units(text).is_some();
    let is_sign = |it: char| " :=([（".contains(it);
    item.match_indices(is_sign).find_map(|(at, sign)| {
        let (name, time) = (item[..at].trim_end_matches(is_sign), item[at + sign.len()..].trim());
        (!name.is_empty() && is_time(time)).then_some((name, time))
    })
}

pub(crate) fn route_has_times(text: &str) -> bool {
    route_items(text).into_iter().all(|item| split_time(item).is_some())
}
