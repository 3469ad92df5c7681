//! Orders of passes, each described by how it differs from a common base.

use std::ops::Range;

use crate::Pass;

/// A pass that leaves its place in the base, if it has one, and goes before the position `before`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Put {
    pub(super) pass: Pass,
    pub(super) before: u32,
    pub(super) edit: u32,
}

/// A list of edits, each of which puts some passes elsewhere.
///
/// Positions are always those of the base as it is. Passes that one edit puts before the same
/// position keep the order in which they were given. A job's passes must stay in their order.
#[derive(Clone, Debug, Default)]
pub struct Edits {
    puts: Vec<Put>,
    /// By edit: where its puts end.
    ends: Vec<usize>,
}

impl Edits {
    /// Empties the list.
    pub fn clear(&mut self) {
        self.puts.clear();
        self.ends.clear();
    }

    /// The number of edits.
    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no edit.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// Adds to the edit in the making.
    #[inline]
    pub fn put(&mut self, pass: Pass, before: usize) {
        self.puts.push(Put { pass, before: before as u32, edit: self.ends.len() as u32 });
    }

    /// Ends the edit in the making.
    #[inline]
    pub fn close(&mut self) {
        self.ends.push(self.puts.len());
    }

    #[inline]
    pub(super) fn all_puts(&self, edits: Range<usize>) -> &[Put] {
        let start = |edit: usize| edit.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.puts[start(edits.start)..start(edits.end)]
    }

    /// Writes `base` after one edit. `position` gives a pass's place in it, if it has one.
    ///
    /// Gives the positions outside which `out` is as `base` is.
    pub fn write(
        &self,
        edit: usize,
        base: &[Pass],
        position: impl Fn(Pass) -> Option<usize>,
        out: &mut Vec<Pass>,
    ) -> Range<usize> {
        let puts = self.all_puts(edit..edit + 1);
        let mut events: Vec<_> =
            puts.iter().map(|it| (it.before as usize, Some(it.pass))).collect();
        events.extend(puts.iter().filter_map(|it| Some((position(it.pass)?, None))));
        events.sort_by_key(|&(at, _)| at);
        out.clear();
        let (first, mut copied) = (events.first().map_or(0, |it| it.0), 0);
        for (at, arrival) in events {
            out.extend_from_slice(&base[copied..at]);
            out.extend(arrival);
            copied = at + usize::from(arrival.is_none());
        }
        let is_longer = out.len() > copied;
        out.extend_from_slice(&base[copied..]);
        first..if is_longer { out.len() } else { copied }
    }
}
