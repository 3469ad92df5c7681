//! What a planner's table is about, by its title or its header. Each kind of table brings its own
//! [`Topic`].

use super::{Field, Meaning, Term, Terms, look_up_whole, split_unit, words};
use crate::base::Role;

/// The names of the topics that the guesses treat apart. Any other is a list about the shop.
pub(crate) const ORDERS: &str = "Orders";
pub(crate) const ROUTINGS: &str = "Routings";
pub(crate) const STATIONS: &str = "Stations";
pub(crate) const TIMES: &str = "Times";
pub(crate) const MACHINES: &str = "Machines";
pub(crate) const SHIFTS: &str = "Shifts";
pub(crate) const OVERTIME: &str = "Overtime";
pub(crate) const DOWN_TIMES: &str = "Down times";
pub(crate) const SETTINGS: &str = "Settings";

/// The words by which a kind of table is known.
#[derive(Clone, Copy)]
pub(crate) struct Topic {
    /// Also the name of its sheet in a workbook that rpfs writes.
    pub(crate) name: &'static str,
    /// Any of these in a title or in a sheet's name.
    pub(crate) title: &'static [Meaning],
    /// Or this, for a kind that no single word names.
    pub(crate) term: Option<Term>,
    /// Whether a row of labels can only be the header of a planner's table, such as this.
    pub(crate) header: fn(&Labels) -> bool,
}

/// The name of the first topic that a title has. A longer line is help, and may speak of anything.
pub(crate) fn topic_of(title: &str, topics: &[Topic]) -> Option<&'static str> {
    const LONGEST: usize = 5;
    let (all, words) = (words(title), words(split_unit(title).0));
    let whole = look_up_whole(&words);
    let as_whole = topics.iter().find(|topic| whole.means_any(topic.title));
    let is_named = |topic: &&Topic| {
        words.iter().any(|it| it.means_any(topic.title))
            || topic.term.is_some_and(|it| it.is_among(&all))
    };
    let by_word = || topics.iter().find(is_named);
    let as_term =
        topics.iter().find(|topic| topic.term.is_some_and(|it| Terms::of_words(&all).has(it)));
    as_term.or(as_whole).or_else(by_word).filter(|_| words.len() <= LONGEST).map(|topic| topic.name)
}

/// Whether a topic is about the shop, and so goes with any table of times.
pub(crate) fn is_of_the_shop(topic: &str) -> bool {
    topic != ORDERS && topic != ROUTINGS
}

/// A row that may be a header.
pub(crate) struct Labels<'a> {
    pub(crate) cells: Vec<&'a str>,
    fields: Vec<Field>,
    roles: Vec<Role>,
}

impl<'a> Labels<'a> {
    pub(crate) fn new(cells: impl Iterator<Item = &'a str>) -> Self {
        let cells: Vec<_> = cells.take(60).collect();
        let fields = cells.iter().filter_map(|it| Field::of(it)).collect();
        Self { fields, roles: cells.iter().filter_map(|it| Role::of(it)).collect(), cells }
    }

    pub(crate) fn has(&self, field: Field) -> bool {
        self.fields.contains(&field)
    }

    pub(crate) fn means(&self, term: Term) -> bool {
        self.cells.iter().any(|it| term.is_label(it))
    }

    pub(crate) fn has_any(&self, roles: &[Role]) -> bool {
        self.roles.iter().any(|role| roles.contains(role))
    }
}
