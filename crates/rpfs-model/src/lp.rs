//! The CPLEX LP format.

use std::io::{self, Write};

use rpfs_core::Decimal;

use crate::Program;
use crate::terms::{Sense, Variable};

/// Keeps every line under the 255 characters that the strictest readers take.
const TERMS_PER_LINE: usize = 5;

pub(crate) fn write(program: &Program, out: &mut impl Write) -> io::Result<()> {
    for line in program.legend() {
        writeln!(out, "\\ {line}")?;
    }
    write!(out, "Minimize\n objective:")?;
    write_sum(out, program.objective_terms().into_iter())?;
    writeln!(out, "\nSubject To")?;
    program.for_each_row(|row| {
        write!(out, " {}:", row.label)?;
        write_sum(out, row.terms.iter().map(|&(factor, it)| (program.in_units(factor), it)))?;
        let sense = if row.sense == Sense::Equal { "=" } else { ">=" };
        writeln!(out, " {sense} {}", program.in_units(row.right))
    })?;
    if let Some(overdue) = program.overdue() {
        writeln!(out, "Bounds\n {} = {overdue}", Variable::Overdue)?;
    }
    writeln!(out, "Binaries")?;
    let binaries: Vec<_> = program.variables().into_iter().filter(|it| it.is_binary()).collect();
    for line in binaries.chunks(TERMS_PER_LINE) {
        line.iter().try_for_each(|variable| write!(out, " {variable}"))?;
        writeln!(out)?;
    }
    writeln!(out, "End")
}

fn write_sum(
    out: &mut impl Write,
    terms: impl Iterator<Item = (Decimal, Variable)>,
) -> io::Result<()> {
    for (index, (factor, variable)) in terms.enumerate() {
        if index > 0 && index % TERMS_PER_LINE == 0 {
            write!(out, "\n   ")?;
        }
        if factor < Decimal::ZERO {
            write!(out, " -")?;
        } else if index > 0 {
            write!(out, " +")?;
        }
        if factor.abs() != Decimal::from(1) {
            write!(out, " {}", factor.abs())?;
        }
        write!(out, " {variable}")?;
    }
    Ok(())
}
