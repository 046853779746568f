//! `atomc test --compiler`, with scripts that behave as students' compilers do.

use crate::support::{ATOMC, Finished, Folder, repository};

/// `script` is for `sh`, with the source as `$1` and atomc as `$A`.
fn judge(stages: &str, script: &str, flags: &str) -> Finished {
    let folder = Folder::with(&[
        ("mycc", &format!("A='{ATOMC}'\n{script}")),
        ("dumps/old.txt", ""),
    ]);
    let paths = stages
        .split(' ')
        .map(|it| format!("'{}'", repository(&format!("course/{it}")).display()));
    let source = if flags.contains("--source-path") {
        ""
    } else {
        "{}"
    };
    let paths = Vec::from_iter(paths).join(" ");
    folder.run(&format!(
        "atomc test {paths} --compiler 'sh mycc {source}' {flags}"
    ))
}

#[test]
fn atomc_passes_every_stage_and_accepts_every_corrected_program() {
    let all = |stage: &str| {
        ["common", "classic", "2022", "2023", "2026"]
            .map(|it| format!("{it}/{stage}"))
            .join(" ")
    };
    let front_end = ["syntax", "scopes", "types"].map(all).join(" ") + " common/strict 2022/strict";
    let check = r#"$A check --error-format=course "$1""#;
    assert!(!judge(&front_end, check, "").success().contains("note"));
    let lexer = r#"$A --emit=tokens "$1" && $A check -w "$1""#;
    judge(&all("lexer"), lexer, "").success();
    judge("2026/symbols", r#"$A --emit=symbols "$1""#, "").success();
    judge("common/codegen 2022/running", r#"$A vm --trace "$1""#, "").success();
    let stage = repository("course/2022/running");
    let command = format!(
        "atomc test '{}' --compiler '{ATOMC} {{}} -o {{out}}'",
        stage.display()
    );
    Folder::default().run(&command).success();
}

#[test]
fn accepting_or_refusing_everything_gets_no_mark() {
    for script in ["exit 0", "exit 1"] {
        let report = judge(
            "common/lexer common/syntax common/scopes common/types common/codegen",
            script,
            "",
        );
        let report = report.exits_with(1).stdout;
        let marks = Vec::from_iter(report.lines().filter(|line| line.ends_with('%')));
        assert!(
            marks.len() == 5 && marks.iter().all(|it| it.ends_with(" 0%")),
            "{marks:?}"
        );
        assert!(
            script == "exit 0" || report.contains("\n0 passed"),
            "{report}"
        );
    }
}

#[test]
fn tokens_are_compared_in_any_layout() {
    let with = |edit: &str| {
        judge(
            "2023/lexer",
            &format!(r#"$A --emit=tokens "$1" > dumps/t && sed -E '{edit}' dumps/t"#),
            "--output-path none",
        )
    };
    with(r"s/^([0-9]+)\t([A-Z_]+):?/line \1:  Code.\2: /").success();
    with(r"s/^([0-9]+)\t([A-Z_]+):?(.*)/(\2, <\3>, \1)/; s/(DOUBLE, <[0-9]+)>/\1.00>/").success();
    for wrong in [
        "s/LESSEQ/LESS/",
        "s/ID:m/ID:mm/",
        "s/^3/4/",
        "s/4.9/4.8/",
        "/COMMA/d",
    ] {
        assert!(
            with(wrong).exits_with(1).stdout.contains("should be"),
            "{wrong}"
        );
    }
}

#[test]
fn symbols_are_compared_without_spaces_and_addresses() {
    let with = |edit: &str| {
        judge(
            "2023/symbols",
            &format!(r#"echo 'void put_i();'; $A --emit=symbols "$1" | sed -E '{edit}'"#),
            "",
        )
    };
    with(r"s/\t/    /g; s/mem=.*/mem=0x55aa/").success();
    assert!(
        with("s/idx=1/idx=2/")
            .exits_with(1)
            .stdout
            .contains("the symbol table lacks")
    );
}

#[test]
fn fixed_paths_and_errors_with_status_0() {
    let script = "$A vm --trace ../in/test.c > dumps/run.txt";
    judge(
        "common/codegen",
        script,
        "--source-path ../in/test.c --output-path dumps/run.txt",
    )
    .success();
    let quiet = r#"$A check -w "$1" 2> /dev/null || echo "Error at line 90: no""#;
    judge("2023/types", quiet, "").exits_with(1);
    let report = judge("2023/types", quiet, "--error-text Error").success();
    assert!(
        report.contains("the error names line 90, but the mistake is on line 4"),
        "{report}"
    );
    let wrong = r#"$A vm --trace "$1" | sed 's/=> 42/=> 43/'"#;
    assert!(
        judge("common/codegen", wrong, "")
            .exits_with(1)
            .stdout
            .contains("+   1 | 43")
    );
}
