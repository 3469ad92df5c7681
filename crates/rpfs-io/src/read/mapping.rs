//! `--write-map`: a map that is tried before it is written.

use std::path::PathBuf;

use super::assemble::find_tables;
use super::source::Source;
use super::{Problem, contents, read_all_bytes, read_once};
use crate::base::{ReadOptions, Result, bail};
use crate::ledger::Ledger;
use crate::map::Proposal;

/// Today's reading of the files as a map, even if they are refused.
pub fn written_map(paths: &[PathBuf], options: &ReadOptions) -> Result<String> {
    let files = contents(paths)?;
    let Some((name, _)) = files.first() else { bail!("there is no file to read") };
    let source = Source::open(name, name, files.clone(), options)?;
    if source.sheets.is_empty() {
        bail!("{name}: JSON has no sheets or labels that a map could name");
    }
    let (entries, ledger) =
        (read_once(&source, options).ok().map(|it| it.ledger), Ledger::default());
    let tables = find_tables(&source.sheets, &source.stem, options, &ledger).ok();
    let proposal = Proposal::new(
        (&source.sheets, &source.stem, &source.applied),
        tables.as_ref(),
        entries.as_ref(),
    );
    let Ok(today) = read_all_bytes(files.clone(), options) else {
        return Ok(proposal.text(|_| false));
    };

    // A layout that labels alone do not describe is left to the guesses, in as few sheets as will do.
    let reads_alike = |text: &String| {
        let map = Some((PathBuf::new(), Some(text.clone())));
        let options =
            ReadOptions { map, columns: Vec::new(), ignore: Vec::new(), ..options.clone() };
        read_all_bytes(files.clone(), &options).is_ok_and(|it| is_same(&it, &today))
    };
    let keys = proposal.keys();
    let one_left = keys.iter().take(20).map(|key| proposal.text(|it| it == *key));
    let found = std::iter::once(proposal.text(|_| false)).chain(one_left).find(reads_alike);
    Ok(found.unwrap_or_else(|| proposal.text(|_| true)))
}

fn is_same(first: &Problem, second: &Problem) -> bool {
    let text = |plant: &rpfs_plant::Plant| format!("{:?}", plant.statement());
    match (first, second) {
        (Problem::Shop(first), Problem::Shop(second)) => {
            first.instance.clone().renamed("") == second.instance.clone().renamed("")
        }
        (Problem::Plant(first), Problem::Plant(second)) => {
            text(&first.plant) == text(&second.plant)
        }
        _ => false,
    }
}
