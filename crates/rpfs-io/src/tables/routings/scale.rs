//! The columns that say, row by row, what a routing's times count and how many pieces they are for.

use super::amount::Amount;
use crate::base::{Result, bail, fault, mostly, quoted};
use crate::detect::{Column, Table};
use crate::tables::{Uses, Values, at};
use crate::words::{Basis, Meaning, Term, Timing, look_up, words};

#[derive(Clone, Default)]
pub(super) struct ScaleColumns {
    /// Each has a unit, a basis or both in its cells. The flag is whether it is for setups, if it
    /// is for only one kind of time.
    timings: Vec<(usize, Option<bool>)>,
    /// The pieces that a time per piece is given for, and those that go into one batch.
    base: Option<usize>,
    batch: Option<usize>,
    has_bases: bool,
}

impl ScaleColumns {
    /// Among the `free` columns, for times whose labels say `bases`.
    pub(super) fn of<'a>(
        table: &Table,
        free: impl Iterator<Item = &'a Column> + Clone,
        bases: &[Option<Basis>],
    ) -> Self {
        let has_timings = |it: &&Column| {
            // A lone M or S may be a size.
            let is_sure = |cell: &str| {
                it.says(Meaning::Unit) || cell.len() > 1 || look_up(cell).means(Meaning::Bare)
            };
            let tells = |own: Timing| own.unit.is_some() || bases.contains(&None);
            let cells = table.cells(it).filter(|it| !it.is_empty());
            it.texts > 0
                && mostly(cells, |cell| is_sure(cell) && Timing::of_cell(cell).is_some_and(tells))
        };
        let with_timings: Vec<_> = free.clone().filter(has_timings).collect();
        let has_one_for_setups = with_timings.iter().any(|it| it.says(Meaning::Setups));
        let is_for_setups = |it: &Column| {
            let is_for_runs =
                has_one_for_setups || words(&it.label).iter().any(|it| it.text == "run");
            if it.says(Meaning::Setups) { Some(true) } else { is_for_runs.then_some(false) }
        };
        let termed =
            |term| free.clone().find(|it| it.means(term) && it.numbers > 0).map(|it| it.index);
        // Such as `Max pieces` or `Oven capacity`, beside a time per batch alone.
        let holds_a_batch = |it: &&Column| {
            let is_a_limit = it.says(Meaning::Lot) || it.label.to_lowercase().starts_with("max");
            let is_a_size = is_a_limit && it.says(Meaning::Quantity) || it.says(Meaning::Capacity);
            let has_only_batches =
                bases.iter().all(|it| matches!(it, Some(Basis::Lot | Basis::Setup)));
            is_a_size && has_only_batches && it.is_numeric() && !it.terms.is_any()
        };
        let is_per_piece = bases.iter().any(|it| matches!(it, None | Some(Basis::Pieces(1))));
        let is_per = |it: &&Column| it.is_numeric() && look_up(&it.label).means(Meaning::Per);
        let is_per_lot =
            bases.contains(&Some(Basis::Lot)) || bases.contains(&None) && !with_timings.is_empty();
        // Beside a time per piece, a time per lot is a setup, and the size of a lot a remark.
        let is_a_batch = |&it: &usize| {
            bases.len() == 1
                || !words(table.label(it)).iter().any(|it| ["lot", "losgröße"].contains(&&*it.text))
        };
        Self {
            timings: with_timings.iter().map(|it| (it.index, is_for_setups(it))).collect(),
            has_bases: with_timings
                .iter()
                .flat_map(|it| table.cells(it))
                .any(|it| Timing::of_cell(it).is_some_and(|it| it.basis.is_some())),
            base: termed(Term::BaseQuantity)
                .or_else(|| free.clone().find(is_per).map(|it| it.index))
                .filter(|_| is_per_piece),
            batch: termed(Term::BatchSize)
                .or_else(|| free.clone().find(holds_a_batch).map(|it| it.index))
                .filter(|it| is_per_lot && is_a_batch(it)),
        }
    }

    pub(super) fn is_given(&self) -> bool {
        self.base.or(self.batch).is_some() || self.has_bases
    }

    pub(super) fn add_to(&self, uses: &mut Uses) {
        uses.add(self.timings.iter().map(|it| it.0), "unit or basis of the times");
        uses.add(self.base, "base quantity").add(self.batch, "batch size");
    }

    /// What holds in a row for a column whose label says `own`.
    pub(super) fn timing(&self, table: &Table, row: usize, own: Timing) -> Result<Timing> {
        let is_meant = |it: &&(usize, Option<bool>)| {
            it.1.is_none_or(|it| it == (own.basis == Some(Basis::Setup)))
        };
        let cells =
            self.timings.iter().filter(is_meant).filter_map(|it| at(table, row, it.0).filled());
        let read = |text| {
            let remedy = "write a unit such as hours, or per piece or per lot";
            Timing::of_cell(text)
                .ok_or_else(|| fault!("{} is not understood; {remedy}", quoted(text)))
        };
        let mut said = Timing::default();
        for cell in cells {
            said = said.or(cell.read(read)?);
        }
        Ok(Timing { basis: own.basis.or(said.basis), unit: said.unit.or(own.unit) })
    }

    /// Applies the row's base quantity or batch size to one of its times.
    pub(super) fn scale(
        &self,
        row: usize,
        amount: Amount,
        basis: Option<Basis>,
        values: &Values,
    ) -> Result<Amount> {
        let pieces = |column: Option<usize>| {
            let cell = column.and_then(|it| at(values.table, row, it).filled());
            let read = |text| match values.length(text)? {
                (count, None) if count > 0.0 => Ok(count),
                _ => bail!("{} is no number of pieces; write more than 0", quoted(text)),
            };
            cell.map(|it| it.read(read)).transpose()
        };
        let (base, batch) = (pieces(self.base)?, pieces(self.batch)?);
        Ok(match basis {
            None | Some(Basis::Pieces(1)) => amount.for_pieces(base.unwrap_or(1.0)),
            Some(Basis::Lot) => amount.for_batches_of(batch),
            _ => amount,
        })
    }
}
