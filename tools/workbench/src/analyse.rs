//! `sets` and `classify`.

use std::path::Path;

use atomc_grammar::sets::Sets;
use atomc_grammar::sets::passes::Passes;
use atomc_grammar::show;

use crate::host::Outcome;
use crate::workbench::Workbench;
use crate::{Format, GrammarFile};

#[derive(clap::Args, Debug)]
pub struct SetsArguments {
    #[command(flatten)]
    grammar: GrammarFile,
    /// Show how each member got into its set
    #[arg(long)]
    steps: bool,
}

pub(crate) fn sets(arguments: &SetsArguments, workbench: &mut Workbench) -> Outcome {
    let grammar = &workbench.load(&arguments.grammar.file)?;
    let sets = &Sets::new(grammar);
    let explain = || workbench.limited(|progress| Passes::new(grammar, sets, progress));
    let passes = arguments.steps.then(explain).transpose()?;
    let document = || match &passes {
        Some(passes) => show::sets::with_steps(grammar, sets, passes),
        None => show::sets::document(grammar, sets),
    };
    workbench.emit(document, || {
        show::sets::json(grammar, sets, passes.as_ref())
    })
}

pub(crate) fn classify(file: &Path, workbench: &mut Workbench) -> Outcome {
    let grammar = workbench.load(file)?;
    let classes =
        workbench.limited(|progress| atomc_grammar::classify::classify(&grammar, progress))?;
    if let (Format::Dot, Some(trees)) = (workbench.format, classes.ambiguity()) {
        return workbench.emit_picture(&show::classes::picture(&grammar, trees));
    }
    workbench.emit(
        || show::classes::document(&grammar, &classes, workbench.format.has_pictures()),
        || show::classes::json(&grammar, &classes),
    )
}
