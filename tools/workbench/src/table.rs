//! `table`.

use std::path::PathBuf;

use atomc_grammar::limit::{Limit, Progress};
use atomc_grammar::lr::lalr::{self, Work};
use atomc_grammar::lr::table::Table;
use atomc_grammar::show::page;
use atomc_grammar::{Grammar, ll1, lr, show};
use clap::ValueEnum;

use crate::Format;
use crate::host::{Failure, Outcome};
use crate::method::{LrMethod, Way};
use crate::workbench::Workbench;

#[derive(clap::Args, Debug)]
pub struct Arguments {
    /// A yacc file, or rules as a handout writes them; `-` is standard input
    file: PathBuf,
    #[arg(long, value_enum, default_value = "lalr1", ignore_case = true)]
    method: Way<false>,
    /// Show the work: closures and transitions, and how LALR(1) gets its lookaheads
    #[arg(long)]
    steps: bool,
    /// Build LALR(1) in this way only
    #[arg(long, value_enum, value_name = "CONSTRUCTION")]
    by: Option<Construction>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Construction {
    /// Merge the LR(1) states of equal core
    Merging,
    /// Find the spontaneous lookaheads, and propagate them
    Propagation,
}

pub(crate) fn execute(arguments: &Arguments, workbench: &mut Workbench) -> Outcome {
    if arguments.by.is_some() && !matches!(arguments.method, Way::Lr(LrMethod::Lalr1)) {
        let why = "`--by` applies to `--method=lalr1` only";
        return Err(Failure::WrongCall(why.into()));
    }
    let grammar = &workbench.load(&arguments.file)?;
    let Way::Lr(method) = arguments.method else {
        let table = ll1::Table::new(grammar);
        let document = || show::ll1::page(grammar, &table, arguments.steps);
        return match workbench.format {
            Format::Page => workbench.write(&page::ll1(grammar, &table, &document()).to_string()),
            _ => workbench.emit(document, || show::ll1::json(grammar, &table)),
        };
    };
    let (table, work) =
        workbench.limited(|progress| build(grammar, method, arguments, progress))?;
    workbench.show(atomc_grammar::errors::rule_without_precedence(grammar, &table).as_slice())?;
    let work = arguments.steps.then_some(&work);
    match workbench.format {
        Format::Dot => workbench.emit_picture(&show::lr::picture(grammar, &table, arguments.steps)),
        Format::Json => workbench.write(&show::lr::json(grammar, &table, work)),
        Format::Page => workbench.write(&page::lr(grammar, &table, work).to_string()),
        _ => workbench.emit_document(&show::lr::page(grammar, &table, work)),
    }
}

fn build(
    grammar: &Grammar,
    method: LrMethod,
    arguments: &Arguments,
    progress: Progress,
) -> Result<(Table, Work), Limit> {
    if method != LrMethod::Lalr1 || arguments.by.is_none() && !arguments.steps {
        return Ok((
            lr::build(grammar, method.into(), progress)?,
            Work::default(),
        ));
    }
    let only = arguments.by.map(|by| match by {
        Construction::Merging => lalr::Construction::Merging,
        Construction::Propagation => lalr::Construction::Propagation,
    });
    lalr::construct(grammar, only, progress)
}
