//! The marks of a class, as a table for the screen and as CSV.

use crate::program::Program;
use crate::text::one_line;
use crate::verdict::{FlawKind, Verdict};

/// With more cases than this, the table on the screen has no column for each.
const MOST_COLUMNS: usize = 60;

fn passed(verdicts: &[Verdict]) -> usize {
    verdicts.iter().filter(|it| it.has_passed()).count()
}

/// A row for each submission: its score, `.` or `x` for each case, and its first failure.
pub(super) fn table(programs: &[Program], verdicts: &[Vec<Verdict>]) -> String {
    let names: Vec<_> = programs.iter().map(|it| one_line(&it.name)).collect();
    let longest = names.iter().map(|it| it.chars().count()).max();
    let width = longest.unwrap_or(0).clamp(10, 40);
    let total = programs[0].cases.len();
    let columns = if total > MOST_COLUMNS { 0 } else { total };
    let row = |name: &str, score: &str, marks: &str, remark: &str| {
        let line = format!(
            "{name:width$}  {score:>7}  {marks:0$}  {remark}",
            columns.max(5)
        );
        line.trim_end().to_owned() + "\n"
    };
    let mut text = row(
        "submission",
        "passed",
        if columns > 0 { "cases" } else { "" },
        "first failure",
    );
    for ((name, program), verdicts) in names.iter().zip(programs).zip(verdicts) {
        let marks = verdicts[..columns]
            .iter()
            .map(|it| if it.has_passed() { '.' } else { 'x' });
        let score = format!("{}/{total}", passed(verdicts));
        text += &row(
            name,
            &score,
            &marks.collect::<String>(),
            &first_failure(program, verdicts),
        );
    }
    text
}

fn first_failure(program: &Program, verdicts: &[Verdict]) -> String {
    let mut pairs = program.cases.iter().zip(verdicts);
    match pairs.find_map(|(case, verdict)| Some((case, verdict.flaw.as_ref()?))) {
        Some((_, flaw)) if flaw.kind == FlawKind::Build => flaw.summary.clone(),
        Some((case, flaw)) => format!("{}: {}", one_line(&case.name), flaw.summary),
        None => String::new(),
    }
}

pub(super) fn csv(programs: &[Program], verdicts: &[Vec<Verdict>]) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let mut write = |cells: Vec<&str>| {
        writer
            .write_record(cells.into_iter().map(as_text))
            .expect("rows are alike and go to memory");
    };
    let cases = programs[0].cases.iter().map(|case| case.name.as_str());
    write(
        ["submission", "passed", "total"]
            .into_iter()
            .chain(cases)
            .collect(),
    );
    for (program, verdicts) in programs.iter().zip(verdicts) {
        let (passed, total) = (passed(verdicts).to_string(), verdicts.len().to_string());
        let start = [program.name.as_str(), &passed, &total].into_iter();
        write(start.chain(verdicts.iter().map(|it| it.status())).collect());
    }
    let bytes = writer.into_inner().expect("it goes to memory");
    let text = String::from_utf8(bytes).expect("the cells are text");
    // Excel reads accents as UTF-8 only after a byte-order mark. Other tools do best without one.
    match text.is_ascii() {
        true => text,
        false => format!("\u{feff}{text}"),
    }
}

/// A spreadsheet runs a cell that begins like a formula, and students choose their file names.
/// Where `;` separates cells, as in much of Europe, a cell can also begin in mid-name.
fn as_text(cell: &str) -> String {
    let guarded = |part: &str| {
        let bare = part.trim_start_matches([' ', '"']);
        match bare.starts_with(['=', '+', '-', '@']) {
            true => format!("'{part}"),
            false => part.to_owned(),
        }
    };
    Vec::from_iter(one_line(cell).split(';').map(guarded)).join(";")
}
