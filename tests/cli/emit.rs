//! The dumps of the back end. Their exact text follows the optimiser, so these tests look only for
//! what any translation must hold. The front end's dumps are in `tests/cases/emit`.

use crate::support::Folder;

/// Nothing is known of the arguments, so the product and the choice of a call must stay.
const PROGRAM: &str = "void report(int); void give_up(void);
void scale(int a, int b) {
    if (a < b) report(a * b); else give_up();
}
";

fn emitted(flags: &str) -> String {
    let folder = Folder::with(&[("scale.c", PROGRAM)]);
    let text = folder.run(&format!("atomc {flags} scale.c")).success();
    assert!(!folder.path("a.out").exists(), "{flags}");
    text
}

#[test]
fn each_dump_has_the_function_its_product_and_its_calls() {
    let phases = [
        ("ir", ["@scale(", "= multiply ", "@report", "@give_up"]),
        ("clif", ["%scale(", "mul", "%report", "%give_up"]),
        (
            "asm --target=x86_64-linux-gnu",
            ["scale:", "imul", "report", "give_up"],
        ),
        (
            "asm --target=aarch64-linux-gnu",
            ["scale:", "madd", "bl report\n", "bl give_up\n"],
        ),
    ];
    for (phase, parts) in phases {
        for level in ["-O0", "-O2"] {
            let text = emitted(&format!("{level} --emit={phase}"));
            for part in parts {
                assert!(text.contains(part), "no `{part}` at {level} in:\n{text}");
            }
        }
    }
}

#[test]
fn the_control_flow_graph_has_an_edge_to_each_branch() {
    let text = emitted("--unchecked --emit=ir --format=dot");
    assert!(text.starts_with("digraph "), "{text}");
    for edge in ["[label=\"true\"]", "[label=\"false\"]"] {
        assert_eq!(text.matches(edge).count(), 1, "{text}");
    }
}
