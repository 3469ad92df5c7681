//! The parts of a label: its unit, its level and its number.

use rpfs_core::Unit;

use super::{Meaning, Word, ends_with, has, look_up, look_up_whole, unit_named, words};

/// Whether a label begins with `'`, and so is a name whatever its words mean.
pub(crate) fn is_literal(label: &str) -> bool {
    label.starts_with('\'')
}

/// What two labels of one machine have in common. Case counts only in a literal name.
pub(crate) fn machine_key(label: &str) -> String {
    if is_literal(label) { label.into() } else { label.to_lowercase() }
}

/// The corner of a matrix often names both sides, as `Job\Machine` does. Gives the part that is
/// about the rows. `Day(s)` gives `Day`.
pub(crate) fn stem_of(label: &str) -> &str {
    label.split(['\\', '/', '(', '（']).next().unwrap_or("")
}

/// Whether a flag's `name` means this label.
pub(crate) fn is_called(label: &str, name: &str) -> bool {
    let plain = |text: &str| split_unit(text.trim()).0.trim_start_matches('\'').to_lowercase();
    plain(label) == plain(name)
}

/// A label without a unit or a colon at its end, and the unit's word.
fn split_unit_word(label: &str) -> (&str, Option<&str>) {
    if is_literal(label) {
        return (label, None);
    }
    let label = label.trim_end_matches(':').trim_end();
    let bracketed = || {
        let (name, word) = label.strip_suffix([')', ']', '）'])?.rsplit_once(['(', '[', '（'])?;
        let word = word.trim_start_matches("in ").trim();
        unit_named(word).map(|_| (name.trim_end(), word))
    };
    // Without brackets, the H of `Oven H` or the second of `Etch second` is part of the name.
    let bare = || {
        let (name, word) = label.rsplit_once([' ', '_']).unwrap_or((label, label));
        let is_unit = look_up(word.trim_end_matches('.')).means(Meaning::Bare);
        (is_unit || label.ends_with("_h"))
            .then(|| (name.strip_suffix(" in").unwrap_or(name).trim_end(), word))
    };
    bracketed().or_else(bare).map_or((label, None), |(name, word)| (name, Some(word)))
}

/// A label without a unit at its end, and that unit: `Saw (h)`, `Due in days`, `saw_min`.
pub(crate) fn split_unit(label: &str) -> (&str, Option<Unit>) {
    let (name, word) = split_unit_word(label);
    let before_per = || split_unit_word(before_per(label)?).1;
    (name, word.or_else(before_per).and_then(unit_named))
}

/// A label as the name of a machine.
pub(crate) fn machine_name(label: &str) -> &str {
    match split_unit_word(label) {
        (_, Some(word)) if !look_up(word.trim_end_matches('.')).means(Meaning::Cut) => label,
        (name, _) => name,
    }
}

/// `Minutes` in `Minutes per panel`.
pub(super) fn before_per(label: &str) -> Option<&str> {
    if !label.contains([' ', '_']) {
        return None;
    }
    let words = words(label);
    let per =
        words.get(1..words.len().checked_sub(1)?)?.iter().find(|it| it.means(Meaning::Per))?;
    Some(label[..per.range.start].trim_end_matches([' ', '_']))
}

/// Whether a label says that its times are for one piece: `Minutes per panel`, `min/pc`.
pub(crate) fn is_per_piece(label: &str) -> bool {
    ends_with(label, Meaning::Piece) && (label.contains('/') || has(label, Meaning::Per))
}

/// Whether a label has a word that says nothing of a role, as `Mold release` has.
pub(crate) fn has_other_word(label: &str) -> bool {
    use Meaning::*;
    let known = [
        Job, Time, Due, Delivery, Release, Weight, Quantity, Aside, Delay, Filler, Begin, Date,
        Day, Clock,
    ];
    let is_known = |word: &Word| word.means_any(&known) || ["j", "i"].contains(&&*word.text);
    let words = words(split_unit(label).0);
    let is_a_phrase = look_up_whole(&words).means_any(&known) || says_when_supplied(&words);
    words.len() > 1 && !words.iter().all(is_known) && !is_a_phrase
}

/// `Matl avail` or `Kit date`: when what an order is made of will be there.
pub(super) fn says_when_supplied(words: &[Word]) -> bool {
    use Meaning::*;
    let says_when = |it: &Word| it.means_any(&[Release, Arrived, Date]) || it.text == "eta";
    let is_known = |it: &Word| says_when(it) || it.means_any(&[Supply, Filler, From]);
    words.iter().any(|it| it.means(Supply))
        && words.iter().any(says_when)
        && words.iter().all(is_known)
}

/// The unit that any word of a label names, as in `Minutes left`.
pub(crate) fn unit_in(label: &str) -> Option<Unit> {
    let mut bare = words(label).into_iter().filter(|it| it.means(Meaning::Bare));
    split_unit(label).1.or_else(|| bare.find_map(|it| unit_named(&it.text)))
}

/// A level's number in a label, and what is left: `L2 M1` and `Etch (pass 2)` have both.
pub(crate) fn split_level(label: &str) -> Option<(i64, String)> {
    if is_literal(label) {
        return None;
    }
    let words = words(label);
    let means = |index: usize, meaning| words.get(index).is_some_and(|it| it.means(meaning));
    let is_level = |index| means(index, Meaning::Level) || means(index, Meaning::LevelPrefix);
    let number = |index: usize| words.get(index)?.text.parse::<u32>().ok().map(i64::from);
    (0..words.len()).find_map(|index| {
        let (level, last) = match number(index + 1) {
            Some(level) if is_level(index) => (level, index + 1),
            _ if means(index + 1, Meaning::OrdinalEnding) && is_level(index + 2) => {
                (number(index)?, index + 2)
            }
            _ if means(index, Meaning::Ordinal) && is_level(index + 1) => {
                (words[index].entry.number.into(), index + 1)
            }
            _ => return None,
        };
        let signs = |it: char| it.is_whitespace() || "_-/.,:()[]".contains(it);
        let (before, after) = (&label[..words[index].range.start], &label[words[last].range.end..]);
        let rest = format!("{} {}", before.trim_matches(signs), after.trim_matches(signs));
        Some((level, rest.trim().to_owned()))
    })
}

/// The number in a label that names a level and nothing else.
pub(crate) fn level_named(label: &str) -> Option<i64> {
    split_level(label).filter(|(_, rest)| rest.is_empty()).map(|(level, _)| level)
}

/// A label's text and the number at its end: `M12` gives `M` and 12.
pub(crate) fn split_number(label: &str) -> Option<(&str, i64)> {
    let last = words(label).pop()?;
    let stem = label[..last.range.start].trim_end_matches(|it: char| !it.is_alphanumeric());
    Some((stem, last.text.parse::<u32>().ok()?.into()))
}

/// Whether a label is a number after a word with one of these meanings.
fn is_numbered(label: &str, meanings: &[Meaning]) -> bool {
    let meaning = |stem: &str| look_up(&stem.replace(|it: char| !it.is_alphanumeric(), ""));
    split_number(split_unit_word(label).0)
        .is_some_and(|(stem, _)| meaning(stem).means_any(meanings))
}

/// `M1` or `Machine 1`.
pub(crate) fn is_machine_label(label: &str) -> bool {
    !is_literal(label) && is_numbered(label, &[Meaning::Machine, Meaning::MachinePrefix])
}

/// Whether a label is one of a series such as M1, M2. Other columns beside those are no machines.
pub(crate) fn is_in_series(label: &str) -> bool {
    is_numbered(label, &[Meaning::Series])
}

/// `J1` or `Order 17`.
pub(crate) fn is_job_label(label: &str) -> bool {
    is_numbered(label, &[Meaning::Job, Meaning::JobPrefix])
}

/// Whether a label numbers a machine or a level, and so must be over times.
pub(crate) fn is_slot_label(label: &str) -> bool {
    is_machine_label(label)
        || split_level(label).is_some_and(|(_, rest)| !rest.is_empty() || label.len() > 4)
}

/// `Total` or `Sum` alone, in the place of a level or a machine.
pub(crate) fn is_total_word(label: &str) -> bool {
    let entry = look_up(label);
    entry.means(Meaning::Total) && !entry.means(Meaning::Average)
}

/// Whether two names differ only in the number at their ends, as `A-101` and `A-102` do.
pub(crate) fn are_numbered_alike(first: &str, second: &str) -> bool {
    split_number(first).zip(split_number(second)).is_some_and(|(a, b)| a.0 == b.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn levels_in_labels() {
        for (label, level, rest) in [
            ("L2 M1", 2, "M1"),
            ("M1L2", 2, "M1"),
            ("level_3_Saw", 3, "Saw"),
            ("Etch (pass 2)", 2, "Etch"),
            ("2nd pass Etch", 2, "Etch"),
            ("Second pass", 2, ""),
            ("سطح ۲", 2, ""),
            ("Уровень 2 Резка", 2, "Резка"),
        ] {
            assert_eq!(split_level(label), Some((level, rest.into())), "{label}");
        }
        assert_eq!(split_level("Drill 2"), None);
    }
}
