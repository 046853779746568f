//! `//~ error WORD`: a comment that says which diagnostic its line must get.
//!
//! Blessing never touches a marker, so a rewritten snapshot cannot hide a lost or an extra error.

use serde::Deserialize;

const SIGN: &[u8] = b"//~";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Error,
    Warning,
    /// A run-time check stops the program.
    Fault,
}

impl Kind {
    fn word(self) -> &'static str {
        match self {
            Kind::Error => "error",
            Kind::Warning => "warning",
            Kind::Fault => "fault",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Marker {
    pub kind: Kind,
    /// The marked line, then those that `//~ error?` allows as well.
    pub lines: Vec<u32>,
    /// What the message must mention, if anything.
    word: String,
}

/// The markers of a text whose lines end with `\n`. Also the text without them, if one could change
/// how the program is read.
pub(crate) fn find(text: &[u8]) -> Result<(Vec<Marker>, Option<Vec<u8>>), String> {
    let mut is_intrusive = false;
    let (mut markers, mut alternatives, mut bare) = (Vec::new(), Vec::new(), Vec::new());
    for (number, line) in (1..).zip(text.split(|&byte| byte == b'\n')) {
        let start = line
            .windows(SIGN.len())
            .position(|it| it == SIGN)
            .unwrap_or(line.len());
        for remark in String::from_utf8_lossy(&line[start..]).split("//~").skip(1) {
            let parsed = parse(remark, number);
            is_intrusive |= (parsed.is_some() || remark.starts_with(" corrected"))
                && (remark.contains(['"', '\'', '\\']) || remark.contains("*/"));
            match parsed {
                Some((marker, false)) => markers.push(marker),
                Some((marker, true)) => alternatives.push(marker),
                // Some editors comment code out with `//~`.
                None => {}
            }
        }
        bare.extend(line[..start].iter().chain(b"\n"));
    }
    for Marker { kind, lines, .. } in alternatives {
        let same_kind = markers.iter_mut().filter(|marker| marker.kind == kind);
        let nearest = same_kind.min_by_key(|marker| marker.lines[0].abs_diff(lines[0]));
        let lonely = || {
            format!(
                "line {}: `//~ {1}?` needs a `//~ {1}`",
                lines[0],
                kind.word()
            )
        };
        nearest.ok_or_else(lonely)?.lines.push(lines[0]);
    }
    Ok((markers, is_intrusive.then_some(bare)))
}

/// The text without markers, in which `//~ corrected CODE` has replaced its line. `None` if no line
/// has that.
pub(crate) fn corrected(text: &[u8]) -> Option<Vec<u8>> {
    const CORRECTED: &str = "//~ corrected";
    let text = String::from_utf8_lossy(text);
    let lines = text.lines().map(|line| match line.split_once(CORRECTED) {
        Some((_, code)) => code,
        None => line.split("//~").next().unwrap_or_default(),
    });
    text.contains(CORRECTED)
        .then(|| (Vec::from_iter(lines).join("\n") + "\n").into_bytes())
}

/// The marker, and whether it only allows another line.
fn parse(remark: &str, line: u32) -> Option<(Marker, bool)> {
    let (head, word) = remark
        .trim()
        .split_once([' ', '\t'])
        .unwrap_or((remark.trim(), ""));
    let kinds = [Kind::Error, Kind::Warning, Kind::Fault];
    let marker = Marker {
        kind: kinds
            .into_iter()
            .find(|kind| kind.word() == head.trim_end_matches('?'))?,
        lines: vec![line],
        word: word.trim().to_owned(),
    };
    Some((marker, head.ends_with('?')))
}

/// A diagnostic, as `--error-format=json` gives it.
#[derive(Deserialize)]
pub(crate) struct Reported {
    severity: String,
    code: String,
    message: String,
    file: Option<String>,
    line: Option<u32>,
    labels: Vec<Remark>,
    notes: Vec<String>,
    fixes: Vec<Remark>,
}

#[derive(Deserialize)]
struct Remark {
    message: String,
}

impl Reported {
    /// `None` if anything else was written, as in a crash.
    pub fn read_all(json: &[u8]) -> Option<Vec<Reported>> {
        let stream = serde_json::Deserializer::from_slice(json).into_iter();
        stream.collect::<Result<_, _>>().ok()
    }

    fn mentions(&self, word: &str) -> bool {
        let remarks = self.labels.iter().chain(&self.fixes).map(|it| &it.message);
        let mut texts = [&self.message, &self.code]
            .into_iter()
            .chain(&self.notes)
            .chain(remarks);
        texts.any(|text| mentions(text, word))
    }
}

/// A name counts only as a whole word.
fn mentions(text: &str, word: &str) -> bool {
    let is_letter = |it: char| it.is_alphanumeric() || it == '_';
    let is_whole = |(at, _): (usize, &str)| {
        let runs_on_left = word.starts_with(is_letter) && text[..at].ends_with(is_letter);
        let runs_on_right =
            word.ends_with(is_letter) && text[at + word.len()..].starts_with(is_letter);
        !runs_on_left && !runs_on_right
    };
    word.is_empty() || text.match_indices(word).any(is_whole)
}

/// How the diagnostics of one kind differ from the markers of `file`: there must be one for each.
pub(crate) fn mismatches(
    markers: &[Marker],
    kind: Kind,
    reported: &[Reported],
    file: &str,
) -> Vec<String> {
    let mut left: Vec<_> = reported
        .iter()
        .filter(|it| it.severity == kind.word())
        .collect();
    let mut mismatches = Vec::new();
    for marker in markers.iter().filter(|marker| marker.kind == kind) {
        let is_here = |it: &Reported| match (&it.file, it.line) {
            (Some(name), Some(line)) => {
                name.trim_start_matches("./") == file && marker.lines.contains(&line)
            }
            _ => true,
        };
        let fits = |it: &&Reported| is_here(it) && it.mentions(&marker.word);
        match left.iter().position(fits) {
            Some(found) => _ = left.remove(found),
            None => mismatches.push(marker.unmet()),
        }
    }
    mismatches.extend(left.iter().map(|it| {
        format!(
            "line {}: unexpected {}: {}",
            it.line.unwrap_or(0),
            it.severity,
            it.message
        )
    }));
    mismatches
}

impl Marker {
    /// Whether a run-time report names one of the marker's lines in `file`, and has its word.
    pub fn is_met_by(&self, report: &str, file: &str) -> bool {
        let own_words = report.lines().filter(|line| !line.contains("//~"));
        let own_words = own_words.collect::<Vec<_>>().join("\n").replace(file, "");
        let is_named = |line| mentions(report, &format!("{file}:{line}"));
        self.lines.iter().any(is_named) && mentions(&own_words, &self.word)
    }

    pub fn unmet(&self) -> String {
        let (line, kind) = (self.lines[0], self.kind.word());
        match self.word.as_str() {
            "" => format!("line {line}: the expected {kind} is missing"),
            word => format!("line {line}: no {kind} here mentions `{word}`"),
        }
    }
}
