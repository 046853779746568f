//! What a compilation is told, and the `atomc.toml` that gives the defaults.

use std::path::{Path, PathBuf};

use atomc_diagnostics::{Code, suggest};
use atomc_lexer::{Dialect, MacroOption, Standard};
use serde::Deserialize;

use crate::warnings::{self, Warnings};

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub preprocessor: atomc_lexer::Options,
    pub warnings: Warnings,
    /// Whether signed arithmetic wraps around. If not, its overflow is a run-time fault.
    pub wrapv: bool,
    /// Whether memory that is never freed is a run-time fault.
    pub checks_leaks: bool,
    /// Whether several files may define a variable, if at most one gives it a value.
    pub common: bool,
    pub processor: atomc_sema::types::Processor,
    /// For each key of `atomc.toml`, a note that names it, and the settings without it.
    pub(crate) without_keys: Vec<(String, Settings)>,
}

impl Settings {
    /// Obeys `--std=NAME`, or `std` in `atomc.toml`. Other names select the default.
    pub fn choose_standard(&mut self, name: &str) {
        self.preprocessor.dialect = edition_named(name).unwrap_or(Dialect::Full);
        self.preprocessor.standard = Standard::named(name).unwrap_or_default();
    }
}

fn edition_named(name: &str) -> Option<Dialect> {
    Dialect::EDITIONS.into_iter().find(|it| it.name() == name)
}

/// The contents of an `atomc.toml`. Each key holds what the flag of that meaning would.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SettingsFile {
    std: Option<String>,
    warnings: Vec<String>,
    include: Vec<PathBuf>,
    define: Vec<String>,
    wrapv: bool,
    leaks: bool,
}

impl SettingsFile {
    /// Reads the bytes of a file in `folder`, or says what is wrong with them. The warnings that
    /// it names must be among `codes`.
    pub fn parse(
        saved: &[u8],
        folder: &Path,
        codes: impl Iterator<Item = &'static Code>,
    ) -> Result<SettingsFile, String> {
        if atomc_diagnostics::is_unmarked_utf16(saved) {
            return Err(atomc_diagnostics::UNMARKED_UTF16.into());
        }
        let decoded = atomc_diagnostics::decode(saved.to_vec());
        let text = String::from_utf8_lossy(&decoded.text).replace("\r\n", "\n");
        let text = text.replace('\r', "\n");
        let mut file: SettingsFile = toml::from_str(&text).map_err(|error| {
            let start = error.span().map_or(0, |span| span.start);
            let breaks = text.bytes().take(start).filter(|&byte| byte == b'\n');
            format!("line {}: {}", breaks.count() + 1, error.message())
        })?;
        let warnings = codes.filter(|code| code.id.starts_with('W'));
        let known: Vec<&str> = warnings.map(|code| code.name).collect();
        let mut names = file.warnings.iter().filter_map(|it| warnings::name_in(it));
        names.try_for_each(|name| check_warning(name, &known))?;
        file.std.as_deref().map(check_standard).transpose()?;
        file.include = file.include.iter().map(|it| folder.join(it)).collect();
        Ok(file)
    }

    /// The file's settings, changed by `flags`. Messages call the file `name`.
    pub fn settings(&self, name: &str, flags: impl Fn(&mut Settings)) -> Settings {
        let mut settings = self.with_flags(&flags);
        let mut try_without = |key: &str, value: String, remove: fn(&mut SettingsFile)| {
            let mut other = self.clone();
            remove(&mut other);
            if other != *self {
                let note = format!("`{name}` sets `{key} = {value}`");
                settings.without_keys.push((note, other.with_flags(&flags)));
            }
        };
        let std = self.std.as_deref().unwrap_or_default();
        try_without("std", format!("{std:?}"), |it| it.std = None);
        try_without("warnings", format!("{:?}", self.warnings), |it| {
            it.warnings.clear()
        });
        try_without("define", format!("{:?}", self.define), |it| {
            it.define.clear()
        });
        settings
    }

    fn with_flags(&self, flags: impl Fn(&mut Settings)) -> Settings {
        let mut settings = Settings::default();
        if let Some(name) = &self.std {
            settings.choose_standard(name);
        }
        let macros = self.define.iter().cloned().map(MacroOption::Define);
        settings.preprocessor.macros = macros.collect();
        settings.preprocessor.include_folders = self.include.clone();
        settings.warnings.settings = self.warnings.clone();
        settings.wrapv = self.wrapv;
        settings.checks_leaks = self.leaks;
        flags(&mut settings);
        settings
    }
}

pub fn check_standard(name: &str) -> Result<(), String> {
    if name == "full" || Standard::named(name).is_some() || edition_named(name).is_some() {
        return Ok(());
    }
    let editions = Dialect::EDITIONS.map(Dialect::name).join(", ");
    Err(format!(
        "`std` cannot be `{name}`; the choices are full, {editions}"
    ))
}

/// A Makefile may name gcc's warnings, but in our own file an unknown name is a mistake.
fn check_warning(name: &str, known: &[&str]) -> Result<(), String> {
    if known.contains(&name) {
        return Ok(());
    }
    Err(match suggest::nearest(name, known.iter().copied()) {
        Some(near) => format!("no warning is called `{name}`; did you mean `{near}`?"),
        None => format!("no warning is called `{name}`"),
    })
}
