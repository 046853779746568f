//! `check` and `exercise`.

use std::path::PathBuf;

use atomc_grammar::exercise::{self, Class};
use atomc_grammar::regular::{self, Language};
use atomc_grammar::show::{self, Document, homework};
use atomc_grammar::{Grammar, answer};
use serde_json::json;

use crate::host::{Failure, Outcome, Status};
use crate::method::{LrMethod, Way};
use crate::workbench::Workbench;

#[derive(clap::Args, Debug)]
#[command(allow_missing_positional = true)]
pub struct Check {
    /// The grammar; or a regular expression, token definitions or an automaton
    #[arg(required_unless_present = "expression", conflicts_with = "expression")]
    file: Option<PathBuf>,
    /// A regular expression, in place of the file
    #[arg(short = 'e', long, value_name = "REGEX", allow_hyphen_values = true)]
    expression: Option<String>,
    /// Your FIRST and FOLLOW sets, LL(1) or LR table, LR items or finite automaton
    answer: PathBuf,
    /// The method of an LR answer [default: the one that is nearest to it]
    #[arg(long, value_enum, ignore_case = true)]
    method: Option<LrMethod>,
}

#[derive(clap::Args, Debug)]
pub struct Exercise {
    /// The class that the grammar is in
    #[arg(long = "in", value_name = "CLASS", value_enum, ignore_case = true)]
    inside: Way<false>,
    /// A class that it is not in
    #[arg(long = "not-in", value_name = "CLASS", value_enum, ignore_case = true)]
    outside: Option<Way<false>>,
    /// The same seed gives the same grammar
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Add the worked solution
    #[arg(long)]
    solution: bool,
}

/// It exits with 1 if the answer is wrong.
pub(crate) fn check(arguments: &Check, workbench: &mut Workbench) -> Outcome {
    let wrong_call = |why: &str| Err(Failure::WrongCall(why.to_owned()));
    if matches!(
        arguments.method,
        Some(LrMethod::Lr2 | LrMethod::Lr3 | LrMethod::Lr4)
    ) {
        return wrong_call("an answer can have one token of lookahead at most");
    }
    let file = workbench.add_file(&arguments.answer)?;
    let verdict = if regular::is_automaton(&workbench.file(file).text) {
        let language = workbench.load_language(&arguments.file, &arguments.expression)?;
        let Language::Automaton(nfa) = workbench.read(file, regular::read)? else {
            unreachable!("it was recognised as one");
        };
        workbench.limited(|progress| answer::check_automaton(&language, &nfa, progress))?
    } else {
        let Some(path) = &arguments.file else {
            return wrong_call(
                "the answer to `-e` is an automaton: a table with `→`, or edges and a `%final` line",
            );
        };
        let (grammar, method) = (workbench.load(path)?, arguments.method.map(Into::into));
        workbench
            .watched(|progress| answer::check(&grammar, workbench.file(file), method, progress))
            .map_err(|error| workbench.fail(*error))?
    };
    workbench.emit(
        || homework::verdict(&verdict),
        || homework::verdict_json(&verdict),
    )?;
    Ok(verdict.mistake.map_or(Status::Success, |_| Status::Failure))
}

pub(crate) fn exercise(arguments: &Exercise, workbench: &mut Workbench) -> Outcome {
    let class = |way: Way<false>| match way {
        Way::Lr(method) => Class::Lr(method.into()),
        _ => Class::Ll1,
    };
    let (inside, outside) = (class(arguments.inside), arguments.outside.map(class));
    if let Some(outside) = outside.filter(|&outside| inside.is_within(outside)) {
        let reason = format!("every {} grammar is {}", inside.name(), outside.name());
        return Err(Failure::WrongCall(reason));
    }
    let grammar: &Grammar =
        &workbench.limited(|it| exercise::find(inside, outside, arguments.seed, it))?;
    let solve = || workbench.limited(|progress| homework::solution(grammar, inside, progress));
    let solution = arguments.solution.then(solve).transpose()?;
    let (task, lines) = (
        homework::task(inside, outside),
        homework::definitions(grammar),
    );
    let json = json!({
        "task": task,
        "grammar": lines.join("\n") + "\n",
        "rules": show::rules_json(grammar),
        "solution": solution.as_ref().map(Document::text),
    });
    let question = Document::default().paragraph(task).lines(lines);
    workbench.emit(|| question.then(solution.unwrap_or_default()), || json)
}
