//! Keeps a submission from including the work of another student, or the suite's answers.

use std::path::PathBuf;

use super::job::{BUILD_LIMITS, Job, as_operand};
use super::judge;
use crate::marking::Class;
use crate::verdict::{Flaw, FlawKind};

impl Job<'_> {
    /// Asks the preprocessor which files it reads. This comes before the build, whose errors
    /// would quote those files.
    pub(super) fn check_includes(&self, class: &Class) -> Result<(), Flaw> {
        let mut command = self.atomc();
        self.add_flags(&mut command, &["-w", "-MM", "--error-format=short"]);
        command.args(self.program.sources.iter().map(|it| as_operand(it)));
        let listed = self.launch(&mut command, BUILD_LIMITS)?;
        judge::within_limits(&listed, BUILD_LIMITS, "the compiler")?;
        // Another compiler may take what atomc refuses.
        if self.runner.options.foreign.is_none() {
            judge::built(&listed)?;
        }
        let mut files = prerequisites(&String::from_utf8_lossy(&listed.stdout));
        files.retain(|file| !class.may_read(self.program, &self.program.folder.join(file)));
        files.first().map_or(Ok(()), |file| {
            let summary = format!("it uses `{}`, which is not its own", file.display());
            Err(Flaw::new(FlawKind::Build, summary))
        })
    }
}

/// The files after the colons of rules for `make`.
fn prerequisites(rules: &str) -> Vec<PathBuf> {
    // No name holds a zero, so it can stand for the spaces inside one.
    let rules = rules.replace("\\ ", "\0").replace("\\#", "#");
    let names = rules.lines().flat_map(|rule| rule.split(' ').skip(1));
    names
        .map(|name| name.replace('\0', " ").replace("$$", "$").into())
        .collect()
}
