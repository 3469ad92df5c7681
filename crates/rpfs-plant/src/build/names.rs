//! From the user's names to indices.

use std::collections::HashMap;

use rpfs_core::nearest;

use crate::statement::Name;

/// The names of one kind of thing.
pub(super) struct Names {
    kind: &'static str,
    indices: HashMap<Name, usize>,
    /// By index.
    pub(super) all: Vec<Name>,
}

impl Names {
    pub(super) fn new(kind: &'static str) -> Self {
        Self { kind, indices: HashMap::new(), all: Vec::new() }
    }

    pub(super) fn add(&mut self, name: &Name) -> Result<usize, String> {
        if name.trim().is_empty() {
            Err("its name is empty".into())
        } else if self.indices.contains_key(name) {
            Err(format!("another {} has that name", self.kind))
        } else {
            Ok(self.find_or_add(name))
        }
    }

    pub(super) fn find_or_add(&mut self, name: &Name) -> usize {
        *self.indices.entry(name.clone()).or_insert_with(|| {
            self.all.push(name.clone());
            self.all.len() - 1
        })
    }

    /// For a name that is easily confused with one of the `other` kind.
    pub(super) fn find_rather_than(
        &self,
        other: &Self,
        name: &Name,
        advice: &str,
    ) -> Result<usize, String> {
        self.find(name).map_err(|cause| match other.indices.contains_key(name) {
            true => format!("{:?} is a {}, and no {}; {advice}", &**name, other.kind, self.kind),
            false => cause,
        })
    }

    pub(super) fn find(&self, name: &Name) -> Result<usize, String> {
        self.indices.get(name).copied().ok_or_else(|| {
            let hint = nearest(name, self.all.iter().map(|it| &**it));
            let hint = hint.map(|it| format!("; the nearest name is {it:?}")).unwrap_or_default();
            format!("there is no {} {:?}{hint}", self.kind, &**name)
        })
    }
}
