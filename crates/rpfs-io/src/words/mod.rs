//! What words mean. The words themselves are data, in `words.csv`.
//!
//! [`words`] cuts a label into words with their meanings. [`label`] finds units, levels and
//! numbers in it, [`Role`] says what a column under it is for, and [`Heading`] what a table is.
//! A planner's tables also have a [`Topic`], a [`Field`] in each column, a [`Timing`] to their times
//! and the days of a [`Week`].

mod field;
mod heading;
pub(crate) mod label;
mod role;
mod timing;
mod weekday;

use std::collections::HashMap;
use std::ops::Range;
use std::sync::LazyLock;

pub(crate) use field::{Field, Topic, is_all};
pub(crate) use heading::{Delays, Heading};
pub(crate) use role::Role;
pub(crate) use timing::{Basis, Timing};
pub(crate) use weekday::{Days, Week};

use crate::base::text::ascii_digits;

macro_rules! meanings {
    ($($(#[$about:meta])* $variant:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Meaning {
            $($(#[$about])* $variant,)*
        }

        const MEANINGS: &[(&str, Meaning)] = &[$(($name, Meaning::$variant),)*];
    };
}

meanings! {
    Job "job",
    /// Names the job if nothing does so more plainly: `product`.
    Name "name",
    /// Makes an identifier of any label that it ends: `Customer code`.
    Id "id",
    Level "level",
    Machine "machine",
    Step "step",
    Time "time",
    Due "due",
    /// The due date alone or beside a word that means `by`: `Ship date`.
    Delivery "delivery",
    By "by",
    Release "release",
    Weight "weight",
    Total "total",
    Average "average",
    Quantity "quantity",
    /// Is about neither times nor dates: `price`.
    Aside "aside",
    /// Over a column, setup or transport times that stand beside the jobs' own.
    Delay "delay",
    /// Adds nothing to the word beside it.
    Filler "filler",
    Date "date",
    /// Ends the label of a date's time of day.
    Clock "clock",
    /// Ends the label of a column of units.
    Unit "unit",
    /// Shows that a weight is a mass.
    Mass "mass",
    Per "per",
    Piece "piece",
    /// Before a number, these name a job, a level or a machine: `J1`, `L1`, `M1`.
    JobPrefix "job-prefix",
    LevelPrefix "level-prefix",
    MachinePrefix "machine-prefix",
    /// Beside machines numbered with this word, a column of another name is left out. Files that
    /// are in use rest on which words have this meaning, so no word gains or loses it.
    Series "series",
    /// A usual name for a machine: `oven`.
    Process "process",
    Setups "setups",
    Transport "transport",
    /// A title with this word may be about something else, as a sheet `Setup` may hold settings.
    Vague "vague",
    /// May follow in a title: `Setup matrix`.
    Table "table",
    From "from",
    To "to",
    /// In the place of a due date.
    Never "never",
    /// In the place of any value.
    Unknown "unknown",
    Instance "instance",
    /// Begins a note on a benchmark instance: `best`, `seed`.
    Result "result",
    Seconds "seconds",
    Minutes "minutes",
    Hours "hours",
    Days "days",
    Weeks "weeks",
    /// A unit that is no other word, and so counts without brackets.
    Bare "bare",
    /// A unit that is cut from a machine's name. As with `series`, no word gains or loses this.
    Cut "cut",
    /// These two carry a number, as in `month:3`.
    Ordinal "ordinal",
    Month "month",
    OrdinalEnding "ordinal-ending",
    /// May stand in a date, and adds nothing to it.
    DatePart "date-part",
    /// The rest count in a planner's tables only.
    Product "product",
    /// In a routing, these say that a time is for the whole order, or for one piece.
    Lot "lot",
    Each "each",
    Routing "routing",
    /// A station, in words that do not name a machine in a table of times: `department`.
    Shop "shop",
    /// Over the number of a station's machines. A `capacity` may be hours instead.
    Copies "copies",
    Capacity "capacity",
    /// Over the number of one of them.
    Copy "copy",
    Shift "shift",
    Break "break",
    Down "down",
    Reason "reason",
    Begin "begin",
    End "end",
    Day "day",
    Period "period",
    /// Carries its days, with Monday as 1: `weekday:1`, or `weekday:67` for the weekend.
    Weekday "weekday",
    /// Between two days or times, as in `Mon to Fri` and `Sat and Sun`.
    Through "through",
    And "and",
    /// In a title such as `Setups between products`.
    Between "between",
    /// In the place of a station or a product.
    All "all",
    Settings "settings",
    /// Adds nothing to a setting's label: `Plan start`.
    Plan "plan",
    Interleave "interleave",
    Yes "yes",
    No "no",
}

/// All that a word means, in any language.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    meanings: u128,
    /// Of an ordinal or a month.
    pub(crate) number: u8,
}

impl Entry {
    pub(crate) fn means(self, meaning: Meaning) -> bool {
        self.meanings >> meaning as u32 & 1 == 1
    }
}

#[derive(Default)]
struct Vocabulary {
    words: HashMap<String, Entry>,
    /// Phrases and symbols.
    labels: HashMap<String, Entry>,
    months: Vec<(String, u8)>,
    weeks: Vec<Week>,
}

impl Vocabulary {
    fn add_days(&mut self, language: &str, name: &str, digits: &str) {
        if self.weeks.last().is_none_or(|week| week.language != language) {
            self.weeks.push(Week { language: language.into(), names: Vec::new() });
        }
        let days = Days::of_digits(digits).expect("words.csv has the weekdays 1 to 7");
        let week = self.weeks.last_mut().expect("one was just added");
        week.names.push((weekday::bare(name), days));
    }
}

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let text = include_str!("words.csv").as_bytes();
    let mut rows = csv::ReaderBuilder::new().comment(Some(b'#')).from_reader(text);
    let (mut all, mut row) = (Vocabulary::default(), csv::StringRecord::new());
    while rows.read_record(&mut row).expect("words.csv has three columns") {
        let word = folded(&row[0]);
        let is_label = word.contains(' ') || &row[1] == "symbol";
        for meaning in row[2].split(' ') {
            let (name, number) = meaning.split_once(':').unwrap_or((meaning, ""));
            let known = MEANINGS.iter().find(|(known, _)| *known == name);
            let &(_, meaning) = known.expect("words.csv has only known meanings");
            if meaning == Meaning::Weekday {
                all.add_days(&row[1], &word, number);
                continue;
            }
            let entries = if is_label { &mut all.labels } else { &mut all.words };
            let entry = entries.entry(word.clone()).or_default();
            entry.meanings |= 1 << meaning as u32;
            entry.number = number.parse().unwrap_or(entry.number);
            all.months.extend((meaning == Meaning::Month).then(|| (folded(&row[0]), entry.number)));
        }
    }
    all
});

/// What a text means as one word.
pub(crate) fn look_up(word: &str) -> Entry {
    VOCABULARY.words.get(&folded(word)).copied().unwrap_or_default()
}

/// What the words mean together, as a phrase or a symbol.
pub(crate) fn look_up_whole(words: &[Word]) -> Entry {
    let words: Vec<_> = words.iter().map(|word| word.text.as_str()).collect();
    VOCABULARY.labels.get(&words.join(" ")).copied().unwrap_or_default()
}

/// The month, from 1, that a word names or shortens.
pub(crate) fn month(word: &str) -> Option<u8> {
    let word = folded(word);
    let mut months = VOCABULARY.months.iter().filter(|it| it.0.starts_with(&word)).map(|it| it.1);
    months.next().filter(|&first| word.chars().count() >= 3 && months.all(|it| it == first))
}

/// In lower case, and with one form of the letters that keyboards have in two.
fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let one_form = |it| match it {
        'ي' => 'ی',
        'ك' => 'ک',
        'ı' => 'i',
        'ё' => 'е',
        other => other,
    };
    let letters = ascii_digits(text);
    letters
        .chars()
        .flat_map(char::to_lowercase)
        .filter(|&it| !is_accent(it))
        .map(one_form)
        .collect()
}

/// An accent that is stored apart from its letter.
fn is_accent(it: char) -> bool {
    ('\u{300}'..='\u{36f}').contains(&it)
}

/// Chinese, Japanese and Korean, which join words without a space.
fn is_unspaced(it: char) -> bool {
    matches!(it, '\u{3040}'..='\u{9fff}' | '\u{ac00}'..='\u{d7af}')
}

/// One word of a label.
#[derive(Clone, Debug)]
pub(crate) struct Word {
    /// In lower case.
    pub(crate) text: String,
    /// Where it lies in the label.
    pub(crate) range: Range<usize>,
    pub(crate) entry: Entry,
}

impl Word {
    fn new(label: &str, range: Range<usize>) -> Self {
        let text = folded(&label[range.clone()]);
        Self { entry: VOCABULARY.words.get(&text).copied().unwrap_or_default(), text, range }
    }

    pub(crate) fn means(&self, meaning: Meaning) -> bool {
        self.entry.means(meaning)
    }

    pub(crate) fn means_any(&self, meanings: &[Meaning]) -> bool {
        meanings.iter().any(|&meaning| self.means(meaning))
    }
}

/// A label's words. Letters and digits are apart, and so are the parts of `dueDate`. The parts of
/// `set-up` are one.
pub(crate) fn words(label: &str) -> Vec<Word> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    let mut before = ' ';
    for (index, it) in label.char_indices().take(200) {
        let continues = before.is_alphanumeric()
            && before.is_numeric() == it.is_numeric()
            && is_unspaced(before) == is_unspaced(it)
            && !(before.is_lowercase() && it.is_uppercase());
        match runs.last_mut() {
            Some(run) if continues && (it.is_alphanumeric() || is_accent(it)) => {
                run.end = index + it.len_utf8();
            }
            _ if it.is_alphanumeric() => runs.push(index..index + it.len_utf8()),
            _ => {}
        }
        before = if is_accent(it) { before } else { it };
    }
    let mut words = Vec::with_capacity(runs.len());
    for run in runs {
        if label[run.clone()].starts_with(is_unspaced) {
            split_unspaced(label, run, &mut words);
        } else if let Some(whole) = words.last().and_then(|first| joined(label, first, &run)) {
            words.pop();
            words.push(whole);
        } else {
            words.push(Word::new(label, run));
        }
    }
    words
}

/// The known word that an unknown one makes with the next, across a hyphen or a space. Short ones
/// come about by chance.
fn joined(label: &str, first: &Word, next: &Range<usize>) -> Option<Word> {
    let is_part = first.entry.meanings == 0 && first.text.len() > 2;
    if !is_part
        || next.len() < 2
        || !matches!(&label[first.range.end..next.start], "" | "-" | " " | "_")
    {
        return None;
    }
    let text = first.text.clone() + &folded(&label[next.clone()]);
    let &entry = VOCABULARY.words.get(&text)?;
    Some(Word { text, range: first.range.start..next.end, entry })
}

/// Takes the longest known word at each place. A single sign is too often part of another word.
fn split_unspaced(label: &str, run: Range<usize>, words: &mut Vec<Word>) {
    const LONGEST: usize = 6;
    let starts = label[run.clone()].char_indices().map(|(index, _)| run.start + index);
    let bounds: Vec<_> = starts.chain([run.end]).collect();
    let (mut place, mut unknown_from) = (0, run.start);
    while let Some(&start) = bounds.get(place) {
        let is_known = |&end: &usize| VOCABULARY.words.contains_key(&label[start..bounds[end]]);
        let known = (place + 2..bounds.len().min(place + LONGEST + 1)).rev().find(is_known);
        if (known.is_some() || start == run.end) && unknown_from < start {
            words.push(Word::new(label, unknown_from..start));
        }
        if let Some(end) = known {
            words.push(Word::new(label, start..bounds[end]));
            unknown_from = bounds[end];
        }
        place = known.unwrap_or(place + 1);
    }
}

/// Whether any word of a label has this meaning.
pub(crate) fn has(label: &str, meaning: Meaning) -> bool {
    words(label).iter().any(|word| word.means(meaning))
}

pub(crate) fn starts_with(label: &str, meaning: Meaning) -> bool {
    words(label).first().is_some_and(|word| word.means(meaning))
}

pub(crate) fn ends_with(label: &str, meaning: Meaning) -> bool {
    words(label).last().is_some_and(|word| word.means(meaning))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_may_be_written_in_two() {
        for label in ["Set-up", "set ups", "SetUp", "Change-over", "change_over"] {
            assert!(matches!(&words(label)[..], [word] if word.means(Meaning::Setups)), "{label}");
        }
        assert!(["Work order", "Touch-up", "M in"].iter().all(|label| words(label).len() == 2));
    }

    #[test]
    fn every_row_can_be_met_in_a_label() {
        for word in VOCABULARY.words.keys() {
            assert_eq!(words(word).iter().map(|it| &it.text).collect::<Vec<_>>(), [word]);
        }
        for phrase in VOCABULARY.labels.keys() {
            assert!(look_up_whole(&words(phrase)).meanings != 0, "{phrase}");
        }
        assert!(MEANINGS.len() <= 128);
    }
}
