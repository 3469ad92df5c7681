//! An instance's jobs or machines, as a further table refers to them.

use std::collections::HashMap;

use crate::base::{ReadError, Result, fault, quoted, some_of, unguard_text};
use crate::values::{is_blank, is_number, whole};
use crate::words::{are_numbered_alike, is_machine_label, split_unit};

pub(crate) struct Names {
    kind: String,
    pub(crate) all: Vec<String>,
    places: HashMap<String, usize>,
    /// Whether no name is a number, so that a number can only mean a place.
    counts_places: bool,
}

impl Names {
    pub(crate) fn new<'a>(kind: &str, names: impl IntoIterator<Item = &'a String>) -> Self {
        Self::of(kind, names.into_iter().map(String::as_str))
    }

    pub(crate) fn of<'a>(kind: &str, names: impl IntoIterator<Item = &'a str>) -> Self {
        let all: Vec<String> = names.into_iter().map(String::from).collect();
        let lowered = all.iter().map(|name| name.to_lowercase()).zip(0..);
        let places = lowered.chain(all.iter().cloned().zip(0..)).collect();
        let counts_places = !all.iter().any(|name| is_number(name));
        Self { kind: kind.into(), all, places, counts_places }
    }

    /// With its letter case, and with no mark or unit taken off.
    pub(crate) fn exactly(&self, name: &str) -> Option<usize> {
        self.places.get(name).copied().filter(|&it| self.all[it] == name)
    }

    pub(crate) fn named(&self, cell: &str) -> Option<usize> {
        let name = unguard_text(cell);
        let find = |name: &str| self.places.get(name).copied();
        let in_any_case = |name: &str| find(&name.to_lowercase());
        find(name).or_else(|| in_any_case(name)).or_else(|| in_any_case(split_unit(name).0))
    }

    /// The names that a title mentions. A letter or a number may be there by chance.
    pub(crate) fn mentioned(&self, title: &str) -> Vec<usize> {
        let spaced = |text: &str| {
            let words = text.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty());
            format!(" {} ", words.collect::<Vec<_>>().join(" ").to_lowercase())
        };
        let words = spaced(title);
        let is_in = |name: &str| {
            name.chars().count() > 1 && !is_number(name) && words.contains(&spaced(name))
        };
        match self.named(title) {
            Some(only) => vec![only],
            None => (0..self.all.len()).filter(|&index| is_in(&self.all[index])).collect(),
        }
    }

    /// Whether a title looks like one of the names without being one, as `Drilling` or `Machine 2`
    /// may.
    pub(crate) fn is_near_miss(&self, title: &str) -> bool {
        let title = title.to_lowercase();
        let is_near = |name: &String| {
            let name = name.to_lowercase();
            name.len().min(title.len()) > 2
                && (title.starts_with(&name) || name.starts_with(&title))
        };
        is_machine_label(&title) || !title.contains(' ') && self.all.iter().any(is_near)
    }

    /// The name of which a cell is a misspelling.
    pub(crate) fn typo_of(&self, cell: &str) -> Option<&str> {
        let near = self.all.iter().filter(|name| is_typo(cell, name));
        near.min_by_key(|name| distance(cell, name)).map(String::as_str)
    }

    pub(crate) fn nearest(&self, cell: &str) -> &str {
        let by_likeness = || rpfs_core::nearest(cell, self.all.iter().map(String::as_str));
        self.typo_of(cell).or_else(by_likeness).unwrap_or_default()
    }

    /// What to say of a cell that is none of the names.
    pub(crate) fn suggestion(&self, cell: &str) -> String {
        let (all, nearest) = (some_of(&self.all), quoted(self.nearest(cell)));
        match self.typo_of(cell) {
            Some(_) => format!("did you mean {nearest}?"),
            None => format!("the instance has {all}, of which {nearest} is the nearest"),
        }
    }

    pub(crate) fn unknown(&self, cell: &str) -> ReadError {
        fault!("there is no {} {}", self.kind, quoted(cell)).and(self.suggestion(cell))
    }

    /// By name, or else by number from 1.
    pub(crate) fn get(&self, cell: &str) -> Option<usize> {
        let by_number = || usize::try_from(whole(cell)? - 1).ok().filter(|&it| it < self.all.len());
        self.named(cell).or_else(|| by_number().filter(|_| self.counts_places))
    }

    pub(crate) fn find(&self, cell: &str) -> Result<usize> {
        self.get(cell).ok_or_else(|| self.unknown(cell))
    }
}

/// The names in a cell such as `Saw 1, Saw 2`. One that `is_known` may have a comma in it, and so may
/// any if each has a line of its own.
pub(crate) fn list_items(cell: &str, is_known: impl Fn(&str) -> bool) -> Vec<&str> {
    if is_known(cell) {
        return vec![cell];
    }
    let signs: &[char] = if cell.contains('\n') { &['\n'] } else { &[',', ';', '、', '，'] };
    let mut items = Vec::new();
    for item in cell.split(signs).map(str::trim).filter(|it| !is_blank(it)) {
        let parts: Vec<_> = item.split(['+', '&', '/', '|', ',', ';']).map(str::trim).collect();
        let is_a_list = !is_known(item) && parts.iter().all(|it| is_known(it));
        if is_a_list { items.extend(parts) } else { items.push(item) }
    }
    items
}

/// Whether `typed` is likely a misspelling of `name`. M4 beside M1 to M3 is another name.
pub(crate) fn is_typo(typed: &str, name: &str) -> bool {
    let allowed = (name.chars().count() / 4).min(2);
    let may_be_near = allowed > 0 && typed.len().abs_diff(name.len()) <= 8;
    let is_near = may_be_near && distance(typed, name) <= allowed
        || typed != name && letters(typed).eq(letters(name));
    is_near && !are_numbered_alike(name, typed)
}

/// Without a stray sign at the end, and with full-width letters as ordinary ones.
fn letters(name: &str) -> impl Iterator<Item = u32> {
    let narrow =
        |it: char| if ('！'..='～').contains(&it) { it as u32 - 0xfee0 } else { it as u32 };
    name.trim_end_matches(['.', ',', ';', ' ']).chars().map(narrow)
}

fn distance(first: &str, second: &str) -> usize {
    let short = |text: &str| text.to_lowercase().chars().take(64).collect::<String>();
    strsim::osa_distance(&short(first), &short(second))
}
