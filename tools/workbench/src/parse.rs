//! `parse`.

use std::path::PathBuf;

use atomc_grammar::bnf::Terminal;
use atomc_grammar::descent::{self, Plan};
use atomc_grammar::input::Input;
use atomc_grammar::parse::Parse;
use atomc_grammar::show::{Grid, page};
use atomc_grammar::trace::{Failure, Trace};
use atomc_grammar::transform::find_left_recursion;
use atomc_grammar::tree::Tree;
use atomc_grammar::{Grammar, errors, ll1, lr, show};

use crate::Format;
use crate::host::{Outcome, Status};
use crate::method::Way;
use crate::workbench::{InputText, Workbench};

#[derive(clap::Args, Debug)]
pub struct Arguments {
    /// A yacc file, or rules as a handout writes them; `-` is standard input
    file: PathBuf,
    #[arg(long, value_enum, default_value = "lalr1", ignore_case = true)]
    method: Way<true>,
    /// Use no table, and show every parse tree that the rules allow, up to COUNT
    #[arg(long, value_name = "COUNT", num_args = 0..=1, default_missing_value = "20")]
    #[arg(require_equals = true, conflicts_with = "method")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1000))]
    all: Option<u16>,
    #[command(flatten)]
    input: InputText,
}

pub(crate) fn execute(arguments: &Arguments, workbench: &mut Workbench) -> Outcome {
    let grammar = &workbench.load(&arguments.file)?;
    let (text, base) = workbench.load_input(&arguments.input)?;
    let (input, mut trace) = (&Input::scan(grammar, &text, base), Trace::on());
    let mut grid = None;
    let parse = match arguments.all {
        Some(most) => {
            workbench.watched(|it| Parse::all(grammar, &input.terminals, most.into(), it))
        }
        None => {
            let (outcome, table) = parse(
                grammar,
                arguments.method,
                &input.terminals,
                &mut trace,
                workbench,
            )?;
            grid = table;
            workbench
                .watched(|progress| Parse::confirm(grammar, &input.terminals, outcome, progress))
        }
    };
    let with_pictures = workbench.format.has_pictures();
    let document = || show::parse::document(grammar, input, &trace, &parse, with_pictures);
    match workbench.format {
        Format::Page => {
            workbench.write(&page::parse(grammar, input, &trace, grid, &document()).to_string())?
        }
        Format::Dot if parse.trees.is_empty() => Status::Failure,
        Format::Dot => workbench.emit_picture(&show::parse::picture(grammar, input, &parse))?,
        _ => workbench.emit(document, || {
            show::parse::json(grammar, input, &trace, &parse)
        })?,
    };
    match errors::not_parsed(grammar, input, &parse) {
        Some(error) => Err(workbench.fail(error)),
        None => Ok(Status::Success),
    }
}

/// Warns if the method has to guess. Gives the parser's own result and, for the browser, its table.
fn parse(
    grammar: &Grammar,
    method: Way<true>,
    input: &[Terminal],
    trace: &mut Trace,
    workbench: &Workbench,
) -> Outcome<(Result<Tree, Failure>, Option<Grid>)> {
    let wants_grid = workbench.format == Format::Page;
    Ok(match method {
        Way::Descent => (
            descent::parse(&plan(grammar, workbench)?, input, trace),
            None,
        ),
        Way::Ll1 => {
            if let Some(recursion) = find_left_recursion(grammar) {
                return Err(workbench.fail(errors::left_recursive(grammar, &recursion)));
            }
            let table = ll1::Table::new(grammar);
            workbench.show(errors::ll1_conflicts(&table).as_slice())?;
            let grid = wants_grid.then(|| page::ll1_grid(grammar, &table));
            (ll1::parse(grammar, &table, input, trace), grid.flatten())
        }
        Way::Lr(method) => {
            let table =
                workbench.limited(|progress| lr::build(grammar, method.into(), progress))?;
            workbench.show(errors::lr_conflicts(&table).as_slice())?;
            let grid = wants_grid.then(|| page::lr_grid(grammar, &table));
            (
                lr::parser::parse(grammar, &table, input, trace),
                grid.flatten(),
            )
        }
    })
}

pub(crate) fn plan<'a>(grammar: &'a Grammar, workbench: &Workbench) -> Outcome<Plan<'a>> {
    let plan = Plan::new(grammar)
        .map_err(|recursion| workbench.fail(errors::left_recursive(grammar, &recursion)))?;
    let undecided = plan.undecided();
    if !undecided.is_empty() {
        workbench.show(&[errors::descent_undecided(grammar, &undecided)])?;
    }
    Ok(plan)
}
