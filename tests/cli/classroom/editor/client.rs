//! The editor's side of the protocol. In the texts that it is given, `‸` marks the cursor.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};

use crate::support::{ATOMC, Folder};

pub struct Client {
    pub folder: Folder,
    server: Child,
    from_server: BufReader<ChildStdout>,
    /// The latest diagnostics of each URI.
    published: BTreeMap<String, Value>,
    cursor: Value,
    count: i32,
}

impl Client {
    /// A server that has not been initialised yet.
    pub fn launch(files: &[(&str, &str)]) -> Client {
        let folder = Folder::with(files);
        let mut command = folder.command(ATOMC);
        command
            .args(["lsp", "--stdio"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        Client {
            from_server: BufReader::new(server.stdout.take().unwrap()),
            folder,
            server,
            published: BTreeMap::new(),
            cursor: Value::Null,
            count: 0,
        }
    }

    /// A server for an editor with all the capabilities, except an outline as a tree.
    pub fn start(files: &[(&str, &str)]) -> Client {
        let mut client = Client::launch(files);
        client.initialize(json!({"textDocument": {
            "publishDiagnostics": {
                "relatedInformation": true, "versionSupport": true, "tagSupport": {"valueSet": [1]},
            },
            "codeAction": {
                "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}},
                "isPreferredSupport": true,
            },
            "hover": {"contentFormat": ["markdown", "plaintext"]},
            "completion": {"completionItemKind": {"valueSet": Vec::from_iter(1..=25)}},
            "documentSymbol": {"symbolKind": {"valueSet": Vec::from_iter(1..=26)}},
            "signatureHelp": {
                "signatureInformation": {"parameterInformation": {"labelOffsetSupport": true}},
            },
        }}));
        client
    }

    /// A server with one unsaved file, `a.c`.
    pub fn editing(text: &str) -> Client {
        let mut client = Client::start(&[]);
        client.open("a.c", text);
        client
    }

    pub fn initialize(&mut self, capabilities: Value) -> Value {
        let params = json!({"rootUri": self.uri(""), "capabilities": capabilities});
        let answer = self.request("initialize", params);
        self.notify("initialized", json!({}));
        answer["result"]["capabilities"].clone()
    }

    pub fn uri(&self, name: &str) -> String {
        let path = self.folder.path(name).display().to_string();
        format!("file://{}", path.replace(' ', "%20").replace('ă', "%C4%83"))
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let (uri, text) = (self.uri(name), self.place_cursor(name, text));
        let document = json!({"uri": uri, "languageId": "c", "version": 0, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn change(&mut self, name: &str, text: &str) {
        let text = self.place_cursor(name, text);
        self.change_by(name, json!([{"text": text}]));
    }

    pub fn change_by(&mut self, name: &str, changes: Value) {
        self.count += 1;
        let document = json!({"uri": self.uri(name), "version": self.count});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": changes}),
        );
    }

    fn place_cursor(&mut self, name: &str, text: &str) -> String {
        let before = text.split('‸').next().unwrap();
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({"line": before.matches('\n').count(), "character": column});
        self.cursor = json!({
            "textDocument": {"uri": self.uri(name)},
            "position": position,
            "range": {"start": position, "end": position},
            "context": {"includeDeclaration": true, "diagnostics": [], "triggerKind": 1},
        });
        text.replace('‸', "")
    }

    /// The result of `textDocument/METHOD` at the cursor.
    pub fn ask(&mut self, method: &str) -> Value {
        let answer = self.ask_with(method, json!({}));
        answer
            .get("result")
            .unwrap_or_else(|| panic!("{answer}"))
            .clone()
    }

    /// The whole answer, for a request with further parameters.
    pub fn ask_with(&mut self, method: &str, more: Value) -> Value {
        let mut params = self.cursor.clone();
        params
            .as_object_mut()
            .unwrap()
            .extend(more.as_object().unwrap().clone());
        self.request(&format!("textDocument/{method}"), params)
    }

    /// The diagnostics as they stand once the server has caught up.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.request("any/method", json!({}));
        self.published[&self.uri(name)].as_array().unwrap().clone()
    }

    /// A location as `FILE LINE:COLUMN`, counted from 0.
    pub fn place(&self, location: &Value) -> String {
        let name = location["uri"].as_str().unwrap().replace(&self.uri(""), "");
        let start = &location["range"]["start"];
        format!("{name} {}:{}", start["line"], start["character"])
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        self.send(
            &json!({"jsonrpc": "2.0", "id": self.count, "method": method, "params": params})
                .to_string(),
        );
        let answer = self.next_answer();
        assert_eq!(answer["id"], self.count);
        answer
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    pub fn send(&mut self, body: &str) {
        let message = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.server
            .stdin
            .as_mut()
            .unwrap()
            .write_all(message.as_bytes())
            .unwrap();
    }

    pub fn next_answer(&mut self) -> Value {
        loop {
            let message = self.receive();
            if message.get("id").is_some() {
                return message;
            }
        }
    }

    pub fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert_ne!(
                self.from_server.read_line(&mut header).unwrap(),
                0,
                "the server has ended"
            );
        }
        let mut body = vec![0; header.trim()["Content-Length: ".len()..].parse().unwrap()];
        self.from_server.read_exact(&mut body).unwrap();
        let message: Value = serde_json::from_slice(&body).unwrap();
        if let Some(uri) = message["params"]["uri"].as_str() {
            self.published
                .insert(uri.to_owned(), message["params"]["diagnostics"].clone());
        }
        message
    }

    /// Closes the server's input, and gives its exit status.
    pub fn hang_up(&mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

/// ASCII `text` after a list of edits.
pub fn edited(text: &str, edits: &Value) -> String {
    let mut text = text.replace('‸', "");
    for edit in edits.as_array().unwrap().iter().rev() {
        let [start, end] = ["start", "end"].map(|key| {
            let [line, column] =
                ["line", "character"].map(|it| edit["range"][key][it].as_u64().unwrap() as usize);
            text.split_inclusive('\n')
                .take(line)
                .map(str::len)
                .sum::<usize>()
                + column
        });
        text.replace_range(start..end, edit["newText"].as_str().unwrap());
    }
    text
}

/// One field of each object in a list.
pub fn each(list: &Value, field: &str) -> Vec<String> {
    let objects = list.as_array().unwrap_or_else(|| panic!("{list}")).iter();
    objects
        .map(|it| it[field].as_str().unwrap().to_owned())
        .collect()
}
