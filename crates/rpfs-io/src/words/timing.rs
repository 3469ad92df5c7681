//! What a label in a routing says of its times: their unit, and how many pieces they are for.

use rpfs_core::Unit;

use super::{Meaning, Word, is_literal, split_unit, unit_named, words};
use crate::base::{first_case, unanimous};

/// What a time is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    /// This many pieces: `per piece`, `per 100`.
    Pieces(u32),
    /// The number is no time, but the pieces in one unit of time.
    Rate,
    Lot,
    /// A setup, which is also for the whole lot, and may stand beside another time for the lot.
    Setup,
}

/// How the numbers under a label are to be taken as times.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Timing {
    pub(crate) basis: Option<Basis>,
    pub(crate) unit: Option<Unit>,
}

const PIECE: &[Meaning] = &[Meaning::Piece, Meaning::Each];
const SETUP: &[Meaning] = &[Meaning::Setups];

/// Words for a number of pieces.
const MULTIPLES: [(&[&str], u32); 6] = [
    (&["pair", "pairs", "paar"], 2),
    (&["dozen", "dozens", "doz", "dz", "dzn", "dutzend", "docena", "douzaine"], 12),
    (&["hundred", "hundreds", "hundert"], 100),
    (&["gross"], 144),
    (&["thousand", "thousands", "tausend", "tsd", "mille", "k", "000", "kpcs"], 1000),
    (&["million", "millions", "mio"], 1_000_000),
];

fn multiple_named(word: &Word) -> Option<u32> {
    MULTIPLES.iter().find(|it| it.0.contains(&word.text.as_str())).map(|it| it.1)
}

/// The number of pieces that these words begin with: `100`, `1,000`, `dozen`, `2 dozen`.
pub(crate) fn count_at(words: &[Word]) -> Option<u32> {
    let first = words.first()?;
    let count = multiple_named(first).or_else(|| first.text.parse().ok()).filter(|&it| it > 0)?;
    words[1..].iter().map_while(multiple_named).try_fold(count, u32::checked_mul)
}

/// What follows `per` in a label, unless it is a piece, a lot, a count or a unit of time.
pub(crate) fn unknown_basis(label: &str) -> Option<Word> {
    let words = words(label);
    let after = (1..words.len()).find(|&at| is_after_per(label, &words, at))?;
    let is_known = |it: &&Word| is_of_timing(it) || it.means_any(&[Meaning::Step, Meaning::Level]);
    let is_a_lot = words.last().is_some_and(|it| it.means(Meaning::Lot));
    words[after..].iter().find(|it| !is_known(it) && !is_a_lot).cloned()
}

fn is_after_per(label: &str, words: &[Word], at: usize) -> bool {
    at > 0 && words[at - 1].means(Meaning::Per)
        || label[..words[at].range.start].trim_end().ends_with('/')
}

impl Timing {
    /// `None` unless all of the label is about a time: `Minutes per piece`, `Setup (h)`.
    pub(crate) fn of_time(label: &str) -> Option<Self> {
        let words = words(label);
        let is_key = |it: &Word| it.means_any(&[Meaning::Step, Meaning::Machine, Meaning::Level]);
        if matches!(&words[..], [only] if ["uph", "pph"].contains(&&*only.text)) {
            return Some(Self { basis: Some(Basis::Rate), unit: unit_named("hours") });
        }
        // A rate that counts no pieces may be money.
        let is_rate = |it: &Word| it.text == "rate" && words.iter().any(|it| it.means_any(PIECE));
        let is_oven = |it: &Word| {
            it.means(Meaning::Process) && words.last().is_some_and(|it| it.text == "load")
        };
        let is_all_known =
            words.iter().all(|it| is_of_timing(it) || is_key(it) || is_rate(it) || is_oven(it));
        let timing = Self::of_words(label, &words);
        // Such as `Pieces per lot`.
        let is_a_count = words.first()?.means(Meaning::Quantity)
            && timing.unit.is_none()
            && !words.iter().any(|word| word.means(Meaning::Time));
        let is_of_a_time = is_all_known && is_plain(label, &words);
        (is_of_a_time && !is_a_count && !is_literal(label)).then_some(timing)
    }

    /// What a cell says of the times in its row: `hours`, `per lot`, `min/pc`.
    pub(crate) fn of_cell(cell: &str) -> Option<Self> {
        let words = words(cell);
        let is_known = words.iter().all(is_of_timing) && !words.first()?.is_number();
        Some(Self::of_words(cell, &words)).filter(|&it| is_known && it != Self::default())
    }

    /// The station in a label such as `Etch (min per lot)` or `Setup Etch`, and the rest.
    pub(crate) fn of_station(label: &str) -> (&str, Self) {
        if is_literal(label) {
            return (label, Self::default());
        }
        let words = words(label);

        let known = words.len() - words.iter().rev().take_while(|it| is_of_timing(it)).count();
        // The 2 of `Etch 2 (min)` is part of the name.
        let end = known + words[known..].iter().take_while(|it| it.is_number()).count();
        let lead = words[..end].iter().take_while(|it| it.means_any(SETUP)).count();
        let has_tail = end < words.len() && is_plain(label, &words[end..]);
        let first = lead.min(end.saturating_sub(1));
        let end = if has_tail { end } else { words.len() };
        if end == 0 {
            return (label, Self::default());
        }
        let from = if first > 0 { words[first].range.start } else { 0 };
        let name = &label[from..words.get(end).map_or(label.len(), |it| it.range.start)];
        let name = name.trim_end_matches(|it: char| it.is_whitespace() || "([（_-,:/".contains(it));
        let rest: Vec<_> = words[..first].iter().chain(&words[end..]).cloned().collect();
        (name, Self::of_words(label, &rest))
    }

    /// From a title or a line of help. A unit or a basis counts only if no other is mentioned.
    pub(crate) fn of_title(title: &str) -> Self {
        let words = words(title);
        let after_per = words.windows(2).filter(|it| it[0].means(Meaning::Per)).map(|it| &it[1]);
        let bases = after_per.filter_map(|word| match word.means_any(PIECE) {
            true => Some(Basis::Pieces(1)),
            false => word.means(Meaning::Lot).then_some(Basis::Lot),
        });
        let named = words.iter().filter(|it| it.means(Meaning::Bare));
        // In a title, days and weeks are the period of the plan, and no unit.
        let units = named.filter_map(|it| unit_named(&it.text)).chain(split_unit(title).1);
        Self { basis: unanimous(bases), unit: unanimous(units.filter(|it| it.seconds() <= 3600)) }
    }

    /// Takes from `other` what this leaves open.
    pub(crate) fn or(self, other: Self) -> Self {
        Self { basis: self.basis.or(other.basis), unit: self.unit.or(other.unit) }
    }

    fn of_words(label: &str, words: &[Word]) -> Self {
        let find = |meanings: &[Meaning]| words.iter().position(|it| it.means_any(meanings));
        let unit = words.iter().enumerate().find_map(|(at, it)| Some((at, unit_named(&it.text)?)));
        let is_after_per = |at: usize| is_after_per(label, words, at);
        let pieces = find(PIECE).or(find(&[Meaning::Quantity]));
        // The 1 of `Time 1` counts no pieces.
        let is_bracketed =
            |at: usize| label[..words[at].range.start].trim_end().ends_with(['(', '[']);
        let counts_pieces = |&at: &usize| {
            is_after_per(at)
                || pieces == Some(at + 1)
                || is_bracketed(at) && words[at].text.len() > 1
        };
        let count = (0..words.len()).filter(counts_pieces).find_map(|at| count_at(&words[at..]));
        let is_rate = |(at, _)| {
            is_after_per(at)
                && (pieces.is_some() || find(&[Meaning::Time]).is_none_or(|it| it >= at))
        };
        let cases = [
            (unit.is_some_and(is_rate), Basis::Rate),
            (count.is_some(), Basis::Pieces(count.unwrap_or(1))),
            (find(SETUP).is_some(), Basis::Setup),
            (find(&[Meaning::Lot]).is_some(), Basis::Lot),
            (pieces.is_some(), Basis::Pieces(1)),
        ];
        Self { basis: first_case(cases), unit: unit.map(|it| it.1) }
    }
}

fn is_of_timing(word: &Word) -> bool {
    use Meaning::*;
    word.means_any(&[Time, Filler, Per, Piece, Each, Quantity, Lot, Setups, Table, Plan, Output])
        || multiple_named(word).is_some()
        || unit_named(&word.text).is_some()
        || word.is_number()
}

/// Whether these words of a label surely speak of a time. The H of `Oven H` does not.
fn is_plain(label: &str, words: &[Word]) -> bool {
    let is_marked = |word: &Word| {
        label[..word.range.start].trim_end().ends_with(['(', '[', '（', '/'])
            || label[word.range.end..].trim_start().starts_with('/')
    };
    let is_sure =
        |it: &Word| it.means_any(&[Meaning::Time, Meaning::Per, Meaning::Setups, Meaning::Bare]);
    let may_be = |it: &Word| unit_named(&it.text).is_some() || it.means(Meaning::Lot);
    words.iter().any(|it| is_sure(it) || it.text == "run" || is_marked(it) && may_be(it))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_of_times() {
        for (basis, unit, labels) in [
            (
                Some(Basis::Pieces(1)),
                "min",
                "Minutes per piece|min/pc|Stückzeit (min)|单件工时(分钟)",
            ),
            (
                Some(Basis::Pieces(100)),
                "h",
                "Hours per 100 pcs|h/100|Hours per hundred|Hours (100 pcs)",
            ),
            (Some(Basis::Pieces(12)), "min", "Minutes per dozen|min/doz"),
            (Some(Basis::Pieces(1000)), "h", "Hours per 1,000|Hours per thousand"),
            (Some(Basis::Lot), "min", "Batch time (min)|Minuten pro Los|Fixed minutes"),
            (Some(Basis::Setup), "h", "Setup (h)|Set-up hours|Rüstzeit [h]"),
            (
                Some(Basis::Rate),
                "h",
                "Pieces per hour|pcs/h|Throughput per hour|Output/h|Run rate (units/hr)|UPH",
            ),
            (None, "s", "Cycle time (s)|Run (sec)"),
        ] {
            let expected = Some(Timing { basis, unit: unit.parse().ok() });
            labels.split('|').for_each(|it| assert_eq!(Timing::of_time(it), expected, "{it}"));
        }
        assert!(["Queue time", "Step", "Lot size"].iter().all(|it| Timing::of_time(it).is_none()));
    }

    #[test]
    fn stations_in_labels() {
        for (label, station, basis) in [
            ("Etch (min per lot)", "Etch", Some(Basis::Lot)),
            ("Setup Etch", "Etch", Some(Basis::Setup)),
            ("Etch 2 min/pc", "Etch 2", Some(Basis::Pieces(1))),
            ("Oven H", "Oven H", None),
            ("Wash board", "Wash board", None),
        ] {
            let (name, timing) = Timing::of_station(label);
            assert_eq!((name, timing.basis), (station, basis), "{label}");
        }
    }
}
