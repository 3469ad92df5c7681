//! What a label says that its column is for.

use super::{
    Meaning, Word, before_per, ends_with, is_literal, is_machine_label, level_named, look_up,
    look_up_whole, says_when_supplied, split_unit, stem_of, words,
};
use crate::base::Role;

/// The roles that a phrase or a symbol may have.
const OF_WHOLE_LABELS: [(Meaning, Role); 10] = [
    (Meaning::Job, Role::Job),
    (Meaning::Machine, Role::Machine),
    (Meaning::Time, Role::Time),
    (Meaning::Due, Role::Due),
    (Meaning::Delivery, Role::Delivery),
    (Meaning::Release, Role::Release),
    (Meaning::Weight, Role::Weight),
    (Meaning::Total, Role::Total),
    (Meaning::Quantity, Role::Quantity),
    (Meaning::Aside, Role::Aside),
];

type Rule = fn(&Label) -> bool;

/// The first rule that holds gives the role.
const RULES: &[(Rule, Role)] = &[
    (|it| it.has(Meaning::Total), Role::Total),
    (|it| it.has(Meaning::Due), Role::Due),
    (|it| it.has(Meaning::Release) || says_when_supplied(&it.words), Role::Release),
    (|it| it.is_mass, Role::Aside),
    (|it| it.has(Meaning::Weight), Role::Weight),
    (|it| it.has(Meaning::Delay) && !it.has(Meaning::Job), Role::Delay),
    (|it| it.has(Meaning::Aside) && !it.has(Meaning::Job), Role::Aside),
    (|it| it.has(Meaning::Quantity) && !it.has(Meaning::Job), Role::Quantity),
    (|it| it.is(Meaning::Delivery), Role::Delivery),
    (|it| it.has(Meaning::Delivery) && it.has(Meaning::By), Role::Delivery),
    (Label::is_only_a_unit, Role::Time),
    (|it| it.is(Meaning::Job) && !it.has(Meaning::Date), Role::Job),
    (|it| it.is(Meaning::Level), Role::Level),
    (|it| it.is(Meaning::Machine), Role::Machine),
    (|it| it.is(Meaning::Step) || it.has_just(2, Meaning::Step), Role::Step),
    (|it| it.is(Meaning::Time) || it.has(Meaning::Time) && it.has(Meaning::Step), Role::Time),
    (|it| it.is(Meaning::Name) || it.ends_in_id(), Role::Name),
    (|it| it.has(Meaning::Delay), Role::Delay),
    (|it| it.has(Meaning::Quantity), Role::Quantity),
    (|it| it.has(Meaning::Aside), Role::Aside),
];

impl Role {
    pub(crate) fn of(text: &str) -> Option<Self> {
        if is_literal(text) || text.is_empty() {
            return None;
        }
        if text == "#" || text == "№" || text.starts_with("Unnamed: ") {
            return Some(Self::Name);
        }
        let (stem, unit) = split_unit(text);
        let stem = stem_of(stem);
        let words = words(stem);
        if words.iter().any(Word::is_number) {
            return None;
        }
        // In capitals, DI and RI are more often machines than symbols.
        let is_initials = stem.len() == 2 && stem.ends_with('I');
        // `Work centre ID` is a work centre.
        let ids =
            words.iter().rev().take_while(|it| it.means(Meaning::Id) && words.len() > 2).count();
        let phrases = [words.len(), words.len() - ids].map(|end| look_up_whole(&words[..end]));
        let phrases = &phrases[..if is_initials { 0 } else { 2 }];
        let as_whole =
            OF_WHOLE_LABELS.into_iter().find(|own| phrases.iter().any(|it| it.means(own.0)));
        let is_mass = ends_with(text, Meaning::Mass);
        let label = Label { words, has_unit: unit.is_some(), is_mass };
        let by_rule = || RULES.iter().find(|(holds, _)| holds(&label)).map(|&(_, role)| role);
        let time_per_piece = before_per(text).and_then(Self::of).filter(|&it| it == Self::Time);
        time_per_piece.or(as_whole.map(|(_, role)| role)).or_else(by_rule)
    }
}

struct Label {
    words: Vec<Word>,
    has_unit: bool,
    is_mass: bool,
}

impl Label {
    fn has(&self, meaning: Meaning) -> bool {
        self.words.iter().any(|word| word.means(meaning))
    }

    fn core(&self) -> impl Iterator<Item = &Word> {
        self.words.iter().filter(|word| !word.means(Meaning::Filler))
    }

    /// Whether its only word, fillers aside, has this meaning.
    fn is(&self, meaning: Meaning) -> bool {
        self.words.len() == 1 && self.has(meaning) || self.has_just(1, meaning)
    }

    /// Whether it is so many words with this meaning, fillers aside. `Step sequence` is two.
    fn has_just(&self, count: usize, meaning: Meaning) -> bool {
        self.core().count() == count && self.core().all(|word| word.means(meaning))
    }

    /// `Processing (min)` or `Machine hours`.
    fn is_only_a_unit(&self) -> bool {
        let keys = [Meaning::Job, Meaning::Level, Meaning::Machine, Meaning::Step];
        let is_all_filler = self.core().next().is_none() && !self.words.is_empty();
        self.has_unit && (is_all_filler || keys.into_iter().any(|key| self.is(key)))
    }

    fn ends_in_id(&self) -> bool {
        matches!(&self.words[..], [_, .., last] if last.means(Meaning::Id))
    }
}

/// `Total`, `Total hours` or `A-101 Total`.
pub(crate) fn is_total_label(label: &str) -> bool {
    let words: Vec<_> = label.split_whitespace().take(5).collect();
    let is_total = |word: Option<&&str>| {
        word.is_some_and(|it| !it.contains(char::is_numeric) && Role::of(it) == Some(Role::Total))
    };
    !is_literal(label) && words.len() <= 4 && (is_total(words.first()) || is_total(words.last()))
}

/// Whether two words of a header that was cut at spaces belong together.
pub(crate) fn belong_together(first: &str, second: &str) -> bool {
    let is_number = second.chars().all(char::is_numeric) && !first.ends_with(char::is_numeric);
    let has_filler = [first, second].into_iter().any(|it| look_up(it).means(Meaning::Filler));
    let is_suffix = is_number || second.starts_with(['(', '[']);
    let is_one_label = has_filler && Role::of(&format!("{first} {second}")).is_some();
    let is_level_and_machine = level_named(first).is_some() && is_machine_label(second);
    is_suffix || is_one_label || is_level_and_machine
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roles() {
        for (role, labels) in [
            (Some(Role::Job), "Job|job_id|JobName|Order No.|Work order|Job\\Machine|كار"),
            (Some(Role::Job), "订单号|ジョブ名|작업번호|İŞ|Número de pedido|Номер заказа"),
            (Some(Role::Due), "due|Due date|DUE_DATE|dueDate|Deadline|Due (h)|d_j|موعد تحویل"),
            (
                Some(Role::Due),
                "dj|d_i|di|交货期(天)|納期|납기일|E\u{301}che\u{301}ance|Jatuh tempo",
            ),
            (Some(Role::Delivery), "Fecha de entrega|Data di consegna|Teslim Tarihi|Ship by"),
            (Some(Role::Level), "level|Pass|layer no|سطح"),
            (Some(Role::Time), "processing_time|Duration [min]|time|Hours|Cycle minutes"),
            (Some(Role::Time), "Minutes per panel|加工时间|処理時間|Tempo por lote|İşlem süresi"),
            (Some(Role::Release), "Release date|ready time|Arrival|rj"),
            (Some(Role::Total), "Total|Total time|Sum|合计"),
            (None, "M1|Drill|Level 1|D|Laser cutting|'due|Milling machine|DI"),
            (None, "切割时间|总装|加工中心|Tiempo de corte|Tempo di taglio|Transporte"),
            (Some(Role::Aside), "Order date|Lead time|Weight (kg)|weight_kg|Distance"),
        ] {
            labels.split('|').for_each(|label| assert_eq!(Role::of(label), role, "{label}"));
        }
    }
}
