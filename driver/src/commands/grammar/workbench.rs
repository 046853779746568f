//! What all grammar commands share: files, messages and the format of the output.

use std::path::{Path, PathBuf};

use atomc_diagnostics::{Diagnostic, Diagnostics, FileId, SourceFile, SourceMap};
use atomc_grammar::Grammar;
use atomc_grammar::attribute::{self, Definition};
use atomc_grammar::show::{Document, Picture};
use atomc_pipeline::Warnings;
use clap::ValueEnum;
use serde_json::Value;

use super::{Arguments, Format};
use crate::report::Reporter;
use crate::status::{Failure, Outcome, Status};
use crate::{errors, input, output};

pub(super) struct Workbench<'a> {
    reporter: &'a Reporter,
    pub format: Format,
    output: Option<&'a Path>,
    warnings: Warnings,
    sources: SourceMap,
    /// The files read so far, which the output must not replace.
    inputs: Vec<PathBuf>,
}

/// The text to parse.
#[derive(clap::Args, Clone, Debug)]
pub(super) struct InputText {
    /// The text to parse; without it, standard input is read
    #[arg(value_name = "INPUT")]
    words: Vec<String>,
    /// The same, for a text that begins with a dash
    #[arg(
        long,
        value_name = "TEXT",
        allow_hyphen_values = true,
        conflicts_with = "words"
    )]
    input: Option<String>,
    /// Read the text from a file
    #[arg(long, value_name = "FILE", conflicts_with_all = ["words", "input"])]
    input_file: Option<PathBuf>,
}

impl InputText {
    /// With one more word in front.
    pub fn after(&self, word: Option<String>) -> InputText {
        let mut text = self.clone();
        text.words.splice(..0, word);
        text
    }

    pub fn is_given(&self) -> bool {
        !self.words.is_empty() || self.input.is_some() || self.input_file.is_some()
    }
}

impl<'a> Workbench<'a> {
    pub fn new(reporter: &'a Reporter, arguments: &'a Arguments) -> Workbench<'a> {
        Workbench {
            reporter,
            format: arguments.format,
            output: arguments.output.as_deref(),
            warnings: Warnings {
                silent: arguments.no_warnings,
                settings: arguments.warnings.clone(),
            },
            sources: SourceMap::default(),
            inputs: Vec::new(),
        }
    }

    pub fn add_file(&mut self, path: &Path) -> Outcome<FileId> {
        self.inputs.push(path.to_owned());
        Ok(self
            .sources
            .add_file(input::name(path), input::read_text(path)?))
    }

    pub fn load(&mut self, path: &Path) -> Outcome<Grammar> {
        self.load_with(path, atomc_grammar::read)
    }

    /// With `has_equations` the braces of a yacc file hold equations too.
    pub fn load_as(&mut self, path: &Path, has_equations: bool) -> Outcome<Grammar> {
        match has_equations {
            true => self.load_with(path, atomc_grammar::read_with_equations),
            false => self.load(path),
        }
    }

    pub fn load_with<T>(
        &mut self,
        path: &Path,
        read: impl FnOnce(&SourceFile, &mut Diagnostics) -> Option<T>,
    ) -> Outcome<T> {
        let file = self.add_file(path)?;
        self.read(file, read)
    }

    /// For what stands on the command line in place of a file.
    pub fn load_text<T>(
        &mut self,
        text: &str,
        read: impl FnOnce(&SourceFile, &mut Diagnostics) -> Option<T>,
    ) -> Outcome<T> {
        let file = self.sources.add_file("<expression>", text.as_bytes());
        self.read(file, read)
    }

    pub fn read<T>(
        &self,
        file: FileId,
        read: impl FnOnce(&SourceFile, &mut Diagnostics) -> Option<T>,
    ) -> Outcome<T> {
        self.checked(|diagnostics| read(self.file(file), diagnostics))
    }

    pub fn file(&self, file: FileId) -> &SourceFile {
        self.sources.file(file)
    }

    /// Reads the equations of a grammar that has been loaded.
    pub fn define(&self, grammar: Grammar) -> Outcome<Definition> {
        self.checked(|diagnostics| attribute::define(grammar, diagnostics))
    }

    /// Shows what `work` reports. It gives `None` after an error.
    fn checked<T>(&self, work: impl FnOnce(&mut Diagnostics) -> Option<T>) -> Outcome<T> {
        let mut diagnostics = Diagnostics::default();
        let result = work(&mut diagnostics);
        self.show(diagnostics.as_slice())?;
        result.ok_or(Failure::Reported)
    }

    /// The text, and its offset in the space of spans.
    pub fn load_input(&mut self, given: &InputText) -> Outcome<(String, u32)> {
        let (name, text) = if given.input_file.is_some() || !given.is_given() {
            let path = given.input_file.as_deref().unwrap_or(Path::new("-"));
            self.inputs.push(path.to_owned());
            (
                input::name(path),
                String::from_utf8_lossy(&input::read_text(path)?).into_owned(),
            )
        } else {
            (
                "<input>".to_owned(),
                given.input.clone().unwrap_or_else(|| given.words.join(" ")),
            )
        };
        let file = self.sources.add_file(name, text.as_bytes());
        Ok((text, self.sources.file(file).start))
    }

    /// Fails if any of them is an error.
    pub fn show(&self, diagnostics: &[Diagnostic]) -> Outcome<()> {
        let shown = self.warnings.apply(diagnostics.to_vec());
        self.reporter.show(&shown, &self.sources)
    }

    pub fn fail(&self, error: Diagnostic) -> Failure {
        self.show(&[error]).err().unwrap_or(Failure::Reported)
    }

    /// Writes the result in the format that was asked for. Not every result has a picture.
    pub fn emit(
        &self,
        document: impl FnOnce() -> Document,
        json: impl FnOnce() -> Value,
    ) -> Outcome {
        match self.format {
            Format::Json => self.write(&format!("{}\n", json())),
            Format::Dot => Err(self.no_such_format()),
            _ => self.emit_document(&document()),
        }
    }

    pub fn emit_document(&self, document: &Document) -> Outcome {
        self.write(&match self.format {
            Format::Markdown => document.markdown(),
            Format::Latex => document.latex(),
            Format::Html => {
                let title = self.inputs.first().map(|path| input::name(path));
                document.html(title.as_deref().unwrap_or("atomc"))
            }
            _ => document.text(),
        })
    }

    pub fn emit_picture(&self, picture: &Picture) -> Outcome {
        self.write(&picture.dot())
    }

    pub fn no_such_format(&self) -> Failure {
        let format = self
            .format
            .to_possible_value()
            .expect("no format is hidden");
        Failure::usage(errors::no_such_format(format.get_name()))
    }

    pub fn write(&self, text: &str) -> Outcome {
        self.write_as(text, output::Kind::Data)
    }

    pub fn write_as(&self, text: &str, kind: output::Kind) -> Outcome {
        output::write(
            self.output.unwrap_or(Path::new("-")),
            text.as_bytes(),
            kind,
            &self.inputs,
        )?;
        Ok(Status::Success)
    }
}
