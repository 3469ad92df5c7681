//! The flags that name columns, rows or cells. They apply before any guess is made.

use super::Column;
use crate::base::{ReadOptions, Result, Role, Rows, bail, quoted};
use crate::cells::{Area, Sheet};
use crate::words::is_called;

/// The flags, as they hold for one table.
#[derive(Clone, Copy)]
pub(crate) struct Flags<'a> {
    options: &'a ReadOptions,
    /// A name means a column of any table. A number, or `--rows`, is for the table of times.
    is_for_times: bool,
}

impl<'a> Flags<'a> {
    pub(crate) fn for_any_table(options: &'a ReadOptions) -> Self {
        Self { options, is_for_times: false }
    }

    /// `None` unless a flag holds for the table of times alone.
    pub(crate) fn for_times(options: &'a ReadOptions) -> Option<Self> {
        let flags = Self { options, is_for_times: true };
        let has_numbers = flags.all().any(|(_, name, _)| name.parse::<usize>().is_ok());
        (options.rows.is_some() || has_numbers).then_some(flags)
    }

    pub(crate) fn rows(self) -> Option<Rows> {
        self.options.rows.filter(|_| self.is_for_times)
    }

    pub(crate) fn names_machines(self) -> bool {
        !self.options.machines.is_empty()
    }

    pub(crate) fn is_machine(self, label: &str) -> bool {
        self.options.machines.iter().any(|name| is_called(label, name))
    }

    /// Whether `--column` gives this role to a column of any table.
    pub(crate) fn gives(self, role: Role) -> bool {
        self.options.columns.iter().any(|given| given.role == role)
    }

    /// The role that a flag gives to a label.
    pub(crate) fn given_role(self, label: &str) -> Option<Role> {
        self.all().filter(|(_, name, _)| is_called(label, name)).last().map(|(role, ..)| role)
    }

    /// By the flags, or else by the label's words.
    pub(crate) fn role(self, label: &str) -> Option<Role> {
        self.given_role(label).or_else(|| Role::of(label)).filter(|_| !self.is_machine(label))
    }

    /// Overrules what the labels say. A flag takes its role from any other column of the table and,
    /// if it is a job's date or weight, from those of other tables.
    pub(crate) fn apply(self, columns: &mut [Column]) {
        for (role, name, _) in self.all() {
            let is_here = columns.iter().any(|column| self.means(name, column));
            for column in columns.iter_mut().filter(|_| is_here || role.is_fact()) {
                let own = column.role.map(|it| if it == Role::Delivery { Role::Due } else { it });
                if self.means(name, column) {
                    (column.role, column.has_flag) = (Some(role), true);
                } else if own == Some(role) {
                    column.role = Some(Role::Ignored);
                }
            }
        }
        for column in columns.iter_mut().filter(|it| self.is_machine(&it.label)) {
            (column.role, column.has_flag) = (None, true);
        }
    }

    /// Refuses a flag that names nothing. Each column comes with whether it is of the times.
    pub(crate) fn check<'c>(
        options: &ReadOptions,
        columns: impl Iterator<Item = (&'c Column, bool)> + Clone,
    ) -> Result<()> {
        for (_, name, flag) in Flags::for_any_table(options).all() {
            let is_meant =
                |(column, is_for_times)| Flags { options, is_for_times }.means(name, column);
            if !columns.clone().any(is_meant) {
                bail!("{flag} {}: there is no such column", quoted(name));
            }
        }
        Ok(())
    }

    fn means(self, name: &str, column: &Column) -> bool {
        is_called(&column.label, name) || self.is_for_times && name.parse() == Ok(column.index + 1)
    }

    /// Each role that is given, the column's name, and the flag.
    fn all(self) -> impl Iterator<Item = (Role, &'a str, &'static str)> {
        let ignored = self.options.ignore.iter().filter(|name| Area::parse(name).is_none());
        let assigned = self.options.columns.iter().map(|it| (it.role, &*it.column, "--column"));
        ignored.map(|name| (Role::Ignored, &**name, "--ignore")).chain(assigned)
    }
}

/// Empties the cells that `--ignore` names by their place, and gives what was emptied.
pub(crate) fn erase_ignored(sheets: &mut [Sheet], options: &ReadOptions) -> Result<Vec<Area>> {
    let mut erased = Vec::new();
    for (text, area) in options.ignore.iter().filter_map(|it| Some((it, Area::parse(it)?))) {
        let before = erased.len();
        for sheet in &mut *sheets {
            if area.sheet.is_empty() || area.sheet.to_lowercase() == sheet.name.to_lowercase() {
                erased.extend(sheet.erase(&area)?);
            }
        }
        if erased.len() == before {
            bail!("--ignore {}: there is nothing there", quoted(text));
        }
    }
    Ok(erased)
}
