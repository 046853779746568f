//! Takes several files through the front end, on all cores.

use std::path::PathBuf;

use atomc_ir::parallel;
use atomc_pipeline::{Compilation, Unit};

use super::{Machine, Session, backend};
use crate::input;
use crate::status::{Failure, Outcome};

/// Below this many bytes of source, even counting the cores takes longer than a thread saves.
const SMALL_PROGRAM: usize = 4000;

impl Session<'_> {
    /// The diagnostics are those of reading one file after the other, up to the first that fails.
    pub(crate) fn front_ends(&mut self, paths: &[PathBuf]) -> Outcome<Vec<Unit>> {
        let (mut files, mut outcome) = (Vec::new(), Ok(()));
        for path in paths {
            match self.read_text(path) {
                Ok(text) => files.push((input::name(path), text)),
                Err(failure) => {
                    outcome = Err(failure);
                    break;
                }
            }
        }
        let units: Option<Vec<Unit>> = match self.side_by_side(&files) {
            Some(parts) => {
                let laps = parts.iter().map(|(part, _)| &part.host.timings);
                self.compilation.host.timings.share_lap(laps);
                (parts.into_iter().map(|(part, unit)| self.join(part, unit))).collect()
            }
            None => (files.into_iter())
                .map(|(name, text)| {
                    let file = self.compilation.sources.add_file(name, text);
                    self.compilation.front_end(file)
                })
                .collect(),
        };
        let units = units.ok_or(Failure::Reported)?;
        outcome.map(|()| units)
    }

    /// Gives each file a compilation of its own. `None` if there is only one, or if one is so
    /// large that its spans would be taken for another's.
    fn side_by_side(&self, files: &[(String, Text)]) -> Option<Vec<Part>> {
        let is_first_job = self.compilation.sources.files().next().is_none();
        let count = Some(files.len()).filter(|&count| count > 1 && is_first_job)?;
        let size: usize = files.iter().map(|(_, text)| text.len()).sum();
        let threads = if size < SMALL_PROGRAM {
            1
        } else {
            backend::cores()
        };
        let (settings, sources) = (&self.compilation.settings, &self.compilation.sources);
        let headers = &self.compilation.host.headers;
        let read = |&mut (index, (name, text)): &mut (usize, &(String, Text))| {
            let mut part = Compilation::new(settings.clone(), Machine::new(headers.clone()));
            part.sources = sources.share(index, count);
            let file = part.sources.add_file(name, text.clone());
            let unit = part.front_end(file);
            (part, unit)
        };
        let parts = parallel::map(
            &mut Vec::from_iter(files.iter().enumerate()),
            threads,
            || read,
        );
        (parts.iter().all(|(part, _)| part.sources.fits_share(count))).then_some(parts)
    }

    fn join(&mut self, part: Compilation<Machine>, mut unit: Option<Unit>) -> Option<Unit> {
        let whole = &mut self.compilation;
        whole.host.files_read.extend(part.host.files_read);
        (whole.sources).append(part.sources, unit.as_mut().map(|it| &mut it.file));
        let diagnostics = part.diagnostics.into_vec().into_iter();
        diagnostics.for_each(|it| whole.diagnostics.push(it));
        unit.as_mut()?.own_interner = Some(part.interner);
        unit
    }
}

type Text = std::sync::Arc<[u8]>;
type Part = (Compilation<Machine>, Option<Unit>);
