//! `report`.

use std::path::PathBuf;

use atomc_grammar::input::Input;
use atomc_grammar::show::report;

use crate::Format;
use crate::host::Outcome;
use crate::method::LrMethod;
use crate::workbench::{InputText, Workbench};

#[derive(clap::Args, Debug)]
#[command(mut_arg("words", |words| words.help("A text whose parse and attributes are shown too")))]
pub struct Arguments {
    /// A yacc file, or rules as a handout writes them; `-` is standard input
    file: PathBuf,
    /// The automaton and table to show
    #[arg(long, value_enum, default_value_t = LrMethod::Lalr1, ignore_case = true)]
    method: LrMethod,
    /// The braces of a yacc file hold equations, not C
    #[arg(long)]
    equations: bool,
    #[command(flatten)]
    input: InputText,
}

pub(crate) fn execute(arguments: &Arguments, workbench: &mut Workbench) -> Outcome {
    if !matches!(
        workbench.format,
        Format::Text | Format::Html | Format::Latex
    ) {
        return Err(workbench.no_such_format());
    }
    let grammar = &workbench.load_as(&arguments.file, arguments.equations)?;
    let definition = grammar
        .has_equations()
        .then(|| workbench.define(grammar.clone()))
        .transpose()?;
    let text = arguments
        .input
        .is_given()
        .then(|| workbench.load_input(&arguments.input))
        .transpose()?;
    let input = text
        .as_ref()
        .map(|(text, base)| Input::scan(grammar, text, *base));
    let (definition, input) = (definition.as_ref(), input.as_ref());
    let method = arguments.method.into();
    let page = workbench
        .limited(|progress| report::document(grammar, definition, method, input, progress))?;
    match workbench.format {
        Format::Latex => workbench.write(&page.latex()),
        _ => workbench.write(&page.html(&workbench.name(&arguments.file))),
    }
}
