//! Finding the `atomc.toml` of a source file, and laying the flags over it.

use std::path::{Path, PathBuf};

use atomc_codegen::Target;
use atomc_lexer::MacroOption;
use atomc_pipeline::{Settings, SettingsFile};
use atomc_sema::types::Processor;

use crate::flags::LanguageFlags;
use crate::status::Outcome;
use crate::{codes, errors, input};

pub(crate) const FILE_NAME: &str = "atomc.toml";

/// Names the file to use in place of the nearest one; if it is empty, none is used. With it,
/// marking gives every submission the teacher's settings, whatever a student has handed in.
pub(crate) const FILE_VARIABLE: &str = "ATOMC_SETTINGS";

/// The settings for a source file, which need not exist on disk.
pub(crate) fn for_file(source: &Path, flags: &LanguageFlags) -> Outcome<Settings> {
    let Some(path) = file_for(source) else {
        return Ok(from_flags(flags));
    };
    let name = input::relative(&path);
    Ok(load(&path)?.settings(&name.to_string_lossy(), |settings| flags.apply(settings)))
}

/// The settings where there is no file.
pub(crate) fn from_flags(flags: &LanguageFlags) -> Settings {
    let mut settings = Settings::default();
    flags.apply(&mut settings);
    settings
}

/// The `atomc.toml` in the source's folder, or else in the nearest folder above it.
pub(crate) fn file_for(source: &Path) -> Option<PathBuf> {
    if let Some(named) = std::env::var_os(FILE_VARIABLE) {
        return (!named.is_empty()).then(|| input::absolute(Path::new(&named)));
    }
    let source = input::absolute(source);
    let mut candidates = source.ancestors().skip(1).map(|it| it.join(FILE_NAME));
    candidates.find(|path| path.is_file())
}

pub(crate) fn load(path: &Path) -> Outcome<SettingsFile> {
    let saved = input::read_file(path).map_err(|error| errors::unreadable(path, &error))?;
    let file = SettingsFile::parse(&saved, &path.with_file_name(""), codes::all_codes());
    Ok(file.map_err(|why| errors::bad_settings(path, &why))?)
}

/// Replaces this machine's processor, in the types and in the macro that names it.
pub(crate) fn choose_processor(settings: &mut Settings, target: Target) {
    let all = Target::ALL.map(|each| MacroOption::Undefine(each.macro_name().into()));
    let chosen = MacroOption::Define(target.macro_name().into());
    let macros = &mut settings.preprocessor.macros;
    macros.splice(..0, all.into_iter().chain([chosen]));
    settings.processor = match target {
        Target::X86_64Linux => Processor::X86_64,
        Target::Aarch64Linux => Processor::Aarch64,
    };
}
