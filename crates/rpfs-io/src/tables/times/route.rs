//! The order of the machines and of the levels.

use crate::base::error::{ReadError, Result, quoted, some_of};
use crate::draft::names::Names;
use crate::words::label::{is_called, split_number};

/// The machines' indices in the order that `--machines` gives.
pub(in crate::tables) fn as_given(names: &[String], given: &[String]) -> Result<Vec<usize>> {
    let find = |wanted: &String| {
        names.iter().position(|name| is_called(name, wanted)).ok_or_else(|| {
            let (wanted, names) = (quoted(wanted), some_of(names));
            ReadError::new(format!("--machines names {wanted}, but the table has {names}"))
        })
    };
    let order: Vec<_> = given.iter().map(find).collect::<Result<_>>()?;
    match (0..names.len()).find(|index| order.iter().filter(|&it| it == index).count() != 1) {
        None => Ok(order),
        Some(index) => {
            Err(ReadError::new(format!("--machines must name {} once", quoted(&names[index]))))
        }
    }
}

/// The same in the order of a table of stations, if that has them all.
pub(super) fn as_listed(names: &[String], listed: &Names) -> Option<Vec<usize>> {
    let places: Vec<_> = names.iter().map(|name| listed.named(name)).collect::<Option<_>>()?;
    let mut order: Vec<_> = (0..names.len()).collect();
    order.sort_by_key(|&index| places[index]);
    Some(order)
}

/// The indices by number, if the names are one word with different numbers, as M1, M2 and M3 are.
pub(super) fn by_number(names: &[String]) -> Option<Vec<usize>> {
    let parts: Vec<_> = names.iter().map(|name| split_number(name)).collect::<Option<_>>()?;
    let mut order: Vec<_> = (0..names.len()).collect();
    order.sort_by_key(|&index| parts[index].1);
    // Numbers with gaps are more likely the machines' own than their places in the route.
    let is_run = order.windows(2).all(|pair| {
        let (a, b) = (&parts[pair[0]], &parts[pair[1]]);
        a.0.eq_ignore_ascii_case(b.0) && a.1 + 1 == b.1
    });
    (is_run && !names[0].starts_with('\'')).then_some(order)
}

/// The indices of `levels` in rising order, if no level between them is missing from the table.
/// Else gives the indices on both sides of the gap.
pub(super) fn of_levels(levels: &[i64]) -> Result<Vec<usize>, [usize; 2]> {
    let mut order: Vec<_> = (0..levels.len()).collect();
    order.sort_by_key(|&index| levels[index]);
    let gap = order.windows(2).find(|pair| levels[pair[0]] + 1 != levels[pair[1]]);
    match gap {
        // Routings are often numbered 10, 20, 30.
        Some(pair) if levels[order[0]] <= 1 && levels.iter().any(|level| level % 10 != 0) => {
            Err([pair[0], pair[1]])
        }
        _ => Ok(order),
    }
}
