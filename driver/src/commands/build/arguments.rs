//! The command line of a build.

use std::path::PathBuf;

use atomc_codegen::Target;
use atomc_diagnostics::{PrefixMap, SourceMap};
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::dependencies::DependencyFlags;
use crate::flags::{CodeFlags, LanguageFlags};

#[derive(clap::Args, Debug)]
pub(crate) struct Arguments {
    /// Source files, object files and libraries; `-` is source on standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Where to write the result [default: a.out]
    #[arg(short = 'o', value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Write an object file for each source, and do not link
    #[arg(short = 'c')]
    pub compile_only: bool,
    /// Print the source after preprocessing
    #[arg(short = 'E', conflicts_with = "emit")]
    pub preprocess_only: bool,
    /// Print one phase's result and stop there
    #[arg(long, value_name = "PHASE")]
    pub emit: Option<Emit>,
    /// How --emit prints; `dot` draws ast, dag and ir
    #[arg(long, requires = "emit", default_value = "text")]
    pub format: Format,
    #[command(flatten)]
    pub language: LanguageFlags,
    #[command(flatten)]
    pub code: CodeFlags,
    /// The processor and system to build for [default: this machine's]
    #[arg(long, value_name = "TRIPLE", value_parser = target_parser())]
    pub target: Option<Target>,
    /// Use all that this processor has; the program may then fail on others
    #[arg(long, value_name = "CPU", value_parser = ["native"])]
    pub march: Option<String>,
    #[command(flatten)]
    pub dependencies: DependencyFlags,
    /// Write NEW for OLD at the start of the paths that the output holds (-ffile-prefix-map)
    #[arg(long, hide = true, value_name = "OLD=NEW", value_parser = replacement)]
    file_prefix_map: Vec<(String, String)>,
    /// The same, only for `__FILE__`
    #[arg(long, hide = true, value_name = "OLD=NEW", value_parser = replacement)]
    macro_prefix_map: Vec<(String, String)>,
    /// The same, only for debuggers and run-time reports
    #[arg(long, hide = true, value_name = "OLD=NEW", value_parser = replacement)]
    debug_prefix_map: Vec<(String, String)>,
}

impl Arguments {
    pub(super) fn set_prefix_maps(&self, sources: &mut SourceMap) {
        let with = |own: &[_]| PrefixMap([&self.file_prefix_map[..], own].concat());
        sources.macro_paths = with(&self.macro_prefix_map);
        sources.debug_paths = with(&self.debug_prefix_map);
    }

    /// The files to build from. Makefiles pass headers too, which `cc` makes no code of.
    pub(super) fn units(&self) -> Vec<PathBuf> {
        let is_unit = |path: &&PathBuf| path.extension().is_none_or(|it| it != "h");
        self.files.iter().filter(is_unit).cloned().collect()
    }

    pub(super) fn gives_text(&self) -> bool {
        self.emit.is_some() || self.preprocess_only || self.dependencies.print_dependencies
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Emit {
    /// The tokens, in the course's format
    Tokens,
    /// The syntax tree
    Ast,
    /// The symbol table, in the course's format
    Symbols,
    /// The tree with types and conversions
    Typed,
    /// Each expression in postfix notation
    Postfix,
    /// Each expression with its common parts shared
    Dag,
    /// Three-address code
    Tac,
    /// Stack code for the course's virtual machine
    Vm,
    /// atomc's SSA form; as `dot`, the control-flow graphs
    Ir,
    /// Cranelift's input
    Clif,
    /// The machine instructions
    Asm,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Text,
    Dot,
}

fn target_parser() -> impl TypedValueParser<Value = Target> {
    let names = PossibleValuesParser::new(Target::ALL.map(Target::name));
    names.try_map(|name| Target::from_name(&name).ok_or("no such target"))
}

fn replacement(text: &str) -> Result<(String, String), &'static str> {
    let (old, new) = text.rsplit_once('=').ok_or("it has no `=`")?;
    Ok((old.to_owned(), new.to_owned()))
}
