//! `sentences` and `compare`.

use std::path::PathBuf;

use atomc_diagnostics::counted;
use atomc_grammar::limit::{Limit, Progress};
use atomc_grammar::sentences::{self, Comparison, Lister, Sampler, Sentence, TOKENS};
use atomc_grammar::show::{self, Document};
use atomc_grammar::{Grammar, errors};
use serde_json::json;

use crate::host::{Outcome, Status};
use crate::workbench::Workbench;

#[derive(clap::Args, Debug)]
pub struct List {
    /// A yacc file, or rules as a handout writes them; `-` is standard input
    file: PathBuf,
    /// The most tokens in a sentence [default: 6, or 30 with --random]
    #[arg(long, value_name = "TOKENS")]
    length: Option<u16>,
    /// Make this many random sentences, instead of listing all
    #[arg(long, value_name = "COUNT")]
    random: Option<usize>,
    /// The same seed gives the same random sentences
    #[arg(long, default_value_t = 1, requires = "random")]
    seed: u64,
}

#[derive(clap::Args, Debug)]
pub struct Compare {
    first: PathBuf,
    second: PathBuf,
    /// The most tokens in a sentence
    #[arg(long, value_name = "TOKENS", default_value_t = 8)]
    length: u16,
}

pub(crate) fn list(arguments: &List, workbench: &mut Workbench) -> Outcome {
    let grammar = &workbench.load(&arguments.file)?;
    let mut found = Vec::new();
    let outcome = workbench.watched(|progress| collect(grammar, arguments, &mut found, progress));
    let texts = found.iter().map(|it| grammar.sentence_text(it));
    let lists = found.iter().map(|it| show::names(grammar, it));
    workbench.emit(
        || Document::default().lines(texts.collect()),
        || json!({ "complete": outcome.is_ok(), "sentences": Vec::from_iter(lists) }),
    )?;
    outcome
        .map(|()| Status::Success)
        .map_err(|limit| errors::limit_reached(limit).into())
}

/// What was found before a limit is still worth showing.
fn collect(
    grammar: &Grammar,
    arguments: &List,
    found: &mut Vec<Sentence>,
    progress: Progress,
) -> Result<(), Limit> {
    let Some(count) = arguments.random else {
        let mut lister = Lister::new(grammar, progress);
        return (0..=arguments.length.unwrap_or(6)).try_for_each(|_| {
            lister
                .next_length()
                .map(|sentences| found.extend(sentences.iter().cloned()))
        });
    };
    let mut sampler = Sampler::new(grammar, arguments.seed);
    let mut tokens = 0;
    for _ in 0..count {
        let sentence = sampler.sentence(arguments.length.unwrap_or(30).into())?;
        tokens += 1 + sentence.len();
        TOKENS.report(tokens, progress)?;
        found.push(sentence);
    }
    Ok(())
}

/// Like `diff`, it exits with 1 if the two differ.
pub(crate) fn compare(arguments: &Compare, workbench: &mut Workbench) -> Outcome {
    let paths = [&arguments.first, &arguments.second];
    let grammars = [&workbench.load(paths[0])?, &workbench.load(paths[1])?];
    let comparison = workbench
        .watched(|progress| sentences::compare(grammars, arguments.length.into(), progress));
    let (text, json) = match &comparison {
        Comparison::Same { length, count } => (
            format!(
                "Both have the same {} of up to {}.",
                counted(*count, "sentence"),
                counted(*length, "token")
            ),
            json!({ "same": true, "length": length, "count": count }),
        ),
        Comparison::Different { owner, sentence } => {
            let (file, grammar) = (workbench.name(paths[*owner]), grammars[*owner]);
            let names = show::names(grammar, sentence);
            (
                format!("Only {file} has: {}", grammar.sentence_text(sentence)),
                json!({ "same": false, "only_in": file, "sentence": names }),
            )
        }
        Comparison::Unfinished { length, .. } => (
            format!(
                "Both have the same sentences of fewer than {}; longer ones were not compared.",
                counted(*length, "token")
            ),
            json!({ "same": null, "length": length.checked_sub(1) }),
        ),
    };
    workbench.emit(|| Document::default().paragraph(text), || json)?;
    match comparison {
        Comparison::Same { .. } => Ok(Status::Success),
        Comparison::Different { .. } => Ok(Status::Failure),
        Comparison::Unfinished { limit, .. } => Err(errors::limit_reached(limit).into()),
    }
}
