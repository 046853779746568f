//! Finding the cases: which expected outputs belong to which program.
//!
//! `NAME.out` belongs to `NAME.c`. So do `NAME.2.out`, `NAME-2.out`, `NAME_2.out` and all in a
//! folder `NAME`. Any other belongs to the only program of its folder or of the nearest folder
//! above, or else to the only program named on the command line.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::folder::{Folder, extension};
use super::program::{Case, Program};
use super::text;
use crate::Error;

/// The extensions that judges give to expected output. The first is the one that `--bless` uses.
const OUTPUT_EXTENSIONS: [&str; 3] = ["out", "ans", "ok"];

/// That of a folder with the data files of a case.
const DATA_EXTENSION: &str = "files";

/// Folders below this depth are not searched, which also ends any loop of links.
const DEEPEST_FOLDER: usize = 16;

/// The programs under `paths`. Cases that belong to none come as a program without sources.
pub(crate) fn find(paths: &[PathBuf]) -> Result<Vec<Program>, Error> {
    let (files, folders): (Vec<_>, Vec<_>) = paths.iter().partition(|path| !path.is_dir());
    let (mut programs, mut spare) = (Vec::new(), Vec::new());
    for path in &files {
        fs::metadata(path).map_err(|error| Error::Unreadable(path.into(), error))?;
        let folder = path.parent().unwrap_or(path);
        programs.push(Folder::read(folder)?.single(path, folders.is_empty())?);
    }
    for path in folders {
        let before = (programs.len(), spare.len());
        spare.extend(walk(path, 0, &mut programs)?);
        if (programs.len(), spare.len()) == before {
            return Err(Error::NoCases(path.clone()));
        }
    }
    if files.len() == 1 {
        programs[0].cases.append(&mut spare);
    }
    programs.iter_mut().for_each(complete);
    if !spare.is_empty() {
        spare.sort_by_cached_key(|case| text::natural_order(&case.name));
        programs.push(Program {
            cases: spare,
            defect: Some("no program goes with it; name one, or use --submissions".to_owned()),
            ..Program::default()
        });
    }
    Ok(programs)
}

/// Each of the programs, with one case that is made of these files alone.
pub(crate) fn with_case(
    paths: &[PathBuf],
    input: Option<&Path>,
    output: &Path,
) -> Result<Vec<Program>, Error> {
    for path in paths
        .iter()
        .map(PathBuf::as_path)
        .chain(input)
        .chain([output])
    {
        let unreadable = |error| Error::Unreadable(path.into(), error);
        // A case's files are read more than once, which a pipe does not allow.
        if !fs::metadata(path).map_err(unreadable)?.is_file() && path != "/dev/null" {
            return Err(unreadable(io::Error::other("it is not a plain file")));
        }
    }
    let load = |path: &PathBuf| {
        let mut program = Program::load(path);
        program.cases.push(Case {
            name: program.name.clone(),
            input: input.map(PathBuf::from).unwrap_or_default(),
            output: output.into(),
            status: program.header.status,
            ..Case::default()
        });
        program
    };
    Ok(paths.iter().map(load).collect())
}

/// Adds the programs in and below `path`, and returns the cases that none of them claims.
fn walk(path: &Path, depth: usize, all: &mut Vec<Program>) -> Result<Vec<Case>, Error> {
    let folder = Folder::read(path)?;
    let mut programs = folder.programs();
    let mut spare = Vec::new();
    for stem in folder.stems() {
        match folder
            .owner(&stem)
            .and_then(|source| position(&programs, &source))
        {
            Some(owner) => programs[owner].cases.push(case(&stem)),
            None => spare.push(case(&stem)),
        }
    }
    let mut below = Vec::new();
    let is_searched =
        |inner: &&PathBuf| depth < DEEPEST_FOLDER && extension(inner) != DATA_EXTENSION;
    for inner in folder.folders.iter().filter(is_searched) {
        let cases = walk(inner, depth + 1, &mut below)?;
        match position(&programs, &with_suffix(inner, "c")) {
            Some(owner) => programs[owner].cases.extend(cases),
            None => spare.extend(cases),
        }
    }
    if let [only] = programs.as_mut_slice() {
        only.cases.append(&mut spare);
    }
    all.extend(programs.into_iter().chain(below));
    Ok(spare)
}

fn position(programs: &[Program], source: &Path) -> Option<usize> {
    programs
        .iter()
        .position(|program| program.name == source.to_string_lossy())
}

/// A program with no files of expectations is one case by itself.
fn complete(program: &mut Program) {
    if program.cases.is_empty() {
        program
            .cases
            .push(case(&Path::new(&program.name).with_extension("")));
    }
    program
        .cases
        .sort_by_cached_key(|case| text::natural_order(&case.name));
    for case in &mut program.cases {
        case.status = case.status.or(program.header.status);
    }
}

fn case(stem: &Path) -> Case {
    let status_file = existing(stem, &["exit"]);
    let status = text::read(&status_file).ok();
    let status = status.map(|text| String::from_utf8_lossy(&text).trim().parse::<u8>().ok());
    let no_status = || format!("{} must hold a number from 0 to 255", status_file.display());
    let arguments_file = existing(stem, &["args"]);
    let arguments = shlex::split(&String::from_utf8_lossy(
        &text::read(&arguments_file).unwrap_or_default(),
    ));
    let open_quote = || format!("{} has an open quote", arguments_file.display());
    Case {
        data: with_suffix(stem, DATA_EXTENSION),
        defect: (status == Some(None))
            .then(no_status)
            .or_else(|| arguments.is_none().then(open_quote)),
        arguments: arguments.unwrap_or_default(),
        name: stem.to_string_lossy().into_owned(),
        input: existing(stem, &["in"]),
        output: existing(stem, &OUTPUT_EXTENSIONS),
        errors: existing(stem, &["stderr"]),
        status: status.flatten().map(i32::from),
    }
}

/// The file with one of the extensions, in small letters or capitals. If there is none, the name
/// that one should have.
fn existing(stem: &Path, extensions: &[&str]) -> PathBuf {
    let spellings = extensions
        .iter()
        .flat_map(|it| [it.to_string(), it.to_uppercase()]);
    let found = spellings
        .map(|it| with_suffix(stem, &it))
        .find(|it| it.exists());
    found.unwrap_or_else(|| with_suffix(stem, extensions[0]))
}

/// Unlike `with_extension`, this keeps the `.2` of `sum.2`.
fn with_suffix(stem: &Path, extension: &str) -> PathBuf {
    let mut name = stem.as_os_str().to_owned();
    name.extend([".", extension].map(OsStr::new));
    name.into()
}

impl Folder {
    /// The sources that are not merely a further file of another.
    fn programs(&self) -> Vec<Program> {
        let mut programs: Vec<_> = self.sources().map(|path| Program::load(path)).collect();
        let words = programs.iter().flat_map(|program| &program.header.words);
        let parts: BTreeSet<_> = words.map(PathBuf::from).collect();
        programs
            .retain(|program| program.header.is_present || !parts.contains(&program.sources[0]));
        programs
    }

    /// One named program, with the cases that a search of its folder would give it.
    fn single(&self, path: &Path, takes_spare: bool) -> Result<Program, Error> {
        let mut program = Program::load(path);
        let is_alone = takes_spare && self.sources().count() == 1;
        let is_mine = |stem: &PathBuf| self.owner(stem).map_or(is_alone, |owner| owner == path);
        program.cases = self
            .stems()
            .into_iter()
            .filter(is_mine)
            .map(|it| case(&it))
            .collect();
        let inner = path.with_extension("");
        if takes_spare && self.folders.contains(&inner) {
            program.cases.extend(walk(&inner, 1, &mut Vec::new())?);
        }
        Ok(program)
    }

    /// The names, without extension, of the inputs and expected outputs.
    fn stems(&self) -> BTreeSet<PathBuf> {
        let is_data = |path: &&PathBuf| {
            let extension = extension(path);
            extension == "in" || OUTPUT_EXTENSIONS.iter().any(|it| extension == *it)
        };
        let data = self
            .files
            .iter()
            .filter(is_data)
            .filter(|path| !self.is_executable(path));
        data.map(|path| path.with_extension("")).collect()
    }

    /// `a.out` is what a build leaves behind, unless there is a case `a`.
    fn is_executable(&self, path: &Path) -> bool {
        let has_sibling = |extension| self.files.contains(&path.with_extension(extension));
        path.ends_with("a.out") && !has_sibling("in") && !has_sibling("c")
    }

    /// The source with the longest name that `stem` extends.
    fn owner(&self, stem: &Path) -> Option<PathBuf> {
        let name = stem.file_name()?.to_string_lossy();
        let cuts = name
            .rmatch_indices(['.', '-', '_'])
            .map(|(at, _)| &name[..at]);
        let prefixes = std::iter::once(&*name)
            .chain(cuts)
            .map(|it| stem.with_file_name(it));
        let mut sources =
            prefixes.flat_map(|it| ["c", "C"].map(|extension| with_suffix(&it, extension)));
        sources.find(|source| self.files.contains(source))
    }
}
