//! The sequence of operations of time 0 at one moment on one copy.
//!
//! Times do not say which of those came first, yet with setups only some sequences can be run. This
//! looks for one, and the checker then judges it.

use std::collections::BTreeMap;

use crate::{Instance, Operation};

/// More tied operations than this keep the sequence of their rows: the search is exponential.
const MOST_TIED: usize = 8;

/// One way through a group of tied operations, and the way through the group before that it follows.
struct Path {
    members: Vec<Operation>,
    follows: usize,
}

/// Rearranges the operations of one copy, which are sorted by time, so that all setups fit if they can.
pub(super) fn arrange(instance: &Instance, sequence: &mut [Operation]) {
    let are_tied = |a: &Operation, b: &Operation| a.start == b.end && a.end == b.start;
    let has_ties = sequence.windows(2).any(|pair| are_tied(&pair[0], &pair[1]));
    if !instance.has_setups() || !has_ties {
        return;
    }
    // By group: one path for each operation that can be its last.
    let mut groups: Vec<Vec<Path>> = Vec::new();
    for group in sequence.chunk_by(are_tied) {
        let before = groups.last().map_or(&[][..], Vec::as_slice);
        let as_listed = || vec![Path { members: group.to_vec(), follows: 0 }];
        groups.push(
            Some(paths(instance, before, group))
                .filter(|it| !it.is_empty())
                .unwrap_or_else(as_listed),
        );
    }
    let (mut chosen, mut end) = (0, sequence.len());
    for paths in groups.iter().rev() {
        let Path { members, follows } = &paths[chosen];
        sequence[end - members.len()..end].copy_from_slice(members);
        (chosen, end) = (*follows, end - members.len());
    }
}

fn paths(instance: &Instance, before: &[Path], group: &[Operation]) -> Vec<Path> {
    let fits = |path: &Path, next: &Operation| {
        let last = path.members[path.members.len() - 1];
        let worked = |until| instance.working_time(next.machine, next.copy, until);
        instance.setup(next.machine, last.job, next.job) <= worked(next.start) - worked(last.end)
    };
    let entry = |first: &Operation| match before {
        [] => Some(0),
        _ => before.iter().position(|path| fits(path, first)),
    };
    if group.len() > MOST_TIED {
        return Vec::from_iter(
            entry(&group[0]).map(|follows| Path { members: group.to_vec(), follows }),
        );
    }
    // By the set of members so far, as bits, and the last of them.
    let mut found = BTreeMap::new();
    for (at, first) in group.iter().enumerate() {
        found.extend(
            entry(first).map(|follows| ((1 << at, at), Path { members: vec![*first], follows })),
        );
    }
    for _ in 1..group.len() {
        for ((set, _), path) in std::mem::take(&mut found) {
            for (at, next) in group.iter().enumerate().filter(|(at, _)| set & (1_u32 << at) == 0) {
                if fits(&path, next) {
                    let longer =
                        || Path { members: [&path.members[..], &[*next]].concat(), ..path };
                    found.entry((set | 1 << at, at)).or_insert_with(longer);
                }
            }
        }
    }
    found.into_values().collect()
}
