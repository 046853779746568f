//! The comments by which a test says what it expects.

use atomc_runner::describe_comments;

use crate::{Target, examples, saved_forms, words_of};

pub const TARGET: Target = Target {
    name: "markers",
    run,
    seeds,
    words,
};

fn run(input: &[u8]) {
    // With its markers disarmed, the input is a report that has all their words.
    let report = String::from_utf8_lossy(input).replace('~', " a.c:1 ");
    let description = describe_comments(input, &report);
    for saved in saved_forms(input) {
        assert_eq!(describe_comments(&saved, &report), description);
    }
}

/// The lines of each test that have a comment.
fn seeds() -> Vec<Vec<u8>> {
    let comments = |text: Vec<u8>| {
        let text = String::from_utf8_lossy(&text);
        let lines = text.split_inclusive('\n').filter(|it| it.contains("//"));
        lines.take(6).collect::<String>().into_bytes()
    };
    examples(".c").into_iter().map(comments).collect()
}

fn words() -> Vec<String> {
    words_of(r#"//~ // error warning fault error? fault? atomc: exit: run --with= check " ' \ */"#)
}
