//! What each kind of table says of itself.

use std::borrow::Cow;

use rpfs_core::{DateTime, Decimal, Instance};

use crate::base::{ReadOptions, Result, guard_text};
use crate::cells::Value;
use crate::detect::Table;
use crate::draft::{Draft, PlantDraft};
use crate::words::{Labels, Meaning, Term, Topic};

/// Adds a table to the draft.
pub(crate) type ReadList = fn(&Table, &mut Draft, &ReadOptions) -> Result<()>;

pub(crate) type AmendPlant = fn(&Table, &mut PlantDraft, &ReadOptions) -> Result<()>;

pub(crate) struct TableKind {
    pub(crate) topic: Topic,
    /// If a table may be of several kinds, the lowest counts: `Machine downtime` is no stations.
    pub(crate) rank: u8,
    /// Whether a table is of this kind, which is then a list about the shop.
    pub(crate) is_list: fn(&Table) -> bool,
    /// The same for what is left over in a file with routings, where no table holds plain times.
    pub(crate) is_list_beside_routings: fn(&Table) -> bool,
    /// Reads such a list, once the jobs and the machines are known.
    pub(crate) read: Option<ReadList>,
    /// Adds such a list to a plant. A kind that has this and no `read` makes a plant of any file.
    pub(crate) amend: Option<AmendPlant>,
    /// Its documented labels, which a map may give to the user's columns.
    pub(crate) labels: &'static [&'static str],
    /// The header and the rows that an instance has for it. Without rows it is not written.
    pub(crate) write: for<'a> fn(Style<'a>) -> Output<'a>,
    /// A line of help, the header and the rows, as CSV that needs no quotes. May be empty.
    pub(crate) template: &'static str,
}

impl TableKind {
    /// A kind that is known by its `title` words, and has nothing else yet.
    pub(crate) const fn new(
        name: &'static str,
        title: &'static [Meaning],
        header: fn(&Labels) -> bool,
    ) -> Self {
        Self {
            topic: Topic { name, title, term: None, header },
            rank: 0,
            is_list: |_| false,
            is_list_beside_routings: |_| false,
            read: None,
            amend: None,
            labels: &[],
            write: |_| output([""; 0], []),
            template: "",
        }
    }

    /// The same, known by this term in its title.
    pub(crate) const fn titled(mut self, term: Term) -> Self {
        self.topic.term = Some(term);
        self
    }
}

/// A header, and rows that are made as they are written.
pub(crate) type Output<'a> = (Vec<Cow<'a, str>>, Box<dyn Iterator<Item = Vec<Value<'a>>> + 'a>);

pub(crate) fn output<'a>(
    header: impl IntoIterator<Item: Into<Cow<'a, str>>>,
    rows: impl IntoIterator<Item = Vec<Value<'a>>, IntoIter: 'a>,
) -> Output<'a> {
    (header.into_iter().map(Into::into).collect(), Box::new(rows.into_iter()))
}

/// How an instance's names and times are written.
#[derive(Clone, Copy)]
pub(crate) struct Style<'a> {
    pub(crate) instance: &'a Instance,
    /// Whether moments are dates, and shifts by weekday, where they can be.
    pub(crate) has_dates: bool,
    /// Whether every name is marked as plain text.
    pub(crate) marks_all: bool,
}

impl<'a> Style<'a> {
    fn name(self, name: &'a str) -> Cow<'a, str> {
        if self.marks_all { format!("'{name}").into() } else { guard_text(name) }
    }

    pub(crate) fn job(self, job: usize) -> Cow<'a, str> {
        self.name(self.instance.job_name(job))
    }

    pub(crate) fn machine(self, machine: usize) -> Cow<'a, str> {
        self.name(self.instance.machine_name(machine))
    }

    /// A machine's name, or the word for the whole shop.
    pub(crate) fn scope(self, machine: Option<&'a str>) -> Value<'a> {
        match machine {
            Some(name) => Value::Text(self.name(name)),
            // A machine may be called All.
            None if self.marks_all => Value::Empty,
            None => "All".into(),
        }
    }

    pub(crate) fn time(self, time: rpfs_core::Time) -> Value<'a> {
        Value::Number(self.instance.in_units(time))
    }

    pub(crate) fn date(self, time: Decimal) -> Option<DateTime> {
        self.instance.calendar().date(time).filter(|_| self.has_dates)
    }

    pub(crate) fn moment(self, time: Decimal) -> Value<'a> {
        self.date(time).map_or(Value::Number(time), Value::Date)
    }

    pub(crate) fn count(self, number: usize) -> Value<'a> {
        Decimal::from(number as u64).into()
    }
}
