//! `transform` and `generate`.

use std::path::{Path, PathBuf};

use atomc_diagnostics::escape;
use atomc_grammar::limit::{Limit, Progress};
use atomc_grammar::show::{self, Document};
use atomc_grammar::transform::{self, Change, Transformed, find_left_recursion};
use atomc_grammar::{Grammar, attribute, descent, errors, write};
use serde_json::json;

use crate::Format;
use crate::host::Outcome;
use crate::workbench::Workbench;

#[derive(clap::Args, Debug)]
#[command(
    after_help = "With no transformation named, left recursion is removed and prefixes are factored. \
                  If the rules have equations, left recursion is removed and they are rewritten to match."
)]
pub struct Transform {
    /// A yacc file, or rules as a handout writes them; `-` is standard input
    file: PathBuf,
    /// Write EBNF as plain rules, which every other transformation does too
    #[arg(long)]
    bnf: bool,
    /// Remove direct, indirect and hidden left recursion
    #[arg(long)]
    left_recursion: bool,
    /// Factor out common prefixes
    #[arg(long)]
    factor: bool,
    /// Turn LR(2) into LR(1), by extracting and propagating right context
    #[arg(long)]
    lr1: bool,
    /// The braces of a yacc file hold equations, not C
    #[arg(long)]
    equations: bool,
    /// Show each change, in comments
    #[arg(long)]
    steps: bool,
}

impl Transform {
    fn is_default(&self) -> bool {
        !(self.bnf || self.left_recursion || self.factor || self.lr1)
    }

    fn apply(&self, grammar: &Grammar, progress: Progress) -> Result<Transformed, Limit> {
        let mut result = Transformed::unchanged(grammar);
        if self.left_recursion || self.is_default() {
            result
                .changes
                .extend(find_left_recursion(grammar).map(|found| Change {
                    reason: found.text(grammar),
                    definitions: Vec::new(),
                }));
            result = result.then(transform::remove_left_recursion)?;
        }
        if self.factor || self.is_default() {
            result = result.then(transform::factor)?;
        }
        if self.lr1 {
            result = result.then(|grammar| transform::reduce_lookahead(grammar, progress))?;
        }
        Ok(result)
    }
}

pub(crate) fn transform(arguments: &Transform, workbench: &mut Workbench) -> Outcome {
    let grammar = workbench.load_as(&arguments.file, arguments.equations)?;
    if grammar.has_equations() {
        if !(arguments.bnf || arguments.factor || arguments.lr1) {
            return transform_scheme(grammar, arguments.steps, workbench);
        }
        workbench.show(&[attribute::errors::equations_dropped()])?;
    }
    let result = workbench.limited(|progress| arguments.apply(&grammar, progress))?;
    warn_of_precedence(&grammar, &result, workbench)?;
    emit(
        &result,
        write::yacc(&result.grammar),
        arguments.steps,
        workbench,
    )
}

fn transform_scheme(grammar: Grammar, with_steps: bool, workbench: &Workbench) -> Outcome {
    let definition = workbench.define(grammar)?;
    let (scheme, changes) =
        attribute::remove_left_recursion(&definition).map_err(|error| workbench.fail(*error))?;
    let text = scheme.scheme_text();
    let result = Transformed {
        grammar: scheme.grammar,
        changes,
    };
    warn_of_precedence(&definition.grammar, &result, workbench)?;
    emit(&result, text, with_steps, workbench)
}

fn warn_of_precedence(
    grammar: &Grammar,
    result: &Transformed,
    workbench: &Workbench,
) -> Outcome<()> {
    let is_lost = grammar.has_precedence() && !result.changes.is_empty();
    workbench.show(is_lost.then(errors::precedence_not_carried_over).as_slice())
}

fn emit(
    result: &Transformed,
    mut text: String,
    with_steps: bool,
    workbench: &Workbench,
) -> Outcome {
    if with_steps {
        text.insert_str(0, &comments(&result.changes));
    }
    if workbench.format == Format::Text {
        return workbench.write_source(&text);
    }
    let steps = result
        .changes
        .iter()
        .map(|change| json!({ "reason": change.reason, "definitions": change.definitions }));
    let rules = show::rules_json(&result.grammar);
    workbench.emit(
        || Document::default().lines(text.lines().map(str::to_owned).collect()),
        || json!({ "grammar": text, "rules": rules, "steps": Vec::from_iter(steps) }),
    )
}

fn comments(changes: &[Change]) -> String {
    let mut text = String::new();
    for change in changes {
        text += &format!("// {}\n", escape(&change.reason));
        for definition in &change.definitions {
            text += &format!("//     {}\n", escape(definition));
        }
    }
    text
}

/// Recursive descent allows neither left recursion nor common prefixes, so both go first.
pub(crate) fn generate(file: &Path, workbench: &mut Workbench) -> Outcome {
    if !matches!(workbench.format, Format::Text | Format::Page) {
        return Err(workbench.no_such_format());
    }
    let grammar = workbench.load(file)?;
    let result = workbench
        .limited(|_| transform::remove_left_recursion(&grammar)?.then(transform::factor))?;
    warn_of_precedence(&grammar, &result, workbench)?;
    let plan = super::parse::plan(&result.grammar, workbench)?;
    workbench.write_source(&descent::generate(&plan))
}
