//! The verdicts as text for people, and as JUnit XML and JSON for tools.

mod junit;
mod marks;
mod stages;

use serde_json::json;

use super::program::{Case, Program};
use super::text::one_line;
use super::verdict::Verdict;

/// The verdicts of a whole suite.
pub struct Report<'a> {
    programs: &'a [Program],
    /// For each program, one for each of its cases.
    verdicts: Vec<Vec<Verdict>>,
}

/// One case of one program, judged.
struct Row<'a> {
    program: &'a Program,
    case: &'a Case,
    verdict: &'a Verdict,
}

impl<'a> Report<'a> {
    pub(crate) fn new(programs: &'a [Program], verdicts: Vec<Vec<Verdict>>) -> Report<'a> {
        Report { programs, verdicts }
    }

    pub fn has_passed(&self) -> bool {
        self.verdicts.iter().flatten().all(Verdict::has_passed)
    }

    /// The cases that failed, and the counts.
    pub fn failures(&self, colours: bool) -> String {
        let rows = self.rows();
        failures(&rows, colours) + &summary(&rows)
    }

    /// The cases that failed, the marks of a compiler, and the counts.
    pub fn stages(&self, colours: bool) -> String {
        let rows = self.rows();
        failures(&rows, colours) + &stages::table(&rows) + &summary(&rows)
    }

    /// The table of a class, and the counts.
    pub fn marks(&self) -> String {
        marks::table(self.programs, &self.verdicts) + "\n" + &summary(&self.rows())
    }

    pub fn csv(&self) -> String {
        marks::csv(self.programs, &self.verdicts)
    }

    pub fn junit(&self) -> String {
        junit::report(&self.rows())
    }

    pub fn json(&self) -> String {
        json(&self.rows())
    }

    fn rows(&self) -> Vec<Row<'_>> {
        let mut rows = Vec::new();
        for (program, verdicts) in self.programs.iter().zip(&self.verdicts) {
            for (case, verdict) in program.cases.iter().zip(verdicts) {
                rows.push(Row {
                    program,
                    case,
                    verdict,
                });
            }
        }
        rows
    }
}

fn failures(rows: &[Row<'_>], colours: bool) -> String {
    let paint = |colour: u8, text: &str| match colours {
        true => format!("\x1b[{colour}m{text}\x1b[0m"),
        false => text.to_owned(),
    };
    let (mut text, mut shown) = (String::new(), None);
    for row in rows {
        let (program, case, verdict) = (row.program, row.case, row.verdict);
        if verdict.is_blessed {
            text += &format!("blessed {}\n", one_line(&case.name));
        }
        if let Some(remark) = &verdict.remark {
            text += &format!("note {}: {remark}\n", one_line(&case.name));
        }
        let Some(flaw) = &verdict.flaw else { continue };
        text += &format!(
            "{} {}: {}\n",
            paint(31, "FAIL"),
            one_line(&case.name),
            flaw.summary
        );
        // When a build fails, all the program's cases fail alike.
        let is_repeated =
            shown.replace((&program.name, &flaw.details)) == Some((&program.name, &flaw.details));
        for line in flaw.details.lines().filter(|_| !is_repeated) {
            text += &match line.as_bytes().first() {
                Some(b'-') => format!("    {}\n", paint(31, line)),
                Some(b'+') => format!("    {}\n", paint(32, line)),
                _ => format!("    {line}\n"),
            };
        }
    }
    text
}

fn failed(rows: &[Row<'_>]) -> usize {
    rows.iter().filter(|it| !it.verdict.has_passed()).count()
}

fn summary(rows: &[Row<'_>]) -> String {
    format!(
        "{} passed, {} failed\n",
        rows.len() - failed(rows),
        failed(rows)
    )
}

fn json(rows: &[Row<'_>]) -> String {
    let case = |row: &Row<'_>| {
        let verdict = row.verdict;
        json!({
            "program": one_line(&row.program.name),
            "name": one_line(&row.case.name),
            "status": verdict.status(),
            "message": verdict.flaw.as_ref().map(|flaw| &flaw.summary),
            "details": verdict.flaw.as_ref().map(|flaw| &flaw.details),
            "remark": verdict.remark,
            "seconds": verdict.time.as_secs_f64(),
        })
    };
    let cases: Vec<_> = rows.iter().map(case).collect();
    let report =
        json!({"passed": rows.len() - failed(rows), "failed": failed(rows), "cases": cases});
    format!("{report:#}\n")
}
