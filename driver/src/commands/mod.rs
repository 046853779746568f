//! One module for each thing that the command line can ask for.

pub(crate) mod build;
pub(crate) mod check;
pub(crate) mod explain;
pub(crate) mod fix;
pub(crate) mod grammar;
pub(crate) mod lsp;
pub(crate) mod manual;
pub(crate) mod run;
pub(crate) mod test;
pub(crate) mod trace;
pub(crate) mod vm;
