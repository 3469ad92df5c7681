//! A refusal advises a flag only if the file can be read with it.

use crate::base::{Flag, ReadError, ReadOptions, Result};
use crate::ledger::Entries;

/// A file may need several flags, as dates need a start, a unit and their order.
const MOST_FLAGS: usize = 4;

/// Reads the file once more, with other options.
pub(crate) type Attempt<'a> = &'a dyn Fn(&ReadOptions) -> Result<Entries>;

/// The refusal with as much of its advice as holds when it is followed.
pub(crate) fn verified(
    mut refusal: ReadError,
    options: &ReadOptions,
    attempt: Attempt,
) -> ReadError {
    let Some(advice) = refusal.take_advice() else { return refusal };
    let outcomes: Vec<_> =
        advice.flags.iter().map(|flag| follow(flag, options, attempt, MOST_FLAGS)).collect();
    let working = advice.flags.iter().zip(&outcomes).filter(|(_, outcome)| outcome.is_ok());
    match working.map(|(flag, _)| flag).collect::<Vec<_>>()[..] {
        [] => {
            let further = outcomes.into_iter().find_map(Result::err).unwrap_or_default();
            refusal.and(format!("with that settled, there is more: {further}"))
        }
        [only] if advice.flags.len() > 1 => {
            refusal.advise(format!("it can be read only with {only}"), [only.clone()])
        }
        _ => refusal.advise(advice.text, advice.flags),
    }
}

/// Follows this advice and any that comes next. Gives what is still wrong then.
fn follow(flag: &Flag, options: &ReadOptions, attempt: Attempt, left: usize) -> Result<(), String> {
    let mut options = options.clone();
    flag.set(&mut options);
    let mut refusal = match attempt(&options) {
        // If `--rows` leaves numbers unused, the file is no bare matrix, and the flag is not
        // advised.
        Ok(Entries { first_omission: Some(it), .. }) if matches!(flag, Flag::Rows(_)) => {
            return Err(it);
        }
        Ok(_) => return Ok(()),
        Err(refusal) => refusal,
    };
    let next = refusal.take_advice().filter(|_| left > 1).map_or(Vec::new(), |advice| advice.flags);
    // Empty cells that appear only under a flag are likely caused by it, and are no skipped
    // machines.
    let next = next.iter().filter(|it| !matches!(it, Flag::Uneven));
    let mut outcomes = next.map(|flag| follow(flag, &options, attempt, left - 1));
    let first = outcomes.next().unwrap_or_else(|| Err(refusal.to_string()));
    first.or_else(|fault| outcomes.find(Result::is_ok).unwrap_or(Err(fault)))
}
