//! The course's virtual machine.

use std::fs;

use expect_test::expect;

use crate::support::{Folder, repository};

/// The instructions, with each label replaced by the number of its instruction.
fn instructions(listing: &str) -> Vec<String> {
    let lines = Vec::from_iter(
        listing
            .split([';', '\n'])
            .map(str::trim)
            .filter(|it| !it.is_empty()),
    );
    let number = |word: &str| {
        lines
            .iter()
            .position(|it| it.starts_with(&format!("{word}:")))
    };
    let plain = |line: &&str| {
        let words = line.split_whitespace().filter(|word| !word.ends_with(':'));
        let words = words.map(|word| number(word).map_or(word.to_owned(), |it| it.to_string()));
        Vec::from_iter(words).join(" ")
    };
    lines.iter().map(plain).collect()
}

const GAP: &str = "int gap(int a, int b){ if(a<b) return b-a; else return 0; }
    void main(){ int n; n=2.5; while(n<4) n=n+gap(n,n+1); put_i(n); }";

/// What students' compilers generate for `GAP`, by the course's rules.
const GAP_CODE: &str = "
    gap: ENTER 0; FPADDR.i -3; LOAD.i; FPADDR.i -2; LOAD.i; LESS.i; JF A; FPADDR.i -2; LOAD.i
    FPADDR.i -3; LOAD.i; SUB.i; RET 2; JMP B; A: NOP; PUSH.i 0; RET 2; B: NOP
    main: ENTER 1; FPADDR.i 1; PUSH.f 2.5; CONV.f.i; STORE.i; DROP; C: FPADDR.i 1; LOAD.i; PUSH.i 4
    LESS.i; JF D; FPADDR.i 1; FPADDR.i 1; LOAD.i; FPADDR.i 1; LOAD.i; FPADDR.i 1; LOAD.i; PUSH.i 1
    ADD.i; CALL gap; ADD.i; STORE.i; DROP; JMP C; D: NOP; FPADDR.i 1; LOAD.i; CALL_EXT put_i
    RET_VOID 0";

#[test]
fn the_code_is_the_courses() {
    let folder = Folder::with(&[("gap.c", GAP), ("gap.vm", GAP_CODE)]);
    let wanted = instructions(&format!("CALL main; HALT; {GAP_CODE}"));
    for edition in ["full", "atomc-2023", "atomc-classic"] {
        let listing = folder
            .run(&format!("atomc --std={edition} --emit=vm gap.c"))
            .success();
        assert_eq!(instructions(&listing), wanted);
    }
    assert_eq!(folder.run("atomc vm gap.vm").success(), "4");
}

#[test]
fn every_atomc_program_does_what_it_does_natively() {
    let (folder, mut count) = (Folder::default(), 0);
    let editions =
        ["common", "classic", "2022", "2023", "2026"].map(|it| format!("course/{it}/running"));
    let suites = editions.iter().map(String::as_str).chain([
        "course/common/codegen",
        "tests/cases/atomc",
        "tests/cases/editions",
    ]);
    for entry in suites.flat_map(|it| fs::read_dir(repository(it)).unwrap()) {
        let source = entry.unwrap().path();
        let text = String::from_utf8_lossy(&fs::read(&source).unwrap_or_default()).into_owned();
        let words = text
            .lines()
            .find_map(|it| it.strip_prefix("// atomc:"))
            .unwrap_or("");
        let is_run =
            !words.contains("check") && !words.contains("--emit") && !text.contains("//~ error");
        if source.extension().is_none_or(|it| it != "c") || !is_run {
            continue;
        }
        let flags = Vec::from_iter(words.split(' ').filter(|it| it.starts_with("--std"))).join(" ");
        let (input, file) = (
            fs::read(source.with_extension("in")).unwrap_or_default(),
            source.display(),
        );
        let native =
            folder.run_with_input(&format!("atomc run -w -fwrapv {flags} '{file}'"), &input);
        folder
            .run(&format!("atomc {flags} --emit=vm '{file}' -o code.vm"))
            .success();
        for way in ["", "--optimise"] {
            let finished = folder.run_with_input(&format!("atomc vm {way} code.vm"), &input);
            assert_eq!(
                (&finished.stdout, finished.status),
                (&native.stdout, native.status),
                "{file} {way}"
            );
        }
        count += 1;
    }
    assert!(count >= 28, "{count}");
}

#[test]
fn the_trace_is_the_courses() {
    let code = "OP_PUSH_I 2; call f; HALT\r\nf: ENTER 1 // a local\r\nFPLOAD -2; CONV.i.f; PUSH.f 0.5; ADD.f
        FPSTORE 1; FPADDR.f 1; LOAD.f; CALL_EXT put_d; PUSH.i 0; JF 15; NOP; RET_VOID 1";
    let finished = Folder::with(&[("t.vm", code)]).run("atomc vm t.vm --trace --count");
    assert!(
        finished
            .stderr
            .ends_with(" sec (15 executed instructions)\n"),
        "{}",
        finished.stderr
    );
    expect![[r#"
        000/0→PUSH.i→2
        001/1→CALL→3
        003/2→ENTER→1
        004/4→FPLOAD→-2→// i:2, f:9.88131e-324
        005/5→CONV.i.f→// 2 -> 2
        006/5→PUSH.f→0.5
        007/6→ADD.f→// 2+0.5 -> 2.5
        008/5→FPSTORE→1→// i:0, f:2.5
        009/4→FPADDR→1→// 0x100000000018
        010/5→LOAD.f→// *(double*)0x100000000018 -> 2.5
        011/5→CALL_EXT→put_d
        => 2.5
        012/4→PUSH.i→0
        013/5→JF→15→// 0
        015/4→RET_VOID→1
        002/0→HALT
    "#]]
    .assert_eq(&finished.success().replace('\t', "→"));
}

#[test]
fn a_bad_listing_gets_a_clear_error() {
    for (code, status, words) in [
        ("", 1, "no instructions"),
        ("PUSH.j 1", 1, "no instruction `PUSH.j`"),
        ("PUSH.i 1.5", 1, "takes an `int`"),
        ("DROP 1", 1, "takes no operand"),
        ("JMP don; done: HALT", 1, "did you mean `done`?"),
        ("a: NOP; a: HALT", 1, "defined twice"),
        ("CALL_EXT puts", 1, "no built-in function"),
        ("GLOBAL g 4000000000; HALT", 1, "256 MiB"),
        ("DROP", 70, "the stack is empty"),
        ("NOP", 70, "without `HALT`"),
        ("f: CALL f", 70, "the stack is full"),
        ("ENTER 4000000000", 70, "the stack is full"),
        ("PUSH.i 4; LOAD.i", 70, "0x4 is no address"),
        ("PUSH.i 1; PUSH.i 0; DIV.i", 70, "division by zero"),
        ("PUSH.i 3; CHECK 3", 70, "index 3 is outside"),
        ("RET_VOID 0", 70, "no frame"),
        (
            "main: ENTER 0; PUSH.i 99; FPSTORE -1; RET_VOID 0",
            70,
            "overwritten",
        ),
        ("main: ENTER 0; f: ENTER 0", 70, "without a call"),
    ] {
        Folder::with(&[("bad.vm", code)])
            .run("atomc vm bad.vm")
            .fails(status, words);
    }
}

#[test]
fn a_peephole_rule_keeps_the_targets_of_jumps() {
    let code =
        "PUSH.i 1; JMP a; FPADDR.i 1; a: LOAD.i; b: NOP; NOP; c: STORE.i; DROP; JMP b; JMP c; HALT";
    let steps = Folder::with(&[("p.vm", code)])
        .run("atomc vm p.vm --steps")
        .success();
    expect![[r#"
        // rule 2, at 6: STORE.i; DROP → STORE_DROP.i
        // rule 3, at 4: NOP → nothing
        // rule 3, at 5: NOP → nothing
                PUSH.i 1
                JMP a
                FPADDR.i 1
        a:      LOAD.i
        b: c:   STORE_DROP.i
                JMP b
                JMP c
                HALT
    "#]]
    .assert_eq(&steps);
}

#[test]
fn a_listing_that_was_copied_from_a_page() {
    let folder = Folder::with(&[
        (
            "a.vm",
            "PUSH.i\u{a0}2 # two; or more\r\nCALLEXT put_i\r\nHALT",
        ),
        ("b.vm", "main: ENTER 0; PUSH.i 1; FPSTORE 1; RET_VOID 0"),
    ]);
    assert_eq!(folder.run("atomc vm a.vm").success(), "2");
    folder
        .run("atomc vm b.vm")
        .fails(70, "`FP[1]` is not on the stack");
}
