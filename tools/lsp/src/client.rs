//! What the editor has said that it understands. The server sends nothing beyond that.

use serde_json::Value;

use crate::position::Encoding;

#[derive(Clone, Copy, Default)]
pub(super) struct Client {
    pub encoding: Encoding,
    /// Whether diagnostics may have a version, further places, and the tag for unused code.
    pub versions: bool,
    pub related_information: bool,
    pub unused_tag: bool,
    /// Whether a code action may hold its edits, and may be marked as preferred.
    pub action_literals: bool,
    pub preferred_actions: bool,
    pub markdown_hover: bool,
    /// Whether a parameter may be given as a range of its signature.
    pub label_offsets: bool,
    /// Whether an outline may be a tree.
    pub nested_symbols: bool,
    pub completion_kinds: Kinds,
    pub symbol_kinds: Kinds,
}

impl Client {
    pub fn new(capabilities: &Value) -> Client {
        let get = |path| capabilities["textDocument"].pointer(path);
        let is_set = |path| get(path) == Some(&Value::Bool(true));
        let list = |path| get(path).and_then(Value::as_array);
        let tags = list("/publishDiagnostics/tagSupport/valueSet");
        // The client lists the format that it prefers first.
        let hover_format = get("/hover/contentFormat/0");
        Client {
            encoding: Encoding::best_of(&capabilities["general"]["positionEncodings"]),
            versions: is_set("/publishDiagnostics/versionSupport"),
            related_information: is_set("/publishDiagnostics/relatedInformation"),
            unused_tag: tags.is_some_and(|tags| tags.contains(&1.into())),
            action_literals: get("/codeAction/codeActionLiteralSupport")
                .is_some_and(Value::is_object),
            preferred_actions: is_set("/codeAction/isPreferredSupport"),
            markdown_hover: hover_format.is_some_and(|it| it == "markdown"),
            label_offsets: is_set(
                "/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            nested_symbols: is_set("/documentSymbol/hierarchicalDocumentSymbolSupport"),
            completion_kinds: Kinds::new(list("/completion/completionItemKind/valueSet")),
            symbol_kinds: Kinds::new(list("/documentSymbol/symbolKind/valueSet")),
        }
    }
}

/// The kinds of completions or of symbols that a client has listed, as bits.
#[derive(Clone, Copy, Default)]
pub(super) struct Kinds(u64);

impl Kinds {
    fn new(listed: Option<&Vec<Value>>) -> Kinds {
        let numbers = listed.into_iter().flatten().filter_map(Value::as_u64);
        Kinds(
            numbers
                .filter(|&it| it < 64)
                .fold(0, |bits, it| bits | 1 << it),
        )
    }

    /// `newer` if the client has listed it. Every client knows the kinds up to 18, like `older`.
    pub fn choose<K: Copy + Into<u32>>(self, newer: K, older: K) -> K {
        if self.0 >> newer.into() & 1 == 1 {
            newer
        } else {
            older
        }
    }
}
