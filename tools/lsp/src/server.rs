//! The protocol's life cycle, and which function answers which method.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use gen_lsp_types::{
    CodeActionParams, DidChangeTextDocumentParams, DidCloseTextDocumentParams,
    DocumentSymbolParams, PublishDiagnosticsParams, ReferenceParams, RenameParams,
    TextDocumentIdentifier, TextDocumentPositionParams, Uri,
};
use lsp_server::{ErrorCode, Notification, Request, Response};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::client::Client;
use crate::snapshot::Snapshot;
use crate::workspace::{Host, Workspace};
use crate::{completion, diagnostics, hover, navigation, outline, rename, signature};

pub struct Server {
    stage: Stage,
    workspace: Workspace,
    /// Files whose diagnostics the client must still be told to forget.
    closed: Vec<Uri>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Starting,
    Serving,
    ShutDown,
}

type Refusal = (ErrorCode, String);

/// The part of `didOpen` that we need.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Opening {
    text_document: Opened,
}

#[derive(Deserialize)]
struct Opened {
    uri: Uri,
    version: Option<i32>,
    text: String,
}

impl Server {
    pub fn new(host: Box<dyn Host>) -> Server {
        Server {
            stage: Stage::Starting,
            workspace: Workspace::new(host),
            closed: Vec::new(),
        }
    }

    pub fn is_shut_down(&self) -> bool {
        self.stage == Stage::ShutDown
    }

    pub fn answer(&mut self, request: Request) -> Response {
        let Request { id, method, params } = request;
        let refuse = |code, why: &str| Err((code, why.to_owned()));
        let result = surviving(|| match (self.stage, method.as_str()) {
            (Stage::Starting, "initialize") => Ok(self.initialize(&params)),
            (Stage::Starting, _) => {
                refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first")
            }
            (Stage::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server is shut down"),
            (Stage::Serving, "initialize") => {
                refuse(ErrorCode::InvalidRequest, "the server has started already")
            }
            (Stage::Serving, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (Stage::Serving, method) => self.feature(method, params),
        });
        match result
            .unwrap_or_else(|| refuse(ErrorCode::InternalError, "a fault in atomc; see its log"))
        {
            Ok(value) => Response::new_ok(id, value),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        let client = Client::new(&params["capabilities"]);
        self.workspace.client = client;
        let code_actions = match client.action_literals {
            true => json!({"codeActionKinds": ["quickfix"]}),
            false => json!(false),
        };
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        let roots = folders.map(|it| &it["uri"]).chain([&params["rootUri"]]);
        self.workspace.roots = roots
            .filter_map(Value::as_str)
            .map(|uri| self.workspace.host.path_of(uri))
            .collect();
        self.stage = Stage::Serving;
        json!({
            "serverInfo": {"name": "atomc", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": client.encoding.name(),
                // Whole texts: after a malformed message, the next one puts everything right.
                "textDocumentSync": {"openClose": true, "change": 1, "save": true},
                "codeActionProvider": code_actions,
                "completionProvider": {"triggerCharacters": [".", ">"]},
                "definitionProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": true,
                "signatureHelpProvider": {"triggerCharacters": ["(", ","]},
            },
        })
    }

    fn feature(&self, method: &str, params: Value) -> Result<Value, Refusal> {
        let workspace = &self.workspace;
        match method {
            "textDocument/hover" => self.at(&parse(params)?, |it, at| Ok(hover::hover(it, at))),
            "textDocument/signatureHelp" => {
                self.at(&parse(params)?, |it, at| Ok(signature::help(it, at)))
            }
            "textDocument/completion" => self.at(&parse(params)?, |it, at| {
                Ok(completion::items(workspace, it, at))
            }),
            "textDocument/definition" => self.at(&parse(params)?, |it, at| {
                Ok(navigation::definition(workspace, it, at))
            }),
            "textDocument/references" => {
                let params: ReferenceParams = parse(params)?;
                let declarations = params.context.include_declaration;
                self.at(&params.text_document_position_params, |it, at| {
                    Ok(navigation::references(workspace, it, at, declarations))
                })
            }
            "textDocument/rename" => {
                let params: RenameParams = parse(params)?;
                self.at(&params.text_document_position_params, |it, at| {
                    rename::rename(workspace, it, at, &params.new_name)
                })
            }
            "textDocument/codeAction" => {
                let params: CodeActionParams = parse(params)?;
                self.about(&params.text_document, |it| {
                    Ok(diagnostics::quick_fixes(it, &params))
                })
            }
            "textDocument/documentSymbol" => {
                let file = parse::<DocumentSymbolParams>(params)?.text_document;
                match workspace.client.nested_symbols {
                    true => self.about(&file, |it| Ok(outline::tree(it))),
                    false => self.about(&file, |it| Ok(outline::list(it, &file.uri))),
                }
            }
            _ => Err((
                ErrorCode::MethodNotFound,
                format!("atomc has no `{method}`"),
            )),
        }
    }

    /// Answers a question about an offset in a file.
    fn at<T: Serialize>(
        &self,
        place: &TextDocumentPositionParams,
        feature: impl FnOnce(&Rc<Snapshot>, u32) -> Result<T, String>,
    ) -> Result<Value, Refusal> {
        self.about(&place.text_document, |it| {
            feature(it, it.offset(place.position))
        })
    }

    /// Answers a question about a file, or gives null if there is no such file.
    fn about<T: Serialize>(
        &self,
        file: &TextDocumentIdentifier,
        feature: impl FnOnce(&Rc<Snapshot>) -> Result<T, String>,
    ) -> Result<Value, Refusal> {
        let snapshot = self.workspace.snapshot(&self.workspace.path(&file.uri));
        let answer = snapshot.as_ref().map(feature).transpose();
        Ok(json!(
            answer.map_err(|why| (ErrorCode::RequestFailed, why))?
        ))
    }

    /// A notification has no answer, so a malformed one can only be ignored.
    pub fn take_note(&mut self, notification: Notification) {
        if self.stage == Stage::Serving {
            surviving(|| self.obey(&notification.method, notification.params));
        }
    }

    fn obey(&mut self, method: &str, params: Value) -> Result<(), Refusal> {
        match method {
            "textDocument/didOpen" => {
                let Opened { uri, version, text } = parse::<Opening>(params)?.text_document;
                self.workspace.open(uri, version, text);
            }
            "textDocument/didChange" => {
                let params: DidChangeTextDocumentParams = parse(params)?;
                let (file, changes) = (params.text_document, params.content_changes);
                self.workspace
                    .change(&file.text_document_identifier.uri, file.version, changes);
            }
            "textDocument/didClose" => {
                let uri = parse::<DidCloseTextDocumentParams>(params)?
                    .text_document
                    .uri;
                self.workspace.close(&uri);
                self.closed.push(uri);
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.workspace.forget_all()
            }
            _ => {}
        }
        Ok(())
    }

    /// The diagnostics that have changed since the last call.
    pub fn news(&mut self) -> Vec<Notification> {
        let mut news: Vec<_> = self
            .closed
            .drain(..)
            .map(|uri| (uri, None, Vec::new()))
            .collect();
        for (uri, version) in self.workspace.take_unreported() {
            let snapshot = || self.workspace.snapshot(&self.workspace.path(&uri));
            let found = surviving(|| snapshot().map(|it| diagnostics::all(&it)));
            news.push((uri, version, found.flatten().unwrap_or_default()));
        }
        let notification = |(uri, version, diagnostics): (_, Option<i32>, _)| {
            let params = PublishDiagnosticsParams {
                uri,
                version: version.filter(|_| self.workspace.client.versions),
                diagnostics,
            };
            Notification::new("textDocument/publishDiagnostics".to_owned(), params)
        };
        news.into_iter().map(notification).collect()
    }
}

fn parse<T: DeserializeOwned>(params: Value) -> Result<T, Refusal> {
    serde_json::from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

/// A fault in the compiler must cost one answer, and not the editor's session. No phase changes
/// the workspace, so nothing is left half done.
fn surviving<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}
