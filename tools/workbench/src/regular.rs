//! `automaton`, `scan` and `distinguish`.

use std::path::PathBuf;

use atomc_grammar::regular::{self, Language, compare, scan};
use atomc_grammar::show::{self, Document};
use clap::ValueEnum;
use clap::builder::{OsStringValueParser, TypedValueParser};
use serde_json::json;

use crate::Format;
use crate::host::{Failure, Outcome, Status};
use crate::workbench::{InputText, Workbench};

#[derive(clap::Args, Debug)]
struct Source {
    /// A regular expression, token definitions or an automaton; `-` is standard input
    // After `-e` this is the input of `scan`, which may be empty.
    #[arg(required_unless_present = "expression", value_parser = OsStringValueParser::new().map(PathBuf::from))]
    file: Option<PathBuf>,
    /// A regular expression, in place of the file
    #[arg(short = 'e', long, value_name = "REGEX", allow_hyphen_values = true)]
    expression: Option<String>,
}

#[derive(clap::Args, Debug)]
pub struct Automaton {
    #[command(flatten)]
    source: Source,
    #[arg(long, value_enum, default_value = "minimal")]
    method: Method,
    /// Show the work: pieces, subsets, `first` and `next`, or partitions
    #[arg(long)]
    steps: bool,
}

#[derive(clap::Args, Debug)]
#[command(mut_arg("words", |words| words.help("The text to scan; without it, standard input is read")))]
pub struct Scan {
    #[command(flatten)]
    source: Source,
    #[arg(long, value_enum, default_value = "minimal")]
    method: Method,
    #[command(flatten)]
    input: InputText,
}

#[derive(clap::Args, Debug)]
pub struct Distinguish {
    /// Regular expressions, token definitions or automata; two in all, with those of -e
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// A regular expression, in place of a file
    #[arg(
        short = 'e',
        long = "expression",
        value_name = "REGEX",
        allow_hyphen_values = true
    )]
    expressions: Vec<String>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Method {
    /// Thompson's NFA
    Thompson,
    /// The DFA of that NFA, by the subset construction
    Subset,
    /// A DFA straight from the expression, by `first` and `next`
    Direct,
    /// The DFA with the fewest states
    Minimal,
    /// The course's transition diagram, with else-edges
    Diagram,
}

impl From<Method> for regular::Method {
    fn from(method: Method) -> regular::Method {
        match method {
            Method::Thompson => regular::Method::Thompson,
            Method::Subset => regular::Method::Subset,
            Method::Direct => regular::Method::Direct,
            Method::Minimal => regular::Method::Minimal,
            Method::Diagram => regular::Method::Diagram,
        }
    }
}

impl Source {
    fn load(&self, workbench: &mut Workbench) -> Outcome<Language> {
        workbench.load_language(&self.file, &self.expression)
    }
}

impl Workbench<'_> {
    /// The expression counts if there is one.
    pub fn load_language(
        &mut self,
        file: &Option<PathBuf>,
        expression: &Option<String>,
    ) -> Outcome<Language> {
        match expression {
            Some(text) => self.load_text(text, regular::read_expression),
            None => self.load_with(&file.clone().unwrap_or_default(), regular::read),
        }
    }
}

pub(crate) fn automaton(arguments: &Automaton, workbench: &mut Workbench) -> Outcome {
    if arguments.source.file.is_some() && arguments.source.expression.is_some() {
        return Err(Failure::WrongCall("give a file or `-e`, not both".into()));
    }
    let language = arguments.source.load(workbench)?;
    let built = &workbench.limited(|progress| language.build(arguments.method.into(), progress))?;
    match workbench.format {
        Format::Dot => workbench.emit_picture(&show::regular::picture(built)),
        _ => workbench.emit(
            || show::regular::document(built, arguments.steps),
            || show::regular::json(built),
        ),
    }
}

pub(crate) fn scan(arguments: &Scan, workbench: &mut Workbench) -> Outcome {
    let language = arguments.source.load(workbench)?;
    // After `-e`, the word in the place of the file is the input's first.
    let first = arguments
        .source
        .expression
        .as_ref()
        .and(arguments.source.file.as_ref());
    let input = arguments
        .input
        .after(first.map(|it| it.to_string_lossy().into_owned()));
    let (text, base) = workbench.load_input(&input)?;
    let method = match arguments.method {
        // The members of a subset are the states that the NFA can be in.
        Method::Thompson => Method::Subset,
        other => other,
    };
    let built = &workbench.limited(|progress| language.build(method.into(), progress))?;
    let (text, runs) = workbench.limited(|progress| scan::run(built, &text, progress))?;
    workbench.emit(
        || show::regular::trace(built, text, &runs),
        || show::regular::trace_json(text, &runs),
    )?;
    match runs.last().filter(|run| run.token.is_none()) {
        Some(run) => Err(workbench.fail(atomc_grammar::errors::not_matched(run, text, base))),
        None => Ok(Status::Success),
    }
}

/// Like `diff`, it exits with 1 if the two differ.
pub(crate) fn distinguish(arguments: &Distinguish, workbench: &mut Workbench) -> Outcome {
    let mut both = Vec::new();
    for file in &arguments.files {
        both.push((
            workbench.name(file),
            workbench.load_with(file, regular::read)?,
        ));
    }
    for text in &arguments.expressions {
        both.push((
            text.clone(),
            workbench.load_text(text, regular::read_expression)?,
        ));
    }
    let [(first, one), (second, other)] = &both[..] else {
        let why = "`distinguish` needs two files or expressions";
        return Err(Failure::WrongCall(why.into()));
    };
    let found =
        workbench.limited(|it| compare::difference([&one.dfa(it)?, &other.dfa(it)?], it))?;
    let (text, json) = match &found {
        None => (
            "Both accept the same strings.".to_owned(),
            json!({ "same": true }),
        ),
        Some(found) => {
            let accepted = found.tokens.each_ref().map(Option::is_some);
            (
                show::regular::difference_text(found, [first, second]),
                json!({ "same": false, "string": found.text, "accepted": accepted }),
            )
        }
    };
    workbench.emit(|| Document::default().paragraph(text), || json)?;
    Ok(found.map_or(Status::Success, |_| Status::Failure))
}
