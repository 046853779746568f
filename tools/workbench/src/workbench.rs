//! What all grammar commands share: files, messages and the format of the output.

use std::path::{Path, PathBuf};

use atomc_diagnostics::{Diagnostic, Diagnostics, FileId, SourceFile, SourceMap};
use atomc_grammar::Grammar;
use atomc_grammar::attribute::{self, Definition};
use atomc_grammar::errors::limit_reached;
use atomc_grammar::limit::{Limit, Progress};
use atomc_grammar::show::{Document, Picture, page};
use clap::ValueEnum;
use serde_json::Value;

use crate::Format;
use crate::host::{Failure, Host, Outcome, Status};

pub(crate) struct Workbench<'a> {
    host: &'a dyn Host,
    pub format: Format,
    sources: SourceMap,
    /// The files read so far, which the output must not replace.
    inputs: Vec<PathBuf>,
}

/// The text to parse.
#[derive(clap::Args, Clone, Debug)]
pub struct InputText {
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
    pub fn new(host: &'a dyn Host, format: Format) -> Workbench<'a> {
        Workbench {
            host,
            format,
            sources: SourceMap::default(),
            inputs: Vec::new(),
        }
    }

    pub fn name(&self, path: &Path) -> String {
        self.host.name(path)
    }

    pub fn add_file(&mut self, path: &Path) -> Outcome<FileId> {
        self.inputs.push(path.to_owned());
        let text = self.host.read(path)?;
        Ok(self.sources.add_file(self.name(path), text))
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
                self.name(path),
                String::from_utf8_lossy(&self.host.read(path)?).into_owned(),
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
        self.host.show(diagnostics, &self.sources)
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
            Format::Page => page::document(document).to_string(),
            Format::Latex => document.latex(),
            Format::Html => {
                let title = self.inputs.first().map(|path| self.name(path));
                document.html(title.as_deref().unwrap_or("atomc"))
            }
            _ => document.text(),
        })
    }

    pub fn emit_picture(&self, picture: &Picture) -> Outcome {
        self.write(&picture.dot())
    }

    pub fn no_such_format(&self) -> Failure {
        let format = self.format.to_possible_value();
        let name = format.as_ref().map_or("page", |it| it.get_name());
        Failure::WrongCall(format!(
            "this result cannot be shown with `--format={name}`"
        ))
    }

    pub fn write(&self, text: &str) -> Outcome {
        self.host.write(text, false, &self.inputs)?;
        Ok(Status::Success)
    }

    /// Writes a grammar or a program.
    pub fn write_source(&self, text: &str) -> Outcome {
        if self.format == Format::Page {
            let lines = text.lines().map(str::to_owned).collect();
            return self.emit_document(&Document::default().lines(lines));
        }
        self.host.write(text, true, &self.inputs)?;
        Ok(Status::Success)
    }

    /// Runs `work`, which may take long, and tells the host how far it has got.
    pub fn watched<T>(&self, work: impl FnOnce(Progress) -> T) -> T {
        work(&*self.host.listener())
    }

    /// Like [`Self::watched`], for work that is of no use once it reaches its limit.
    pub fn limited<T>(&self, work: impl FnOnce(Progress) -> Result<T, Limit>) -> Outcome<T> {
        Ok(self.watched(work).map_err(limit_reached)?)
    }
}
