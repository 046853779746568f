//! Marking a class: every submission against every input of one suite.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::folder::{Folder, extension};
use super::markers::Kind;
use super::program::{Case, Program};
use super::{Error, text};

/// How deep in a submission's folder its sources may lie.
const DEEPEST_SOURCE: usize = 4;

/// A folder of submissions, and the files that they must not use.
pub(crate) struct Class {
    folder: PathBuf,
    /// The suite's solutions, inputs and outputs, with links followed.
    answers: HashSet<PathBuf>,
}

impl Class {
    pub fn new(folder: &Path, suite: &[Program]) -> Class {
        let files = suite.iter().flat_map(Program::files);
        Class {
            folder: folder.to_owned(),
            answers: files.flat_map(std::fs::canonicalize).collect(),
        }
    }

    /// A program for each entry of the folder. Their comments are not obeyed.
    pub fn submissions(&self, suite: Vec<Program>) -> Result<Vec<Program>, Error> {
        let (cases, class) = (cases_to_mark(suite)?, Folder::read(&self.folder)?);
        let is_handed_in = |file: &&PathBuf| !file.ends_with("atomc.toml") && owner(file).is_none();
        let entries = class
            .files
            .iter()
            .filter(is_handed_in)
            .chain(&class.folders);
        let mut programs = Vec::from_iter(entries.map(|it| submission(&self.folder, it, &cases)));
        if programs.is_empty() {
            return Err(Error::NoSubmissions(self.folder.clone()));
        }
        programs.sort_by_cached_key(|it| text::natural_order(&it.name));
        Ok(programs)
    }

    /// In the class's folder, a submission may read its own entry, and the headers that lie there
    /// and belong to no other source. Elsewhere it may read all but the answers.
    pub fn may_read(&self, submission: &Program, file: &Path) -> bool {
        let (Ok(class), Ok(file)) = (self.folder.canonicalize(), file.canonicalize()) else {
            return false;
        };
        let entry = class.join(submission.sources[0].iter().next().unwrap_or_default());
        let is_loose_header = extension(&file) == "h" && file.parent() == Some(&class);
        file.starts_with(&entry)
            || is_loose_header && owner(&file).is_none_or(|source| source == entry)
            || !file.starts_with(&class) && !self.answers.contains(&file)
    }
}

/// `ana.h` belongs to the `ana.c` beside it.
fn owner(file: &Path) -> Option<PathBuf> {
    Some(file.with_extension("c")).filter(|source| extension(file) == "h" && source.is_file())
}

/// Those of the suite's cases that any correct program must pass.
fn cases_to_mark(mut suite: Vec<Program>) -> Result<Vec<Case>, Error> {
    suite.retain(|it| it.header.is_runnable() && !it.header.expects(Kind::Fault));
    let mut cases: Vec<_> = suite.into_iter().flat_map(|it| it.cases).collect();
    cases.retain(|case| case.output.exists() || case.input.exists());
    match cases.iter().find(|case| !case.output.exists()) {
        Some(lacking) => Err(Error::MissingOutput(lacking.output.clone())),
        None if cases.is_empty() => Err(Error::NoOutputs),
        None => Ok(cases),
    }
}

fn submission(folder: &Path, entry: &Path, cases: &[Case]) -> Program {
    let relative = |path: &Path| path.strip_prefix(folder).unwrap_or(path).to_owned();
    let sources: Vec<_> = sources_in(entry, 0).iter().map(|it| relative(it)).collect();
    Program {
        name: relative(entry).to_string_lossy().into_owned(),
        folder: folder.to_owned(),
        defect: sources.is_empty().then(|| why_no_source(entry).to_owned()),
        sources,
        cases: cases.to_vec(),
        ..Program::default()
    }
}

fn why_no_source(entry: &Path) -> &'static str {
    match extension(entry).as_str() {
        _ if !entry.is_file() => "it has no readable `.c` file",
        "cpp" | "cc" | "cxx" => "it is named as C++; if it is C, end its name with `.c`",
        "zip" | "rar" | "7z" | "tar" | "gz" | "tgz" => "it is an archive; unpack it into a folder",
        "h" => "it is a header, not a program",
        _ => "its name does not end with `.c`",
    }
}

/// The shallowest sources win, so that an IDE's build folder adds none.
fn sources_in(entry: &Path, depth: usize) -> Vec<PathBuf> {
    if entry.is_file() && extension(entry) == "c" {
        return vec![entry.to_owned()];
    }
    let Some(folder) = Folder::read(entry).ok().filter(|_| depth < DEEPEST_SOURCE) else {
        return Vec::new();
    };
    let here: Vec<_> = folder
        .sources()
        .filter(|it| it.is_file())
        .cloned()
        .collect();
    if !here.is_empty() {
        return here;
    }
    let below = folder.folders.iter();
    below.flat_map(|it| sources_in(it, depth + 1)).collect()
}
