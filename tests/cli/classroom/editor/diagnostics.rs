//! Diagnostics as one types, and their quick fixes.

use serde_json::json;

use super::client::{Client, edited};

fn messages(client: &mut Client, name: &str) -> Vec<String> {
    let diagnostics = client.diagnostics(name).into_iter();
    diagnostics
        .map(|it| it["message"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn they_come_unasked_and_go_when_fixed_or_closed() {
    let mut client = Client::editing("int main() {\n  int spare;\n  return totl;\n}\n");
    let found = client.receive()["params"]["diagnostics"].clone();
    let range = json!({"start": {"line": 2, "character": 9}, "end": {"line": 2, "character": 13}});
    assert_eq!(
        (&found[0]["range"], &found[0]["severity"]),
        (&range, &json!(1))
    );
    client.change("a.c", "int main() {\n  int spare;\n}\n");
    let found = client.receive()["params"]["diagnostics"].clone();
    assert_eq!(
        (&found[0]["code"], &found[0]["severity"]),
        (&json!("W0301"), &json!(2))
    );
    client.notify(
        "textDocument/didClose",
        json!({"textDocument": {"uri": client.uri("a.c")}}),
    );
    assert!(client.diagnostics("a.c").is_empty());
}

#[test]
fn a_quick_fix_corrects_the_text() {
    for (wrong, fixed) in [
        (
            "int main() {\n  ‸int n = 1\n  return n;\n}\n",
            "int main() {\n  int n = 1;\n  return n;\n}\n",
        ),
        (
            "int total;\nint main() { return to‸tl; }",
            "int total;\nint main() { return total; }",
        ),
        (
            "int main() { ‸putchar(1); }\n",
            "#include <stdio.h>\nint main() { putchar(1); }\n",
        ),
    ] {
        let mut client = Client::editing(wrong);
        let action = client.ask("codeAction")[0].clone();
        assert_eq!(action["kind"], "quickfix");
        let result = edited(wrong, &action["edit"]["changes"][client.uri("a.c")]);
        assert_eq!(result.replace("\n\n", "\n"), fixed);
    }
}

#[test]
fn one_file_of_a_larger_program_has_no_errors() {
    let mut client =
        Client::editing("int elsewhere(int); extern int n;\nint part() { return elsewhere(n); }");
    assert_eq!(messages(&mut client, "a.c"), [""; 0]);
}

#[test]
fn an_unsaved_header_counts_and_its_errors_show_on_the_include() {
    let mut client = Client::start(&[("lab ă/list.h", "int size;\n")]);
    client.open(
        "lab ă/a.c",
        "\n#include \"list.h\"\nint main() { return size; }",
    );
    assert_eq!(messages(&mut client, "lab ă/a.c"), [""; 0]);
    client.open("lab ă/list.h", "int size;\nint n = missing;\n");
    let found = &client.diagnostics("lab ă/a.c")[0];
    assert!(
        found["message"]
            .as_str()
            .unwrap()
            .starts_with("in list.h, line 2:")
    );
    assert_eq!(found["range"]["start"]["line"], 1);
    assert_eq!(
        found["relatedInformation"][0]["location"]["uri"],
        client.uri("lab ă/list.h")
    );
}

#[test]
fn a_missing_header_is_one_error_and_names_still_work() {
    let mut client =
        Client::editing("#include \"/dev/stdin\"\n#include <lost.h>\nNode *list;\nint ‸n;");
    assert_eq!(messages(&mut client, "a.c").len(), 1);
    assert!(client.ask("hover").to_string().contains("int n"));
}

#[test]
fn the_settings_are_found_and_read_again_on_saving() {
    let mut client = Client::start(&[("atomc.toml", "std = \"atomc-2023\"")]);
    client.open("week/a.c", "void main() { for (;;) {} }");
    assert!(messages(&mut client, "week/a.c")[0].contains("`for`"));
    client.folder.write("atomc.toml", "std = 2022");
    client.notify(
        "textDocument/didSave",
        json!({"textDocument": {"uri": client.uri("week/a.c")}}),
    );
    assert!(messages(&mut client, "week/a.c")[0].contains("atomc.toml"));
}
