//! `attributes` and `eval`.

use std::path::PathBuf;

use atomc_grammar::attribute::evaluate::{Evaluator, Method};
use atomc_grammar::attribute::{self, Definition};
use atomc_grammar::input::Input;
use atomc_grammar::show::attributes::Analysis;
use atomc_grammar::show::evaluation::{Parts, View};
use clap::ValueEnum;
use serde_json::json;

use crate::Format;
use crate::host::{Outcome, Status};
use crate::workbench::{InputText, Workbench};

#[derive(clap::Args, Debug)]
pub struct Analyse {
    /// A grammar with equations in braces
    file: PathBuf,
    /// Show the work: when each equation runs, the relations of the circularity tests, the markers
    #[arg(long)]
    steps: bool,
}

#[derive(clap::Args, Debug)]
#[command(
    after_help = "With --format=dot it draws the graph or the nodes if asked, and otherwise the tree."
)]
pub struct Evaluate {
    /// A grammar with equations in braces
    file: PathBuf,
    #[command(flatten)]
    input: InputText,
    #[arg(long, value_enum, default_value_t = Strategy::Topological, ignore_case = true)]
    method: Strategy,
    /// Show the method's trace
    #[arg(long, visible_alias = "trace")]
    steps: bool,
    /// Show the annotated tree
    #[arg(long)]
    tree: bool,
    /// Show the dependency graph
    #[arg(long)]
    graph: bool,
    /// Show the order of evaluation
    #[arg(long)]
    order: bool,
    /// Show the nodes of the syntax trees and DAGs that the equations make
    #[arg(long)]
    nodes: bool,
}

impl Evaluate {
    fn parts(&self) -> Parts {
        Parts {
            trace: self.steps,
            tree: self.tree,
            graph: self.graph,
            order: self.order,
            nodes: self.nodes,
        }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Strategy {
    /// In topological order on the dependency graph
    Topological,
    /// In one pass of recursive descent
    Descent,
    /// On the stack of a table-driven LL(1) parser
    Ll1,
    /// On the value stack of an LR parser, with markers where they are needed
    Lr,
}

impl From<Strategy> for Method {
    fn from(strategy: Strategy) -> Method {
        match strategy {
            Strategy::Topological => Method::Topological,
            Strategy::Descent => Method::Descent,
            Strategy::Ll1 => Method::Ll1,
            Strategy::Lr => Method::Lr,
        }
    }
}

pub(crate) fn analyse(arguments: &Analyse, workbench: &mut Workbench) -> Outcome {
    let definition = workbench.load_with(&arguments.file, attribute::read)?;
    let analysis = workbench.watched(|progress| Analysis::new(&definition, progress));
    if workbench.format == Format::Dot
        && let Some(picture) = analysis.picture()
    {
        return workbench.emit_picture(&picture);
    }
    workbench.emit(|| analysis.document(arguments.steps), || analysis.json())
}

pub(crate) fn evaluate(arguments: &Evaluate, workbench: &mut Workbench) -> Outcome {
    let definition: &Definition = &workbench.load_with(&arguments.file, attribute::read)?;
    let method = arguments.method.into();
    let evaluator = workbench
        .watched(|progress| Evaluator::new(definition, method, progress))
        .map_err(|error| workbench.fail(*error))?;
    let (text, base) = workbench.load_input(&arguments.input)?;
    let input = &Input::scan(&definition.grammar, &text, base);

    let run = &match workbench.watched(|progress| evaluator.run(input, arguments.steps, progress)) {
        Ok(run) => run,
        Err(error) => {
            if workbench.format == Format::Json {
                workbench.write(&format!(
                    "{}\n",
                    json!({ "accepted": false, "errors": [error.message] })
                ))?;
            }
            return Err(workbench.fail(*error));
        }
    };
    let view = View {
        definition,
        input,
        method,
        run,
        parts: arguments.parts(),
    };
    match workbench.format {
        Format::Dot => workbench.write(&String::from_iter(view.pictures().map(|it| it.dot())))?,
        _ => workbench.emit(
            || view.document(workbench.format.has_pictures()),
            || view.json(),
        )?,
    };
    workbench.show(&run.diagnostics).map(|()| Status::Success)
}
