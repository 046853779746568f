//! The marks of a compiler, for each stage of a suite. A stage is the last folder of a case's name.

use std::collections::BTreeMap;
use std::path::Path;

use super::Row;
use crate::text::one_line;
use crate::verdict::FlawKind;

/// A compiler can pass half the cases by accepting everything, or by refusing everything. So a
/// stage's mark is the product of its two shares.
pub(super) fn table(rows: &[Row<'_>]) -> String {
    // For the correct programs and for the wrong ones: the cases passed, and all.
    let mut stages: BTreeMap<String, [(u32, u32); 2]> = BTreeMap::new();
    for row in rows {
        let stage = Path::new(&row.case.name).parent().and_then(Path::file_name);
        let [correct, wrong] = stages
            .entry(one_line(&stage.unwrap_or_default().to_string_lossy()))
            .or_default();
        let count = |(passed, all): &mut (u32, u32), has_passed: bool| {
            (*passed, *all) = (*passed + u32::from(has_passed), *all + 1);
        };
        if row.program.must_be_refused(row.case) {
            count(wrong, row.verdict.has_passed());
            if row.program.header.corrected_text.is_some() {
                let kind = row.verdict.flaw.as_ref().map(|flaw| flaw.kind);
                count(correct, matches!(kind, None | Some(FlawKind::Diagnostics)));
            }
        } else {
            count(correct, row.verdict.has_passed());
        }
    }
    let width = stages
        .keys()
        .map(|it| it.chars().count())
        .max()
        .unwrap_or(0)
        .max(5);
    let mut text = format!("{:width$}  accepted  refused  mark\n", "stage");
    for (stage, counts) in stages {
        let shares = counts
            .iter()
            .filter(|it| it.1 > 0)
            .map(|&(passed, all)| f64::from(passed) / f64::from(all));
        let mark = (100.0 * shares.product::<f64>()).floor();
        let [accepted, refused] = counts.map(|(passed, all)| {
            if all == 0 {
                "-".to_owned()
            } else {
                format!("{passed}/{all}")
            }
        });
        text += &format!("{stage:width$}  {accepted:>8}  {refused:>7}  {mark:>3}%\n");
    }
    text
}
