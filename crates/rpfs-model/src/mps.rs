//! The free MPS format.

use std::collections::HashMap;
use std::io::{self, Write};

use crate::Program;
use crate::terms::{Factor, Sense, Variable};

pub(crate) fn write(program: &Program, out: &mut impl Write) -> io::Result<()> {
    for line in program.legend() {
        writeln!(out, "* {line}")?;
    }
    // CBC takes a file for fixed MPS unless this line says FREE. Others read it as a second word.
    writeln!(out, "NAME rpfs FREE\nROWS\n N objective")?;

    // The format goes column by column, so the rows have to be held and turned round.
    let variables = program.variables();
    let mut columns: HashMap<_, Vec<(u32, Factor)>> = HashMap::new();
    let mut rows = Vec::new();
    program.for_each_row(|row| {
        for &(factor, variable) in row.terms {
            columns.entry(variable).or_default().push((rows.len() as u32, factor));
        }
        rows.push((row.label.to_string(), row.right));
        writeln!(out, " {} {}", if row.sense == Sense::Equal { 'E' } else { 'G' }, row.label)
    })?;

    let costs: HashMap<_, _> =
        program.objective_terms().into_iter().map(|(cost, variable)| (variable, cost)).collect();
    writeln!(out, "COLUMNS")?;
    for run in variables.chunk_by(|a, b| a.is_binary() == b.is_binary()) {
        if run[0].is_binary() {
            writeln!(out, " begin 'MARKER' 'INTORG'")?;
        }
        for variable in run {
            if let Some(cost) = costs.get(variable) {
                writeln!(out, " {variable} objective {cost}")?;
            }
            for (row, factor) in columns.remove(variable).unwrap_or_default() {
                writeln!(out, " {variable} {} {}", rows[row as usize].0, program.in_units(factor))?;
            }
        }
        if run[0].is_binary() {
            writeln!(out, " end 'MARKER' 'INTEND'")?;
        }
    }

    writeln!(out, "RHS")?;
    for (name, right) in rows.iter().filter(|(_, right)| !right.is_zero()) {
        writeln!(out, " rhs {name} {}", program.in_units(*right))?;
    }
    writeln!(out, "BOUNDS")?;
    for variable in variables.iter().filter(|variable| variable.is_binary()) {
        writeln!(out, " UP bound {variable} 1")?;
    }
    if let Some(overdue) = program.overdue() {
        writeln!(out, " FX bound {} {overdue}", Variable::Overdue)?;
    }
    writeln!(out, "ENDATA")
}
