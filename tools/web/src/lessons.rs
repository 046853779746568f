//! What `atomc explain` says of a code.

use atomc_diagnostics::Code;
use serde_json::{Value, json};

pub(crate) fn codes() -> impl Iterator<Item = &'static Code> {
    let phases = [
        atomc_lexer::CODES,
        atomc_parser::CODES,
        atomc_grammar::CODES,
        atomc_vm::CODES,
        atomc_engine::CODES,
    ];
    phases.concat().into_iter().chain(atomc_sema::codes())
}

pub(crate) fn lesson(id: &str) -> Value {
    let found = codes().find(|code| code.id == id);
    json!(found.map(|code| {
        json!({
            "name": code.name,
            "text": code.lesson,
            "flags": code.flags,
            "wrong": code.wrong,
            "corrected": code.corrected,
        })
    }))
}
