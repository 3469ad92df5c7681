//! The order of the machines and of the levels.

use super::Names;
use crate::base::{ReadError, Result, bail, fault, quoted, some_of};
use crate::words::{is_called, split_number};

/// Why a table of the jobs' routes is left out.
pub(crate) const SAME_ROUTE: &str = "the machines' order, which is the same for every job";

/// The indices of `keys`, from that of the least to that of the greatest.
pub(super) fn sorted_indices(keys: &[impl Ord]) -> Vec<usize> {
    let mut order: Vec<_> = (0..keys.len()).collect();
    order.sort_by_key(|&index| &keys[index]);
    order
}

/// The machines' indices in the order that `--machines` gives.
pub(crate) fn order_as_given(names: &[String], given: &[String]) -> Result<Vec<usize>> {
    let find = |wanted: &String| {
        names.iter().position(|name| is_called(name, wanted)).ok_or_else(|| {
            let (wanted, names) = (quoted(wanted), some_of(names));
            fault!("--machines names {wanted}, but the table has {names}")
        })
    };
    let order: Vec<_> = given.iter().map(find).collect::<Result<_>>()?;
    match (0..names.len()).find(|index| order.iter().filter(|&it| it == index).count() != 1) {
        None => Ok(order),
        Some(index) => bail!("--machines must name {} once", quoted(&names[index])),
    }
}

/// The same in the order of a table of stations, if that has them all.
pub(crate) fn order_as_listed(names: &[String], listed: &Names) -> Option<Vec<usize>> {
    let places: Vec<_> = names.iter().map(|name| listed.named(name)).collect::<Option<_>>()?;
    Some(sorted_indices(&places))
}

/// The indices by number, if the names are one word with different numbers, as M1, M2 and M3 are.
pub(crate) fn order_by_number(names: &[String]) -> Option<Vec<usize>> {
    let (words, numbers): (Vec<_>, Vec<_>) =
        names.iter().map(|name| split_number(name)).collect::<Option<_>>()?;
    let order = sorted_indices(&numbers);
    // Numbers with gaps are more likely the machines' own than their places in the route.
    let is_run = order.windows(2).all(|pair| numbers[pair[0]] + 1 == numbers[pair[1]]);
    let is_one_word = words.iter().all(|word| word.eq_ignore_ascii_case(words[0]));
    (is_run && is_one_word && !names[0].starts_with('\'')).then_some(order)
}

/// The indices of `levels` in rising order. No level between them may be missing.
pub(crate) fn order_of_levels(levels: &[i64]) -> Result<Vec<usize>> {
    let order = sorted_indices(levels);
    let mut neighbours = order.windows(2).map(|pair| (levels[pair[0]] + 1, levels[pair[1]]));
    match neighbours.find(|(expected, found)| expected != found) {
        // Routings are often numbered 10, 20, 30.
        Some((gap, next)) if levels[order[0]] <= 1 && levels.iter().any(|it| it % 10 != 0) => {
            bail!("level {next} is given, but no job has level {gap}")
        }
        _ => Ok(order),
    }
}

/// The refusal of a job that takes another route than the `first`.
pub(crate) fn job_shop(job: &str, first: &str) -> ReadError {
    let (job, first) = (quoted(job), quoted(first));
    fault!(
        "job {job} visits the machines in another order than {first}, as in a job shop; \
         in a flow shop all jobs take the same route"
    )
}
