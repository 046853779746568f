//! The files in the editor, as one program.

use std::io;
use std::path::Path;

use atomc_diagnostics::FileId;
use atomc_pipeline::{Compilation, Host, Settings, SettingsFile, Unit};
use atomc_sema::Linking;
use serde::Deserialize;

use crate::lessons;
use crate::problems::{Problem, problems};

const SETTINGS_FILE: &str = "atomc.toml";

#[derive(Deserialize)]
pub(crate) struct File {
    pub name: String,
    pub text: String,
}

/// The files lie in one folder, with nothing around it.
pub(crate) fn read(files: &[File], path: &Path) -> io::Result<Vec<u8>> {
    let name = path.strip_prefix(".").unwrap_or(path);
    let file = files.iter().find(|file| Path::new(&file.name) == name);
    let file = file.ok_or(io::ErrorKind::NotFound)?;
    Ok(file.text.clone().into_bytes())
}

#[derive(Deserialize)]
pub(crate) struct Project {
    pub files: Vec<File>,
    /// What `--std` would be given, if anything.
    edition: Option<String>,
    /// Seconds since 1970.
    pub now: u64,
}

impl Host for &Project {
    fn read_header(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        read(&self.files, path)
    }
}

impl Project {
    pub fn settings(&self) -> Result<Settings, Box<Problem>> {
        let saved = read(&self.files, Path::new(SETTINGS_FILE)).unwrap_or_default();
        let file = SettingsFile::parse(&saved, Path::new(""), lessons::codes())
            .map_err(|why| Problem::plain(format!("in `{SETTINGS_FILE}`: {why}")))?;
        if let Some(name) = &self.edition {
            atomc_pipeline::check_standard(name).map_err(Problem::plain)?;
        }
        Ok(file.settings(SETTINGS_FILE, |settings| {
            settings.preprocessor.now = self.now;
            if let Some(name) = &self.edition {
                settings.choose_standard(name);
            }
        }))
    }

    pub fn compilation(&self) -> Result<Compilation<&Project>, Vec<Problem>> {
        if self.sources().next().is_none() {
            let why = "there is nothing to compile, since no file's name ends in `.c`";
            return Err(vec![Problem::plain(why.into())]);
        }
        let settings = self.settings().map_err(|problem| vec![*problem])?;
        Ok(Compilation::new(settings, self))
    }

    pub fn sources(&self) -> impl Iterator<Item = &File> {
        let is_source = |file: &&File| file.name.to_ascii_lowercase().ends_with(".c");
        self.files.iter().filter(is_source)
    }

    /// What `atomc check` says of all the sources.
    pub fn problems(&self) -> Vec<Problem> {
        let check = |mut compilation| {
            analyse(&mut compilation, false);
            take_problems(&mut compilation)
        };
        self.compilation().map_or_else(|problems| problems, check)
    }
}

pub(crate) fn add(compilation: &mut Compilation<&Project>, file: &File) -> FileId {
    compilation
        .sources
        .add_file(&file.name, file.text.as_bytes())
}

/// Every source through the front end. They are checked as a program if they have a `main`, or
/// need one.
pub(crate) fn analyse(
    compilation: &mut Compilation<&Project>,
    needs_main: bool,
) -> Option<Vec<Unit>> {
    let units = compilation.host.sources().map(|file| {
        let file = add(compilation, file);
        compilation.front_end(file)
    });
    let mut units: Vec<Unit> = units.collect::<Option<_>>()?;
    let has_main = |unit: &Unit| unit.analysis.defines_main(&compilation.interner);
    if needs_main || units.iter().any(has_main) {
        let linking = Linking {
            needs_main: true,
            allows_duplicates: false,
            is_provided: &atomc_engine::provides,
        };
        compilation.check_program(&mut units, linking);
    }
    Some(units)
}

pub(crate) fn take_problems(compilation: &mut Compilation<&Project>) -> Vec<Problem> {
    let mut found = compilation.take_diagnostics();
    compilation.add_settings_notes(&mut found);
    problems(&found, &compilation.sources)
}
