//! The groups of flags that several commands share.
//!
//! The groups have plain comments, since clap would show a doc comment as the command's help.

use std::path::PathBuf;
use std::time::SystemTime;

use atomc_codegen::Target;
use atomc_lexer::{Dialect, MacroOption, Standard};
use atomc_pipeline::Settings;
use clap::builder::PossibleValue;
use clap::{Args, ColorChoice, ValueEnum};

// How source text is read and judged. `atomc.toml` gives the defaults.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Language")]
pub(crate) struct LanguageFlags {
    /// The edition of the language [default: full]
    #[arg(long, value_name = "EDITION", value_parser = standards())]
    pub std: Option<String>,
    /// Refuse all that ISO C forbids, AtomC's liberties and built-ins included
    #[arg(long)]
    pub pedantic_errors: bool,
    /// Let signed arithmetic wrap around, so that overflow is no fault (also -fwrapv)
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "true", hide_possible_values = true)]
    pub wrapv: Option<bool>,
    /// Let several files define a variable, if at most one gives it a value (-fcommon)
    #[arg(long, hide = true, value_name = "BOOL", require_equals = true)]
    pub common: Option<bool>,
    /// Look for headers in DIR too
    #[arg(short = 'I', value_name = "DIR")]
    pub include: Vec<PathBuf>,
    /// Look for the headers of libraries in DIR, after the folders of -I (-isystem)
    #[arg(long, hide = true, value_name = "DIR")]
    pub library_headers: Vec<PathBuf>,
    /// Look in DIR for the headers that are named in quotes, before the folders of -I (-iquote)
    #[arg(long, hide = true, value_name = "DIR")]
    pub quoted_headers: Vec<PathBuf>,
    /// Define a macro, as 1 unless a value is given
    #[arg(short = 'D', value_name = "NAME[=VALUE]")]
    pub define: Vec<String>,
    /// Remove a macro
    #[arg(short = 'U', value_name = "NAME")]
    pub undefine: Vec<String>,
    /// Show no warnings
    #[arg(short = 'w')]
    pub no_warnings: bool,
    /// -Wno-NAME hides a warning; -Werror makes gcc's warnings errors, and -Werror=NAME any one
    #[arg(short = 'W', value_name = "SETTING")]
    pub warnings: Vec<String>,
}

impl LanguageFlags {
    /// Lays the flags over the settings of `atomc.toml`.
    pub(crate) fn apply(&self, settings: &mut Settings) {
        if let Some(name) = &self.std {
            settings.choose_standard(name);
        }
        let options = &mut settings.preprocessor;
        if self.pedantic_errors && options.dialect.is_c() {
            options.dialect = Dialect::Iso;
        }
        options.include_folders.splice(..0, self.include.clone());
        (options.include_folders).extend_from_slice(&self.library_headers);
        options.quote_folders = self.quoted_headers.clone();
        options.library_folders = self.library_headers.clone();
        let defined = self.define.iter().cloned().map(MacroOption::Define);
        let undefined = self.undefine.iter().cloned().map(MacroOption::Undefine);
        options.macros.extend(defined.chain(undefined));
        options.system_folders = Target::HOST.map_or_else(Vec::new, system_folders);
        options.now = seconds_since_1970();
        settings.common = self.common == Some(true);
        settings.wrapv = self.wrapv.unwrap_or(settings.wrapv);
        settings.warnings.silent |= self.no_warnings;
        settings.warnings.settings.extend_from_slice(&self.warnings);
    }
}

/// Where Linux systems keep the headers for a target, in the order in which gcc searches.
pub(crate) fn system_folders(target: Target) -> Vec<PathBuf> {
    let name = target.name();
    let own = match Target::HOST == Some(target) {
        true => [
            "/usr/local/include".to_owned(),
            format!("/usr/include/{name}"),
        ],
        false => [
            format!("/usr/{name}/include"),
            format!("/usr/include/{name}"),
        ],
    };
    let all = own.into_iter().chain(["/usr/include".to_owned()]);
    all.map(PathBuf::from).collect()
}

fn standards() -> [PossibleValue; 5] {
    let value = |name: &'static str, help: &'static str| PossibleValue::new(name).help(help);
    [
        value("full", "Everyday C, and the programs of all AtomC editions")
            .aliases(Standard::NAMES),
        value("atomc-classic", "AtomC as taught from 2015"),
        value(
            "atomc-2022",
            "AtomC of 2022: `for` and `break`, but no escapes",
        ),
        value(
            "atomc-2023",
            "AtomC of 2023 to 2025: no `for`, `break` or escapes",
        ),
        value("atomc-2026", "AtomC of 2026: that of 2023 with escapes"),
    ]
}

/// `SOURCE_DATE_EPOCH` is the usual way to make `__DATE__` reproducible.
fn seconds_since_1970() -> u64 {
    let fixed = std::env::var("SOURCE_DATE_EPOCH").ok();
    let now = || Some(SystemTime::UNIX_EPOCH.elapsed().ok()?.as_secs());
    fixed
        .and_then(|text| text.parse().ok())
        .or_else(now)
        .unwrap_or(0)
}

// What kind of machine code is made.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Code")]
pub(crate) struct CodeFlags {
    /// -O0 builds quickest; every other level optimises, which is the default
    #[arg(short = 'O', value_name = "LEVEL", hide_possible_values = true)]
    #[arg(value_parser = ["0", "1", "2", "3", "s", "z", "g", "fast"])]
    level: Option<String>,
    /// Leave out all run-time checks, and make plain C objects
    #[arg(long, conflicts_with = "checks")]
    pub unchecked: bool,
    /// Make further run-time checks
    #[arg(long = "check", value_name = "KIND", value_delimiter = ',')]
    pub checks: Vec<ExtraCheck>,
    /// Build for the second run of `atomc test`, which finds the cause of a failure
    #[arg(long, hide = true, conflicts_with = "unchecked")]
    pub second_run: bool,
    /// Write debugging information for gdb, and do not optimise unless -O is given
    #[arg(short = 'g')]
    pub debug: bool,
    /// Optimise the files of a program together, when it is linked (-flto, -fno-lto)
    #[arg(long, hide = true, value_name = "BOOL", require_equals = true)]
    pub lto: Option<bool>,
    /// Link with the library libNAME
    #[arg(short = 'l', value_name = "NAME")]
    pub libraries: Vec<String>,
    /// Look for libraries in DIR too
    #[arg(short = 'L', value_name = "DIR")]
    pub library_directories: Vec<PathBuf>,
    /// Flags for the linker (-Wl,)
    #[arg(long, hide = true, allow_hyphen_values = true)]
    pub linker_argument: Vec<String>,
    /// Show where the build's time went
    #[arg(long)]
    pub timings: bool,
}

impl CodeFlags {
    pub(crate) fn optimises(&self) -> bool {
        let is_wanted = match self.level.as_deref() {
            None | Some("g") => !self.debug,
            Some(level) => level != "0",
        };
        is_wanted && !self.second_run && !self.finds_lost_blocks()
    }

    /// Such a program must keep every variable, since any may hold the last pointer to a block.
    pub(crate) fn finds_lost_blocks(&self) -> bool {
        self.checks.contains(&ExtraCheck::Lost)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum ExtraCheck {
    /// Signed arithmetic that overflows, even with -fwrapv
    Overflow,
    /// Memory that is never freed
    Leaks,
    /// Memory that is never freed, and that no pointer leads to (also -fsanitize=address)
    #[value(aliases = ["address", "leak"])]
    Lost,
    /// The values of -fsanitize= that ask for what is always checked
    #[value(hide = true, name = "bounds")]
    #[value(aliases = ["bounds-strict", "integer-divide-by-zero", "memory", "null", "shift"])]
    #[value(aliases = ["object-size", "return", "signed-integer-overflow", "undefined", "vla-bound"])]
    Always,
}

// How diagnostics are shown, by every command.
#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Messages")]
pub(crate) struct MessageFlags {
    /// How errors and warnings are written
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human")]
    pub error_format: ErrorFormat,
    /// Whether messages are coloured
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum ErrorFormat {
    /// With the source lines and advice
    Human,
    /// `FILE:LINE:COL: error: message`, for editors
    Short,
    /// One JSON object a line
    Json,
    /// `error in line N: message`, as the course's compiler writes
    Course,
}
