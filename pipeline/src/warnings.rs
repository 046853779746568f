//! Which warnings are shown, and which of them stop the build.

use atomc_diagnostics::{Diagnostic, Severity};

/// In place of a warning's name, this stands for all that are [`Diagnostic::is_advice`].
const ADVICE: &str = "advice";

/// The `-w` and `-W` settings. Of two that disagree the later wins, as in gcc.
#[derive(Clone, Debug, Default)]
pub struct Warnings {
    pub silent: bool,
    /// What followed each `-W`. Names of other compilers' warnings match nothing.
    pub settings: Vec<String>,
}

impl Warnings {
    /// Drops the hidden warnings, and turns the denied ones into errors.
    pub fn apply(&self, mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        diagnostics.retain_mut(|diagnostic| {
            if diagnostic.severity == Severity::Error {
                return true;
            }
            let severity = self.severity_of(diagnostic);
            diagnostic.severity = severity.unwrap_or(Severity::Warning);
            severity.is_some()
        });
        diagnostics
    }

    fn severity_of(&self, warning: &Diagnostic) -> Option<Severity> {
        let code = warning.code;
        let is_named = |name| name == code.name || name == ADVICE && warning.is_advice;
        let mut denied = atomc_sema::DENIED_BY_DEFAULT
            .contains(&code)
            .then_some(true);
        let (mut shown, mut all_denied) = (true, false);
        for setting in &self.settings {
            match split(setting) {
                (on, true, None) => all_denied = on && !warning.is_advice,
                (on, true, Some(name)) if is_named(name) => {
                    denied = Some(on);
                    shown |= on;
                }
                (on, false, Some(name)) if is_named(name) => shown = on,
                _ => {}
            }
        }
        let severity = match denied.unwrap_or(all_denied) {
            true => Severity::Error,
            false => Severity::Warning,
        };
        (shown && !self.silent).then_some(severity)
    }
}

/// The warning that a setting is about, unless it is about many.
pub(crate) fn name_in(setting: &str) -> Option<&str> {
    split(setting).2.filter(|&name| name != ADVICE)
}

/// Reads `[no-][error[=]][NAME]` as: switched on, about being an error, and the name.
fn split(setting: &str) -> (bool, bool, Option<&str>) {
    let rest = setting.strip_prefix("no-").unwrap_or(setting);
    let on = rest.len() == setting.len();
    match rest.strip_prefix("error=") {
        Some(name) => (on, true, Some(name)),
        None if rest == "error" => (on, true, None),
        None => (on, false, Some(rest)),
    }
}
