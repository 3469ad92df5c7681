//! One file per command.

pub(crate) mod check;
pub(crate) mod compare;
pub(crate) mod completions;
pub(crate) mod convert;
pub(crate) mod evaluate;
pub(crate) mod experiment;
pub(crate) mod export;
pub(crate) mod generate;
pub(crate) mod methods;
pub(crate) mod notices;
pub(crate) mod promise;
pub(crate) mod simulate;
pub(crate) mod solve;
pub(crate) mod verify;
