//! An instance's jobs or machines, as a further table refers to them.

use std::collections::HashMap;

use super::vocabulary::{is_machine_label, split_unit};
use crate::error::{quoted, some_of};
use crate::number::{is_number, whole};
use crate::write::unguard_text;

pub(super) struct Names {
    kind: &'static str,
    pub(super) all: Vec<String>,
    places: HashMap<String, usize>,
    /// Whether no name is a number, so that a number can only mean a place.
    counts_places: bool,
}

impl Names {
    pub(super) fn new<'a>(kind: &'static str, names: impl Iterator<Item = &'a String>) -> Self {
        let all: Vec<String> = names.cloned().collect();
        let lowered = all.iter().map(|name| name.to_lowercase()).zip(0..);
        let places = lowered.chain(all.iter().cloned().zip(0..)).collect();
        let counts_places = !all.iter().any(|name| is_number(name));
        Self { kind, all, places, counts_places }
    }

    pub(super) fn named(&self, cell: &str) -> Option<usize> {
        let name = unguard_text(cell);
        self.places
            .get(name)
            .or_else(|| self.places.get(&split_unit(name).0.to_lowercase()))
            .copied()
    }

    /// Those that a title is, or has among its words. A letter or a number may be there by chance.
    pub(super) fn mentioned(&self, title: &str) -> Vec<usize> {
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

    /// Whether a title that mentions none still seems meant to, as `Drilling` or `Machine 2` does.
    pub(super) fn is_near_miss(&self, title: &str) -> bool {
        let title = title.to_lowercase();
        let is_near = |name: &String| {
            let name = name.to_lowercase();
            name.len().min(title.len()) > 2
                && (title.starts_with(&name) || name.starts_with(&title))
        };
        is_machine_label(&title) || !title.contains(' ') && self.all.iter().any(is_near)
    }

    pub(super) fn unknown(&self, cell: &str) -> String {
        format!(
            "there is no {} {}; the instance has {}",
            self.kind,
            quoted(cell),
            some_of(&self.all)
        )
    }

    /// By name, or else by number from 1.
    pub(super) fn find(&self, cell: &str) -> Result<usize, String> {
        let by_number = || {
            usize::try_from(whole(cell)? - 1)
                .ok()
                .filter(|&it| it < self.all.len() && self.counts_places)
        };
        self.named(cell).or_else(by_number).ok_or_else(|| self.unknown(cell))
    }
}
