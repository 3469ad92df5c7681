//! The input, as a shop to plan or to store.

use std::io::{self, IsTerminal};

use anyhow::bail;
use rpfs::{Instance, Method};
use rpfs_io::{Loaded, needs_version_2};

use crate::exit::Usage;
use crate::input::Input;
use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct Shop {
    #[command(flatten)]
    pub(crate) input: Input,
}

impl Shop {
    /// The instance as the flags have it, start and unit included.
    pub(crate) fn load(&self) -> anyhow::Result<Loaded> {
        let loaded = self.as_stated()?;
        Ok(Loaded { instance: loaded.instance.with_calendar(loaded.calendar), ..loaded })
    }

    /// The instance for a file. A start and a unit do not by themselves turn version 1 into 2.
    pub(crate) fn load_to_store(&self) -> anyhow::Result<Instance> {
        let Loaded { instance, calendar, .. } = self.as_stated()?;
        let has_room = needs_version_2(&instance).is_some();
        Ok(if has_room { instance.with_calendar(calendar) } else { instance })
    }

    /// Here the instance has a start and a unit only if its own file states them.
    fn as_stated(&self) -> anyhow::Result<Loaded> {
        let loaded = self.input.load()?;
        if loaded.calendar.start.is_some() && loaded.calendar.unit.is_none() {
            bail!(Usage("a start needs the unit of the times, such as --unit hours".into()));
        }

        Ok(loaded)
    }
}

/// Tells a person, but no script, of the flag that often gives a far better plan.
pub(crate) fn mention_interleaving(instance: &Instance, method: Method) {
    let could_help = instance.levels() > 1
        && !instance.interleaves()
        && !["mip", "beam"].contains(&method.name());
    if could_help && io::stderr().is_terminal() {
        terminal::note("every job has each level before any has the next; --interleave lifts that");
    }
}
