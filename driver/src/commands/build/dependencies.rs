//! Rules that tell `make` which headers an object was built from.

use std::path::{Path, PathBuf};

#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Rules for make")]
pub(crate) struct DependencyFlags {
    /// Print each source's rule, and build nothing (-M, -MM)
    #[arg(long)]
    pub print_dependencies: bool,
    /// Write the rule to a .d file beside the output (-MD, -MMD)
    #[arg(long)]
    pub write_dependencies: bool,
    /// Write the rule to FILE instead (-MF)
    #[arg(long, value_name = "FILE")]
    pub dependency_file: Option<PathBuf>,
    /// Make TARGET the rule's target (-MT)
    #[arg(long, value_name = "TARGET")]
    dependency_target: Vec<String>,
    /// The same, with the characters that are special to make quoted (-MQ)
    #[arg(long, value_name = "TARGET", hide = true)]
    quoted_dependency_target: Vec<PathBuf>,
    /// Add an empty rule for each header, so that it may be deleted (-MP)
    #[arg(long)]
    phony_headers: bool,
}

impl DependencyFlags {
    pub(super) fn rule(&self, output: &Path, source: &Path, headers: &[PathBuf]) -> String {
        let mut targets = self.dependency_target.clone();
        targets.extend(self.quoted_dependency_target.iter().map(|it| quoted(it)));
        let mut rule = match targets.as_slice() {
            [] => quoted(output),
            targets => targets.join(" "),
        };
        rule += &format!(": {}", quoted(source));
        for header in headers {
            rule += &format!(" {}", quoted(header));
        }
        rule.push('\n');
        if self.phony_headers {
            rule.extend(headers.iter().map(|header| quoted(header) + ":\n"));
        }
        rule
    }
}

fn quoted(path: &Path) -> String {
    let text = path.to_string_lossy().replace('$', "$$");
    text.replace(' ', "\\ ").replace('#', "\\#")
}
