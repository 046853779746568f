//! Every fix that is offered, sure or not, removes its diagnostic and adds none.

use serde_json::Value;

use super::{examples, reports};
use crate::support::Folder;

fn check(folder: &Folder, flags: &str, text: &str) -> Vec<Value> {
    folder.write("a.c", text);
    reports(&folder.run(&format!("atomc check {flags} --error-format=json a.c")))
}

fn apply(fix: &Value, text: &str) -> String {
    let offset = |line: &Value, column: &Value| {
        let [line, column] = [line, column].map(|it| it.as_u64().unwrap() as usize - 1);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        let before = text[start..].chars().take(column);
        start + before.map(char::len_utf8).sum::<usize>()
    };
    let mut fixed = text.to_owned();
    for edit in fix["edits"].as_array().unwrap().iter().rev() {
        let start = offset(&edit["line"], &edit["column"]);
        let end = offset(&edit["end_line"], &edit["end_column"]);
        fixed.replace_range(start..end, edit["text"].as_str().unwrap());
    }
    fixed
}

#[test]
fn each_fix_removes_its_diagnostic_and_adds_none() {
    let (folder, mut failures, mut tried) = (Folder::default(), Vec::new(), 0);
    for example in examples(&["errors", "errors/mistakes", "warnings", "warnings/mistakes"]) {
        let before = check(&folder, &example.flags, &example.text);
        for report in &before {
            for fix in report["fixes"].as_array().unwrap() {
                let after = check(&folder, &example.flags, &apply(fix, &example.text));
                let count = |all: &[Value], of: &Value| {
                    all.iter().filter(|it| it["code"] == of["code"]).count()
                };
                // An error hides the warnings of its function, so those are not the fix's doing.
                let was_hidden =
                    |it: &Value| report["severity"] == "error" && it["severity"] == "warning";
                let is_added =
                    |it: &&Value| count(&after, it) > count(&before, it) && !was_hidden(it);
                let added = after.iter().find(is_added).map(|it| &it["message"]);
                if count(&after, report) >= count(&before, report) || added.is_some() {
                    failures.push(format!(
                        "{}:{}: {} gives {added:?}",
                        example.name, report["line"], fix["message"]
                    ));
                }
                tried += 1;
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(tried > 100, "only {tried} fixes");
}
