//! What the words in a header mean.

use crate::text::ascii_digits;
use crate::{Unit, parse_unit};

const JOB: &str = "\
    job jobs order orders lot lots batch task wafer workorder wo auftrag commande pedido کار \
    سفارش auftragsnr auftragsnummer";
const NAME: &str = "\
    name id no nr number num code ref index key product part item board sku article po ticket \
    شماره نام artikel artikelnr";
const LEVEL: &str = "\
    level levels pass passes layer layers loop round visit cycle lvl lv reentry ebene durchlauf \
    niveau nivel سطح لایه";
const MACHINE: &str = "\
    machine machines station workstation workcenter workcentre resource equipment tool maschine \
    máquina ماشین eqp arbeitsplatz anlage";
const STEP: &str = "step operation op sequence seq stage process arbeitsgang عملیات مرحله";
const TIME: &str = "\
    time times duration hours minutes seconds mins hrs p pt dauer zeit bearbeitungszeit durée \
    tiempo زمان";
const DUE: &str = "\
    due duedate duedates deadline deadlines liefertermin termin fällig fälligkeit frist échéance \
    vencimiento موعد سررسید مهلت lieferdatum endtermin";
const DELIVERY: &str = "\
    delivery promised promise required needed need wanted eta latest target ship shipping entrega livraison تحویل";
const RELEASE: &str = "\
    release released releasedate ready arrival arrives available earliest freigabe starttermin";
const WEIGHT: &str = "weight weights importance penalty gewicht وزن gewichtung";
const TOTAL: &str = "total totals subtotal sum summe gesamt average mean avg جمع مجموع gesamtzeit";
const OTHER: &str = "\
    remark remarks comment comments note notes description customer client quantity qty amount \
    pieces size pcs units count price cost costs value priority prio status week year setup \
    setups transport slack tardiness lateness completion distance created ordered bemerkung \
    kunde menge preis توضیحات position pos wafers panels boards uom stück stückzahl anzahl \
    losgröße priorität rüstzeit kundennr einheit uhrzeit";
/// The names of units that are no other word, and so count without brackets.
const UNITS: &str = "\
    sec secs seconds min mins minutes hr hrs hours days weeks sekunden minuten std stunden tage";
const ORDINALS: [&str; 6] = ["first", "second", "third", "fourth", "fifth", "sixth"];
/// Words that add nothing to the word beside them.
const FILLER: &str = "\
    name names id no nr number num code index date dates by of at the work production processing \
    proc run process شماره نام پردازش";

/// What a column is for, if not for one machine's times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Job,
    /// Names the job if no column says so more plainly.
    Name,
    Level,
    Machine,
    /// The place in the route, or the machine if no column names one.
    Step,
    Time,
    Due,
    /// The due date if no column says so more plainly.
    Delivery,
    Release,
    Weight,
    Total,
    Other,
}

fn among(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|known| known == word)
}

/// A label's words in lower case, with letters and digits apart, and where each lies in it.
fn words(label: &str) -> Vec<(String, std::ops::Range<usize>)> {
    let mut words: Vec<(String, std::ops::Range<usize>)> = Vec::new();
    let mut before = ' ';
    for (index, it) in label.char_indices().take(200) {
        if it.is_alphanumeric() {
            let continues = before.is_alphanumeric()
                && before.is_numeric() == it.is_numeric()
                && !(before.is_lowercase() && it.is_uppercase());
            if !continues {
                words.push((String::new(), index..index));
            }
            if let Some((word, range)) = words.last_mut() {
                // Arabic and Persian keyboards have different codes for these two letters.
                let it = match it {
                    'ي' => 'ی',
                    'ك' => 'ک',
                    other => other,
                };
                word.extend(it.to_lowercase());
                range.end = index + it.len_utf8();
            }
        }
        before = it;
    }
    words.iter_mut().for_each(|(word, _)| *word = ascii_digits(word).into());
    words
}

/// What two labels of one machine have in common. Case counts only in a literal name.
pub(super) fn machine_key(label: &str) -> String {
    if label.starts_with('\'') { label.into() } else { label.to_lowercase() }
}

/// Whether a flag's `name` means this label.
pub(crate) fn is_called(label: &str, name: &str) -> bool {
    let plain = |text: &str| split_unit(text.trim()).0.trim_start_matches('\'').to_lowercase();
    plain(label) == plain(name)
}

/// A label without a unit or a colon at its end, and that unit: `Saw (h)`, `Due in days`, `saw_min`.
pub(super) fn split_unit(label: &str) -> (&str, Option<Unit>) {
    if label.starts_with('\'') {
        return (label, None);
    }
    let label = label.trim_end_matches(':').trim_end();
    let bracketed = || {
        let (name, unit) = label.strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
        Some((name.trim_end(), parse_unit(unit.trim_start_matches("in ")).ok()?))
    };
    // Without brackets, the H of `Oven H` or the second of `Etch second` is part of the name.
    let plain = || {
        let (name, word) = label.rsplit_once([' ', '_']).unwrap_or((label, label));
        let is_unit =
            among(UNITS, &word.trim_end_matches('.').to_lowercase()) || label.ends_with("_h");
        let unit = is_unit.then(|| parse_unit(word).ok())??;
        Some((name.strip_suffix(" in").unwrap_or(name).trim_end(), unit))
    };
    bracketed().or_else(plain).map_or((label, None), |(name, unit)| (name, Some(unit)))
}

impl Role {
    pub(super) fn of(label: &str) -> Option<Self> {
        if label.starts_with('\'') {
            return None;
        }
        if label == "#" || label == "№" || label.starts_with("Unnamed: ") {
            return Some(Self::Name);
        }
        let is_mass = ends_in(label, "kg lb lbs");
        // The corner of a matrix often says both, the side first.
        let (label, unit) = split_unit(label);
        let label = label.split(['\\', '/', '(']).next().unwrap_or("");
        let words = words(label);
        let all: Vec<_> = words.iter().map(|(word, _)| word.as_str()).collect();
        if all.iter().any(|word| word.starts_with(|it: char| it.is_ascii_digit())) {
            return None;
        }
        let has = |list| all.iter().any(|word| among(list, word));
        let core: Vec<_> = all.iter().copied().filter(|word| !among(FILLER, word)).collect();
        let is = |list| core.len() == 1 && among(list, core[0]) || all.len() == 1 && has(list);
        let symbol = |letter| matches!(all[..], [first, "j" | "i"] if first == letter);
        let roles = [
            (has(TOTAL), Self::Total),
            (has(DUE) || symbol("d") || matches!(all[..], ["dd" | "dj"]), Self::Due),
            (has(RELEASE) || symbol("r"), Self::Release),
            (matches!(all[..], ["start", "date"] | ["not", "before"]), Self::Release),
            (is_mass || matches!(all[..], ["order", "date"] | ["lead", "time"]), Self::Other),
            (matches!(all[..], ["latest", "finish" | "end" | "completion"]), Self::Delivery),
            (has(WEIGHT) || symbol("w"), Self::Weight),
            (all.len() == 1 && has(OTHER) || all.len() > 1 && has(OTHER) && !has(JOB), Self::Other),
            (
                is(DELIVERY)
                    || has(DELIVERY) && has("date by time")
                    || all.len() == 2 && all[1] == "by" && has("finish complete done"),
                Self::Delivery,
            ),
            (
                unit.is_some()
                    && (core.is_empty() && !all.is_empty()
                        || [JOB, LEVEL, MACHINE, STEP].into_iter().any(is)),
                Self::Time,
            ),
            (is(JOB) && !has("date"), Self::Job),
            (is(LEVEL), Self::Level),
            (
                is(MACHINE)
                    || matches!(
                        all[..],
                        ["work", "center" | "centre"] | ["tool" | "machine", "group"]
                    ),
                Self::Machine,
            ),
            (is(STEP) || core.len() == 2 && core.iter().all(|it| among(STEP, it)), Self::Step),
            (is(TIME) || all == ["cycle", "time"] || has(TIME) && has(STEP), Self::Time),
            (
                is(NAME)
                    || all.len() > 1
                        && all.last().is_some_and(|it| among("name id no nr number code", it)),
                Self::Name,
            ),
            (has(OTHER), Self::Other),
        ];
        roles.into_iter().find(|&(fits, _)| fits).map(|(_, role)| role)
    }
}

/// Whether a label has a word that means nothing here, as `Mold release` has.
pub(super) fn has_other_word(label: &str) -> bool {
    let known = [JOB, TIME, DUE, RELEASE, WEIGHT, OTHER, FILLER, "start j i"];
    words(split_unit(label).0).iter().any(|(word, _)| !known.iter().any(|list| among(list, word)))
}

/// Whether a label's last word is one of `list`.
pub(super) fn ends_in(label: &str, list: &str) -> bool {
    words(label).last().is_some_and(|(word, _)| among(list, word))
}

/// A level's number in a label, and what is left: `L2 M1` and `Etch (pass 2)` have both.
pub(super) fn split_level(label: &str) -> Option<(i64, String)> {
    if label.starts_with('\'') {
        return None;
    }
    let words = words(label);
    let is_level =
        |index: usize| words.get(index).is_some_and(|(word, _)| word == "l" || among(LEVEL, word));
    (0..words.len()).find_map(|index| {
        let number = |index: usize| words.get(index)?.0.parse::<u32>().ok().map(i64::from);
        let in_words = ORDINALS.iter().position(|&it| it == words[index].0);
        let is_ordinal = words.get(index + 1).is_some_and(|(word, _)| among("st nd rd th", word));
        let (level, last) = match number(index + 1) {
            Some(level) if is_level(index) => (level, index + 1),
            _ if is_ordinal && is_level(index + 2) => (number(index)?, index + 2),
            _ if is_level(index + 1) => (in_words? as i64 + 1, index + 1),
            _ => return None,
        };
        let signs = |it: char| it.is_whitespace() || "_-/.,:()[]".contains(it);
        let (before, after) = (&label[..words[index].1.start], &label[words[last].1.end..]);
        let rest = format!("{} {}", before.trim_matches(signs), after.trim_matches(signs));
        Some((level, rest.trim().to_owned()))
    })
}

/// A label's text and the number at its end: `M12` gives `m` and 12.
pub(super) fn split_number(label: &str) -> Option<(String, i64)> {
    let words = words(label);
    let (number, range) = words.last()?;
    let stem = label[..range.start].trim_end_matches(|it: char| !it.is_alphanumeric());
    Some((stem.to_owned(), number.parse::<u32>().ok()?.into()))
}

fn is_numbered(label: &str, short: &str, long: &str) -> bool {
    split_number(split_unit(label).0).is_some_and(|(stem, _)| {
        let stem = words(&stem).into_iter().map(|(word, _)| word).collect::<String>();
        among(short, &stem) || among(long, &stem)
    })
}

/// `M1` or `Machine 1`.
pub(super) fn is_machine_label(label: &str) -> bool {
    !label.starts_with('\'') && is_numbered(label, "m mc mach stage op operation step", MACHINE)
}

/// `Total` or `Sum` alone, in the place of a level or a machine.
#[inline]
pub(super) fn is_total_word(label: &str) -> bool {
    // Every row is asked this, so the words are spelt out and `TOTAL` is not searched.
    let words = ["total", "totals", "subtotal", "sum", "summe", "gesamt", "جمع", "مجموع"];
    words.iter().any(|word| word.eq_ignore_ascii_case(label))
}

/// `Total`, `Total hours` or `A-101 Total`.
pub(super) fn is_total_label(label: &str) -> bool {
    let words: Vec<_> = label.split_whitespace().take(5).collect();
    let is_total = |word: Option<&&str>| word.is_some_and(|it| Role::of(it) == Some(Role::Total));
    !label.starts_with('\'')
        && words.len() <= 4
        && (is_total(words.first()) || is_total(words.last()))
}

/// `J1` or `Order 17`.
pub(super) fn is_job_label(label: &str) -> bool {
    is_numbered(label, "j", JOB)
}

/// A label that can only be over times: it numbers a machine or a level.
pub(super) fn is_slot_label(label: &str) -> bool {
    is_machine_label(label)
        || split_level(label).is_some_and(|(_, rest)| !rest.is_empty() || label.len() > 4)
}

/// Whether two words of a header that was cut at spaces belong together.
pub(super) fn belong_together(first: &str, second: &str) -> bool {
    let joined = format!("{first} {second}");
    let is_number = second.chars().all(char::is_numeric) && !first.ends_with(char::is_numeric);
    is_number
        || second.starts_with(['(', '['])
        || Role::of(&joined).is_some()
            && (among(FILLER, &second.to_lowercase()) || among(FILLER, &first.to_lowercase()))
        || split_level(first).is_some_and(|(_, rest)| rest.is_empty()) && is_machine_label(second)
}

/// Whether a label is `list`'s word and nothing else of weight, and what follows that word.
pub(super) fn after_word<'a>(label: &'a str, list: &str) -> Option<&'a str> {
    let words = words(label);
    let is_extra = |word: &str| among("time times matrix table up ups", word);
    let first = words.first().filter(|(word, _)| among(list, word))?;
    let end =
        words[1..].iter().take_while(|(word, _)| is_extra(word)).last().unwrap_or(first).1.end;
    Some(label[end..].trim_matches(|it: char| !it.is_alphanumeric()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roles() {
        for (role, labels) in [
            (Some(Role::Job), "Job|job_id|JobName|Order No.|Work order|Job\\Machine|كار"),
            (Some(Role::Due), "due|Due date|DUE_DATE|dueDate|Deadline|Due (h)|d_j|موعد تحویل"),
            (Some(Role::Level), "level|Pass|layer no|سطح"),
            (Some(Role::Time), "processing_time|Duration [min]|time|Hours|Cycle minutes"),
            (Some(Role::Release), "Release date|ready time|Arrival"),
            (Some(Role::Total), "Total|Total time|Sum"),
            (None, "M1|Drill|Level 1|D|Laser cutting|'due|Milling machine"),
            (Some(Role::Other), "Order date|Lead time|Weight (kg)|weight_kg|Distance"),
        ] {
            labels.split('|').for_each(|label| assert_eq!(Role::of(label), role, "{label}"));
        }
    }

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
        ] {
            assert_eq!(split_level(label), Some((level, rest.into())), "{label}");
        }
        assert_eq!(split_level("Drill 2"), None);
    }
}
