//! How the cost of a build grows: each shape of program at one size, and at ten times that size.

mod shapes;

use std::process::Command;

use serde_json::json;

use self::shapes::{Kind, SHAPES, Shape};
use crate::Bench;
use crate::measure::{Job, race};
use crate::table::Table;

/// The most that ten times the size may cost.
const WORST_RATIO: f64 = 15.0;

pub fn shapes(bench: &Bench) {
    let only = &bench.arguments.only;
    let is_wanted = |shape: &&Shape| only.is_empty() || only.iter().any(|it| it == shape.name);
    let mut table = Table::new(&["size", "ms", "MB", "time ratio", "memory ratio"]);
    let mut too_steep = Vec::new();
    for shape in SHAPES.iter().filter(is_wanted) {
        let mut jobs = [shape.size / 10, shape.size].map(|size| job(bench, shape, size));
        let costs = race(&mut jobs, bench.arguments.rounds);
        let (small, large) = (costs[0], costs[1]);
        let time = large.processor / small.processor;
        let memory = large.megabytes / small.megabytes;
        let (size, milliseconds) = (shape.size as f64, large.processor * 1e3);
        table.push(
            shape.name,
            [size, milliseconds, large.megabytes, time, memory],
        );
        too_steep.extend((time.max(memory) > WORST_RATIO).then_some(shape.name));
    }
    table.print(
        "Growth: each shape, and its ratios to a tenth of its size",
        &[],
    );
    println!("\nShapes with a ratio above {WORST_RATIO}: {too_steep:?}");
}

fn job(bench: &Bench, shape: &Shape, size: usize) -> Job {
    let mut text = (shape.program)(size);
    if let Kind::IsRenamed = shape.kind {
        text = renaming_messages(&text);
    }
    let source = bench.write(&format!("{}{size}.c", shape.name), &text);
    let script = match shape.kind {
        Kind::Builds => r#"exec "$0" "$1" -o growth"#,
        Kind::IsRefused => r#""$0" "$1" -o growth; [ $? = 1 ]"#,
        Kind::IsFixed => r#"cp "$1" fixed.c && exec "$0" fix fixed.c"#,
        Kind::IsRenamed => r#""$0" lsp < "$1" > answers && grep -q newText answers"#,
    };
    let mut command = Command::new("sh");
    command.args(["-c", script]).args([&bench.atomc, &source]);
    command.current_dir(bench.scratch.path());
    command.into()
}

/// All that an editor sends to open `text` and rename the variable `s`.
fn renaming_messages(text: &str) -> String {
    let column = |(line, text): (usize, &str)| Some((line, text.find("int s ")? + "int ".len()));
    let (line, character) = text
        .lines()
        .enumerate()
        .find_map(column)
        .expect("`s` is declared");
    let uri = "untitled:1";
    let messages = [
        json!({"id": 1, "method": "initialize", "params": {"capabilities": {}}}),
        json!({"method": "textDocument/didOpen", "params": {"textDocument": {"uri": uri, "text": text}}}),
        json!({"id": 2, "method": "textDocument/rename", "params": {
            "textDocument": {"uri": uri},
            "position": {"line": line, "character": character},
            "newName": "total",
        }}),
        json!({"id": 3, "method": "shutdown"}),
    ];
    let frame = |mut message: serde_json::Value| {
        message["jsonrpc"] = json!("2.0");
        let body = message.to_string();
        format!("Content-Length: {}\r\n\r\n{body}", body.len())
    };
    messages.map(frame).concat()
}
