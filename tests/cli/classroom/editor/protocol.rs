//! The life cycle, positions, and surviving whatever comes.

use serde_json::{Value, json};

use super::client::Client;
use crate::support::repository;

#[test]
fn every_feature_is_announced() {
    let actions = json!({"codeAction": {"codeActionLiteralSupport": {}}});
    let offered = Client::launch(&[]).initialize(json!({"textDocument": actions}));
    let features =
        "codeAction completion definition documentSymbol hover references rename signatureHelp";
    for feature in features.split(' ') {
        let provider = &offered[format!("{feature}Provider")];
        assert!(provider == true || provider.is_object(), "{feature}");
    }
}

#[test]
fn a_client_gets_only_what_its_capabilities_allow() {
    let text = "#define N 1\ntypedef int T; struct S { int x; }; enum { A };\nint n, m = 1, m = 2;
int g(int, int);\nint f() { int spare; return g(1, ‸n)\n}";
    let mut plain = Client::launch(&[]);
    assert_eq!(plain.initialize(json!({}))["codeActionProvider"], false);
    for (mut client, is_able) in [(plain, false), (Client::start(&[]), true)] {
        client.open("a.c", "void f() { int spare; }");
        let first = client.receive()["params"].clone();
        let has_newer_kind = |list: Value| {
            let mut items = list.as_array().unwrap().iter();
            items.any(|it| it["kind"].as_u64().unwrap() > 18)
        };
        client.change("a.c", text);
        let (hover, help) = (client.ask("hover"), client.ask("signatureHelp"));
        let used = [
            first["version"].is_number(),
            first["diagnostics"][0]["tags"].is_array(),
            client.diagnostics("a.c")[0]["relatedInformation"].is_array(),
            client.ask("codeAction") != json!([]),
            hover["contents"]["kind"] == "markdown",
            hover["contents"]["value"] != "int n\n",
            help["signatures"][0]["parameters"][1]["label"].is_array(),
            has_newer_kind(client.ask("completion")),
            has_newer_kind(client.ask("documentSymbol")),
        ];
        assert_eq!(used, [is_able; 9]);
    }
}

#[test]
fn the_life_cycle_is_kept() {
    let mut client = Client::launch(&[]);
    assert_eq!(
        client.request("shutdown", Value::Null)["error"]["code"],
        -32002
    );
    assert_eq!(client.initialize(json!({}))["hoverProvider"], true);
    assert_eq!(
        client.request("shutdown", Value::Null).get("result"),
        Some(&Value::Null)
    );
    assert_eq!(
        client.request("textDocument/hover", json!({}))["error"]["code"],
        -32600
    );
    client.notify("exit", Value::Null);
    assert_eq!(client.hang_up(), Some(0));
    assert_eq!(Client::start(&[]).hang_up(), Some(1));
}

#[test]
fn positions_are_utf_16_unless_the_client_offers_better() {
    let text = "int main() { /* ă😀 */ return x; }";
    for (offered, chosen, column) in [
        (Value::Null, "utf-16", 30),
        (json!(["utf-16", "utf-8"]), "utf-8", 33),
        (json!(["utf-32", "utf-16"]), "utf-32", 29),
    ] {
        let mut client = Client::launch(&[]);
        let capabilities = client.initialize(json!({"general": {"positionEncodings": offered}}));
        assert_eq!(capabilities["positionEncoding"], chosen);
        client.open("a.c", text);
        let range = client.diagnostics("a.c")[0]["range"].clone();
        assert_eq!(range["start"], json!({"line": 0, "character": column}));
        client.change_by("a.c", json!([{"range": range, "text": "0"}]));
        assert_eq!(client.diagnostics("a.c"), [] as [Value; 0]);
    }
}

#[test]
fn line_ends_and_a_byte_order_mark_shift_nothing() {
    let mut client = Client::editing("\u{feff}int ‸n;\r\nint m;\rint main() { return n + m; }");
    let found = client.ask("references");
    assert_eq!(
        [client.place(&found[0]), client.place(&found[1])],
        ["a.c 0:5", "a.c 2:20"]
    );
}

#[test]
fn bad_messages_get_errors_and_the_server_goes_on() {
    let mut client = Client::editing("int ‸n;");
    assert_eq!(
        client.request("no/such", json!({}))["error"]["code"],
        -32601
    );
    assert_eq!(
        client.request("textDocument/hover", json!([1]))["error"]["code"],
        -32602
    );
    client.send("{\"id\": ");
    assert_eq!(client.next_answer()["error"]["code"], -32700);
    client.notify("textDocument/didChange", json!(7));
    client.change_by("never opened.c", json!([{"text": ""}]));
    let (far, near) = (
        json!({"line": u32::MAX, "character": u32::MAX}),
        json!({"line": 0, "character": 99}),
    );
    client.change_by(
        "a.c",
        json!([{"range": {"start": far, "end": near}, "text": "\n"}]),
    );
    for more in [
        json!({"position": far}),
        json!({"textDocument": {"uri": "file:///%zz/none.c"}}),
    ] {
        assert_eq!(
            client.ask_with("hover", more).get("result"),
            Some(&Value::Null)
        );
    }
    assert!(client.ask("hover").to_string().contains("int n"));
}

#[test]
fn a_buffer_need_not_be_a_file() {
    let mut client = Client::editing("");
    let document =
        json!({"uri": "untitled:Untitled-1", "version": 1, "text": "int n; int *p = &n;"});
    client.notify("textDocument/didOpen", json!({"textDocument": document}));
    let place = json!({"textDocument": document, "position": {"line": 0, "character": 17}});
    assert_eq!(
        client.ask_with("definition", place)["result"]["uri"],
        "untitled:Untitled-1"
    );
}

#[test]
fn every_feature_answers_anywhere_in_a_program_cut_anywhere() {
    let text = std::fs::read_to_string(repository("benches/programs/c/bst.c")).unwrap();
    let (mut client, mut random) = (Client::editing(""), fastrand::Rng::with_seed(9));
    for _ in 0..60 {
        let cursor = random.usize(..text.len());
        let resumed = (cursor + random.usize(..400)).min(text.len());
        client.change("a.c", &format!("{}‸{}", &text[..cursor], &text[resumed..]));
        for method in [
            "hover",
            "definition",
            "references",
            "completion",
            "signatureHelp",
            "codeAction",
            "documentSymbol",
        ] {
            client.ask(method);
        }
        assert_ne!(
            client.ask_with("rename", json!({"newName": "other"}))["error"]["code"],
            -32603
        );
    }
}
