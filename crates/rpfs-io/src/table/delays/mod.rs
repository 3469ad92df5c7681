//! Tables of transport and setup times, which refer to jobs and machines that are already known.

mod setups;
mod table;
mod transport;

use rpfs_core::Size;
use table::Table;

use super::cells::Cells;
use super::names::Names;
use super::view::View;
use super::vocabulary::{after_word, split_unit};
use crate::draft::Draft;
use crate::error::{ReadError, Result, quoted, some_of};
use crate::grid::Grid;
use crate::number::is_number;
use crate::{ReadOptions, Unit};

const TRANSPORT: &str = "\
    transport transports transportation transfer travel transit transportzeit transportzeiten \
    wegezeit wegezeiten";
const SETUPS: &str = "setup setups changeover changeovers rüstzeit rüstzeiten rüstmatrix";
/// The ways to end a title such as `Drill setups`. `Shop setup` is something else.
const ENDINGS: [&str; 4] = [" setups", " setup times", " changeovers", " changeover times"];
/// What a title may have in the place of a machine's name.
const ANY_MACHINE: [&str; 7] =
    ["", "all", "all machines", "job", "machine", "machines", "sequence-dependent"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Delays {
    Transport,
    Setups,
}

impl Delays {
    pub(crate) fn name(self) -> &'static str {
        if self == Self::Transport { "transport" } else { "setups" }
    }

    pub(crate) fn clear(self, draft: &mut Draft) {
        match self {
            Self::Transport => draft.transport = None,
            Self::Setups => (draft.setups, draft.with_setups) = (None, Vec::new()),
        }
    }
}

/// What a sheet's name, or the line over a table, says of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Heading<'a> {
    pub(crate) kind: Delays,
    /// As in `Setups Drill`.
    pub(crate) machine: Option<&'a str>,
    unit: Option<Unit>,
}

impl From<Delays> for Heading<'_> {
    fn from(kind: Delays) -> Self {
        Self { kind, machine: None, unit: None }
    }
}

impl<'a> Heading<'a> {
    pub(crate) fn of(text: &'a str) -> Option<Self> {
        let (text, unit) = split_unit(text);
        if after_word(text, TRANSPORT) == Some("") {
            return Some(Self { kind: Delays::Transport, machine: None, unit });
        }
        let before_ending = |ending: &str| {
            let (rest, end) = text.split_at_checked(text.len().checked_sub(ending.len())?)?;
            end.eq_ignore_ascii_case(ending).then_some(rest)
        };
        let rest =
            after_word(text, SETUPS).or_else(|| ENDINGS.into_iter().find_map(before_ending))?;
        let rest = ["for ", "on "].iter().find_map(|it| rest.strip_prefix(it)).unwrap_or(rest);
        let is_any = ANY_MACHINE.iter().any(|word| word.eq_ignore_ascii_case(rest));
        Some(Self { kind: Delays::Setups, machine: (!is_any).then_some(rest), unit })
    }

    /// Reads `grid` into `draft`, with a note that says it is from `source`.
    pub(crate) fn read(
        self,
        draft: &mut Draft,
        grid: &Grid,
        source: &str,
        options: &ReadOptions,
    ) -> Result<()> {
        let view = whole_table(grid)?;

        let top = (0..view.len()).find(|&row| !table::is_title(&view, row));
        let empty = || ReadError::new(format!("the table of {} is empty", self.kind.name()));
        let unit = options.unit.or(draft.unit);
        crate::units::agree(self.unit, unit).map_err(ReadError::new)?;
        let table = Table {
            view: &view,
            cells: &Cells::new(&view, options, unit, Vec::new()),
            machines: &Names::new("machine", draft.machines.iter()),
            jobs: &Names::new("job", draft.jobs.iter().map(|job| &job.name)),
            top: top.ok_or_else(empty)?,
        };
        table.check_units(unit)?;

        let (jobs, machines) = (draft.jobs.len(), draft.machines.len());
        if self.kind == Delays::Transport {
            let comes_back = draft.jobs.iter().any(|job| job.times.len() > machines);
            draft.transport = Some(table.transport(comes_back)?);
            draft.notes.push(format!("transport from {source}"));
            return Ok(());
        }
        let count = Size::new(jobs, machines, 1).and_then(Size::setups).map_err(ReadError::new)?;
        // By name alone: `Setups (2)` is a copy, and not for machine 2.
        let find = |name| table.machines.named(name).ok_or_else(|| table.machines.unknown(name));
        let only = self.machine.map(find).transpose();
        let setups = draft.setups.get_or_insert_with(|| vec![0; count]);
        let covered = table.setups(only.map_err(ReadError::new)?, setups)?;
        if let Some(&twice) = covered.iter().find(|machine| draft.with_setups.contains(machine)) {
            let machine = quoted(&draft.machines[twice]);
            return Err(ReadError::new(format!(
                "the setups on {machine} are in another table too"
            )));
        }
        draft.with_setups.extend(&covered);
        let scope = match covered.len() {
            0 => "no machine".into(),
            count if count == machines => "every machine".into(),
            _ => some_of(covered.into_iter().map(|machine| &draft.machines[machine])),
        };
        draft.notes.push(format!("setups on {scope} from {source}"));
        Ok(())
    }
}

/// Numbers at the side may well be another machine's, so they are not just left out.
fn whole_table(grid: &Grid) -> Result<View<'_>> {
    let (view, cut_off) = View::main_table(grid);
    if let Some(other) = cut_off.first() {
        let all = grid.rows().filter(|row| !row.is_comment()).flat_map(|row| row.cells());
        let own = (0..view.len()).flat_map(|row| view.filled(row));
        if all.filter(|it| is_number(it)).count() > own.filter(|it| is_number(it)).count() {
            let cause =
                format!("there is {other}; put it below the first, or on a sheet of its own");
            return Err(ReadError::new(cause));
        }
    }
    Ok(view)
}
