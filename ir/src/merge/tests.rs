use expect_test::expect;

use super::merge;
use crate::parse::parse;

const MAIN: &str = "
    import global $__atomc_checked_count 4
    local constant $here. 1
    import function @sqrt(f64) -> f64 any
    import function @__atomc_checked_next() -> i64 any
    import function @hook() any
    weak function @hook2() {
    block0:
        return
    }
    export function @main() -> i64 {
    block0:
        v0: i64 = call @__atomc_checked_next
        store $__atomc_checked_count, v0
        call @hook
        v1: i64 = subtract @sqrt, $here.
        v2: i64 = subtract @hook, $here.
        return v1
    }";

const PART: &str = "
    export global $count 8
    import function @sqrt(f64) -> f64 any
    weak function @hook() {
    block0:
        v0: f64 = call @sqrt, 2.0_f64
        return
    }
    export function @hook2() {
    block0:
        store $count, 2_i64
        return
    }
    export function @next() -> i64 {
    block0:
        v0: i64 = load $count
        return v0
    }";

#[test]
fn imports_become_the_definitions_of_other_modules() {
    let whole = merge(vec![parse(MAIN), parse(PART)], &|_| false);
    expect![[r#"
        export global $count 8
        import function @sqrt(f64) -> f64 any

        export function @main() -> i64 {
        block0:
            v0: i64 = call @next
            store $count, v0
            call @hook
            v1: i64 = subtract 1099511627776_i64, 0_i64
            v2: i64 = subtract 0_i64, 0_i64
            return v1
        }

        export function @hook() {
        block0:
            v0: f64 = call @sqrt, 2.0_f64
            return
        }

        export function @hook2() {
        block0:
            store $count, 2_i64
            return
        }

        export function @next() -> i64 {
        block0:
            v0: i64 = load $count
            return v0
        }
    "#]]
    .assert_eq(&whole.to_string());
}

#[test]
fn what_other_code_may_define_stays_open() {
    let whole = merge(vec![parse(MAIN), parse(PART)], &|_| true).to_string();
    for line in [
        "weak function @hook()",
        "import function @hook()",
        "subtract @sqrt, $here.",
        "call @next",
    ] {
        assert!(whole.contains(line), "{line} is not in {whole}");
    }
}
