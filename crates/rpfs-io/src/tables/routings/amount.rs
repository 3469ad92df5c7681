//! A time in a routing, kept as it was given until a quantity and a unit make it a job's.

use rpfs_core::Unit;

use crate::base::{Result, bail, quoted};
use crate::tables::Values;
use crate::values::convert_unit;
use crate::words::{Basis, Timing};

/// A time per piece may have more decimals than a job's, as 0.0125 hours has.
#[derive(Clone, Copy, Debug)]
pub(super) struct Amount {
    pub(super) length: f64,
    /// The cell's own, or else its label's.
    pub(super) unit: Option<Unit>,
    pub(super) has_own_unit: bool,
    is_for_the_lot: bool,
    /// If a lot is made in batches of so many pieces, each of which takes the time.
    batch: Option<f64>,
}

impl Amount {
    /// `label` is that of the column, and says what `1:30` means.
    pub(super) fn read(cell: &str, timing: Timing, label: &str, values: &Values) -> Result<Self> {
        let (mut number, own) = values.length(cell)?;
        if cell.matches(':').count() == 1 {
            let label = label.to_lowercase();
            let may_have_seconds = !label.contains("h:m");
            if may_have_seconds && (label.contains("m:ss") || label.contains("min:s")) {
                number /= 60.0;
            } else if may_have_seconds && timing.unit.is_some_and(|it| it.seconds() < 3600) {
                let remedy = "write a number, or put (h:mm) or (m:ss) in the label";
                bail!(
                    "{} may be hours and minutes, or minutes and seconds; {remedy}",
                    quoted(cell)
                );
            }
        }
        let length = match timing.basis {
            Some(Basis::Rate) if number == 0.0 || own.is_some() => {
                bail!("{} is no rate; write how many pieces are made", quoted(cell));
            }
            Some(Basis::Rate) => 1.0 / number,
            Some(Basis::Pieces(count)) => number / f64::from(count),
            _ => number,
        };
        let is_for_the_lot = matches!(timing.basis, Some(Basis::Lot | Basis::Setup));
        Ok(Self {
            length,
            unit: own.or(timing.unit),
            has_own_unit: own.is_some(),
            is_for_the_lot,
            batch: None,
        })
    }

    /// If the time was given for so many pieces.
    pub(super) fn for_pieces(self, count: f64) -> Self {
        Self { length: self.length / count, ..self }
    }

    pub(super) fn for_batches_of(self, batch: Option<f64>) -> Self {
        Self { batch, ..self }
    }

    /// In `unit`.
    pub(super) fn for_quantity(self, quantity: f64, unit: Option<Unit>) -> f64 {
        let batches = self.batch.map_or(1.0, |it| (quantity / it - 1e-9).ceil());
        let pieces = if self.is_for_the_lot { batches } else { quantity };
        convert_unit(self.length * pieces, self.unit, unit)
    }
}

/// What a column's times are for, in words.
pub(super) fn basis_in_words(basis: Option<Basis>, has_quantity: bool) -> String {
    match basis {
        Some(Basis::Lot | Basis::Setup) => "per lot".into(),
        _ if !has_quantity => "per order".into(),
        Some(Basis::Rate) => "per piece, from a rate".into(),
        Some(Basis::Pieces(count @ 2..)) => format!("per {count} pieces"),
        _ => "per piece".into(),
    }
}
