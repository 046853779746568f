//! The verdicts as JUnit XML, which services for continuous integration display.

use atomc_diagnostics::escape_xml;

use super::{Row, failed};
use crate::text::one_line;

pub(super) fn report(rows: &[Row<'_>]) -> String {
    let mut text = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    text += &format!("<testsuites {}>\n", counts(rows));
    for rows in rows.chunk_by(|a, b| std::ptr::eq(a.program, b.program)) {
        let program = escape_xml(&one_line(&rows[0].program.name));
        text += &format!("  <testsuite name=\"{program}\" {}>\n", counts(rows));
        text.extend(rows.iter().map(|row| case(&program, row)));
        text += "  </testsuite>\n";
    }
    text + "</testsuites>\n"
}

/// Jenkins's schema asks for `errors` too. Every case that does not pass counts as a failure.
fn counts(rows: &[Row<'_>]) -> String {
    let (tests, failures) = (rows.len(), failed(rows));
    format!("tests=\"{tests}\" failures=\"{failures}\" errors=\"0\"")
}

fn case(program: &str, Row { case, verdict, .. }: &Row<'_>) -> String {
    let (name, seconds) = (
        escape_xml(&one_line(&case.name)),
        verdict.time.as_secs_f64(),
    );
    let tag = format!("testcase classname=\"{program}\" name=\"{name}\" time=\"{seconds:.3}\"");
    let Some(flaw) = &verdict.flaw else {
        return format!("    <{tag}/>\n");
    };
    let (status, message, details) = (
        verdict.status(),
        escape_xml(&flaw.summary),
        escape_xml(&flaw.details),
    );
    let failure = format!("<failure type=\"{status}\" message=\"{message}\">{details}</failure>");
    format!("    <{tag}>\n      {failure}\n    </testcase>\n")
}
