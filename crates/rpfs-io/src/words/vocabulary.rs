//! The words of `words.csv`, and how a label is cut into words.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::LazyLock;

use serde::Deserialize;
use serde::de::value::{Error, StrDeserializer};

use super::Meaning;
use crate::base::{ascii_digits, unanimous};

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

    pub(crate) fn means_any(self, meanings: &[Meaning]) -> bool {
        meanings.iter().any(|&meaning| self.means(meaning))
    }
}

#[derive(Default)]
pub(super) struct Vocabulary {
    words: HashMap<String, Entry>,
    /// Phrases and symbols.
    labels: HashMap<String, Entry>,
    months: Vec<(String, u8)>,
    /// The language, the name, and the days as digits with Monday as 1.
    pub(super) weekdays: Vec<(String, String, String)>,
}

pub(super) static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let text = include_str!("words.csv").as_bytes();
    let mut rows = csv::ReaderBuilder::new().comment(Some(b'#')).from_reader(text);
    let (mut all, mut row) = (Vocabulary::default(), csv::StringRecord::new());
    while rows.read_record(&mut row).expect("words.csv has three columns") {
        let word = folded(&row[0]);
        let is_label = word.contains(' ') || &row[1] == "symbol";
        for meaning in row[2].split(' ') {
            let (name, number) = meaning.split_once(':').unwrap_or((meaning, ""));
            let meaning = Meaning::deserialize(StrDeserializer::<Error>::new(name));
            let meaning = meaning.expect("words.csv has only known meanings");
            if meaning == Meaning::Weekday {
                all.weekdays.push((row[1].into(), word.clone(), number.into()));
                continue;
            }
            let entries = if is_label { &mut all.labels } else { &mut all.words };
            let entry = entries.entry(word.clone()).or_default();
            entry.meanings |= 1_u128.checked_shl(meaning as u32).expect("at most 128 meanings");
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
    let months = VOCABULARY.months.iter().filter(|it| it.0.starts_with(&word)).map(|it| it.1);
    unanimous(months).filter(|_| word.chars().count() >= 3)
}

/// In lower case, and with one form of the letters that keyboards have in two.
pub(super) fn folded(text: &str) -> String {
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
    let lower = letters.chars().flat_map(char::to_lowercase);
    lower.filter(|&it| !is_accent(it)).map(one_form).collect()
}

/// An accent that is stored apart from its letter.
fn is_accent(it: char) -> bool {
    ('\u{300}'..='\u{36f}').contains(&it)
}

/// Chinese, Japanese and Korean, which join words without a space.
pub(super) fn is_unspaced(it: char) -> bool {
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

    pub(crate) fn is_number(&self) -> bool {
        self.text.starts_with(|it: char| it.is_ascii_digit())
    }

    pub(crate) fn means_any(&self, meanings: &[Meaning]) -> bool {
        self.entry.means_any(meanings)
    }
}

/// A label's words. Letters and digits are apart, and so are the parts of `dueDate`. The parts of
/// `set-up` are one.
pub(crate) fn words(label: &str) -> Vec<Word> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    let mut before = ' ';
    for (index, it) in label.char_indices().take(200) {
        let is_same_script =
            before.is_numeric() == it.is_numeric() && is_unspaced(before) == is_unspaced(it);
        let is_new_hump = before.is_lowercase() && it.is_uppercase();
        let continues = before.is_alphanumeric() && is_same_script && !is_new_hump;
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
    let is_adjacent = matches!(&label[first.range.end..next.start], "" | "-" | " " | "_");
    if !is_part || !is_adjacent || next.len() < 2 {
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
    }
}
