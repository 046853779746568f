//! One question to the language server, such as for a hover or for completions.

use std::io;
use std::path::{Path, PathBuf};

use atomc_diagnostics::Diagnostic;
use atomc_lsp::{Host, Server};
use atomc_pipeline::Settings;
use lsp_server::Request;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::project::{self, Project};

#[derive(Deserialize)]
pub(crate) struct Question {
    project: Project,
    method: String,
    params: Value,
}

/// The result of the request, or null. The server keeps nothing that is worth keeping.
pub(crate) fn answer(question: Question) -> Value {
    let mut server = Server::new(Box::new(question.project));
    let mut ask = |method, params| server.answer(Request::new(0.into(), method, params));
    let offsets = json!({ "signatureInformation": { "parameterInformation": { "labelOffsetSupport": true } } });
    let capabilities = json!({ "capabilities": { "textDocument": { "signatureHelp": offsets } } });
    ask("initialize".to_owned(), capabilities);
    json!(ask(question.method, question.params))["result"].take()
}

/// A file's URI is its name.
impl Host for Project {
    fn path_of(&self, uri: &str) -> PathBuf {
        uri.into()
    }

    fn uri_of(&self, path: &Path) -> String {
        path.to_string_lossy().into_owned()
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        path.strip_prefix(".").unwrap_or(path).to_owned()
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        project::read(&self.files, path)
    }

    fn sources_in(&self, _: &Path, _: bool) -> Vec<PathBuf> {
        self.sources()
            .map(|file| PathBuf::from(&file.name))
            .collect()
    }

    fn settings(&self, _: &Path) -> (Settings, Option<Diagnostic>) {
        (Project::settings(self).unwrap_or_default(), None)
    }
}
