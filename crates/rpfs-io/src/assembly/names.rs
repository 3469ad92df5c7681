//! An instance's jobs or machines, as a further table refers to them.

use std::collections::HashMap;

use crate::error::{ReadError, Result, quoted, some_of};
use crate::number::{is_number, whole};
use crate::words::label::{are_numbered_alike, is_machine_label, split_unit};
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

    /// The name that a cell is a slip for. M4 beside M1 to M3 is another name.
    pub(super) fn misspelt(&self, cell: &str) -> Option<&str> {
        let typed: String = cell.to_lowercase().chars().take(64).collect();
        let is_near = |name: &&String| {
            let allowed = name.chars().count().min(64) / 4;
            allowed > 0 && strsim::osa_distance(&typed, &name.to_lowercase()) <= allowed.min(2)
        };
        self.all
            .iter()
            .filter(is_near)
            .find(|name| !are_numbered_alike(name, cell))
            .map(String::as_str)
    }

    pub(super) fn unknown(&self, cell: &str) -> ReadError {
        let fault = ReadError::new(format!("there is no {} {}", self.kind, quoted(cell)));
        match self.misspelt(cell) {
            Some(name) => fault.and(format!("did you mean {}?", quoted(name))),
            None => fault.and(format!("the instance has {}", some_of(&self.all))),
        }
    }

    /// By name, or else by number from 1.
    pub(super) fn get(&self, cell: &str) -> Option<usize> {
        let by_number = || usize::try_from(whole(cell)? - 1).ok().filter(|&it| it < self.all.len());
        self.named(cell).or_else(|| by_number().filter(|_| self.counts_places))
    }

    pub(super) fn find(&self, cell: &str) -> Result<usize> {
        self.get(cell).ok_or_else(|| self.unknown(cell))
    }
}
