//! What a sheet's name, or the line over a table, says that the table is.

use rpfs_core::Unit;

use super::{Meaning, Word, split_unit, words};

/// The ways to end a title such as `Drill setups`. `Shop setup` is something else.
const ENDINGS: [&str; 4] = [" setups", " setup times", " changeovers", " changeover times"];
/// What a title may have in the place of a machine's name.
const ANY_MACHINE: [&str; 7] =
    ["", "all", "all machines", "job", "machine", "machines", "sequence-dependent"];

/// The times between operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Delays {
    Transport,
    Setups,
}

impl Delays {
    pub(crate) fn name(self) -> &'static str {
        if self == Self::Transport { "transport" } else { "setups" }
    }

    pub(crate) fn meaning(self) -> Meaning {
        if self == Self::Transport { Meaning::Transport } else { Meaning::Setups }
    }

    /// If a label begins with a word for this kind: the rest, and whether that word has other
    /// meanings.
    pub(crate) fn after_word(self, label: &str) -> Option<(&str, bool)> {
        let words = words(label);
        // Many languages put the time first, as in `Tiempos de preparación`.
        let has_lead = words.first()?.means(Meaning::Time);
        let lead = words.iter().take_while(|it| it.means_any(&[Meaning::Time, Meaning::Filler]));
        let (word, rest) = words[if has_lead { lead.count() } else { 0 }..].split_first()?;
        let extras = rest.iter().take_while(|it| it.means_any(&[Meaning::Table, Meaning::Time]));
        let end = extras.last().unwrap_or(word).range.end;
        let is_vague = word.means(Meaning::Vague) && end == word.range.end && !has_lead;
        let rest = label[end..].trim_matches(|it: char| !it.is_alphanumeric());
        word.means(self.meaning()).then_some((rest, is_vague))
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Heading<'a> {
    pub(crate) kind: Delays,
    /// As in `Setups Drill`.
    pub(crate) machine: Option<&'a str>,
    pub(crate) unit: Option<Unit>,
    /// Whether the table may be about something else.
    pub(crate) is_vague: bool,
}

impl From<Delays> for Heading<'_> {
    fn from(kind: Delays) -> Self {
        Self { kind, machine: None, unit: None, is_vague: false }
    }
}

impl<'a> Heading<'a> {
    pub(crate) fn of(text: &'a str) -> Option<Self> {
        let (text, unit) = split_unit(text);
        if let Some(("", is_vague)) = Delays::Transport.after_word(text) {
            return Some(Self { unit, is_vague, ..Delays::Transport.into() });
        }
        let before_ending = |ending: &str| {
            let (rest, end) = text.split_at_checked(text.len().checked_sub(ending.len())?)?;
            end.eq_ignore_ascii_case(ending).then_some((rest, false))
        };
        let by_ending = || ENDINGS.into_iter().find_map(before_ending);
        let (rest, is_vague) = Delays::Setups.after_word(text).or_else(by_ending)?;
        let rest = ["for ", "on "].iter().find_map(|it| rest.strip_prefix(it)).unwrap_or(rest);
        let is_any =
            ANY_MACHINE.iter().any(|word| word.eq_ignore_ascii_case(rest)) || says_by_what(rest);
        Some(Self { kind: Delays::Setups, machine: (!is_any).then_some(rest), unit, is_vague })
    }
}

/// `by product` or `per station`, where a machine's name may stand.
fn says_by_what(text: &str) -> bool {
    use Meaning::*;
    let words = words(text);
    let is_link = |it: &Word| it.means_any(&[Per, By, Between]);
    let is_plain = words.len() > 1 && is_link(&words[0])
        || words.iter().any(|it| it.text.starts_with("produ"));
    let is_known =
        |it: &Word| is_link(it) || it.means_any(&[Product, Job, Machine, Shop, And, Filler]);
    is_plain && words.iter().all(is_known)
}
