//! Finds out why a value is unset: it was copied from another, or a read failed to set it.

use atomc_contract::report::{FailedRead, Place, Report, Variable};
use atomc_contract::site::{MOST_ELEMENTS, Notation, ROW_SHIFT, SiteKind};
use atomc_ir::site::SiteId;

use super::Facts;
use crate::memory::{Origin, Pointer};
use crate::program::layout;
use crate::runtime::reads::Failure;

impl<'a> Facts<'a> {
    /// The read from which the unset bits of a failed check were copied, if that is still known.
    pub(super) fn copy_behind(self, check: SiteKind, values: [u64; 2]) -> Option<SiteId> {
        match check {
            SiteKind::Unset | SiteKind::UnsetThroughPointer => {
                self.copy_of(values[0].wrapping_add(values[1]) as u32)
            }
            SiteKind::UnsetCopy | SiteKind::NoResult => self.copy_of(values[0] as u32),
            _ => None,
        }
    }

    /// The same for an origin, such as the address of an unset byte.
    pub(super) fn copy_of(self, origin: u32) -> Option<SiteId> {
        let id = layout::site_at(self.0.runtime.unset.first_origin(origin))?;
        let site = self.0.program.declarations().sites.get(id)?;
        (site.kind == SiteKind::Copy).then_some(id)
    }

    /// Comes after the rest of the report of any failed check.
    pub(super) fn explain_unset(
        self,
        report: &mut Report,
        id: SiteId,
        [base, offset]: [u64; 2],
        copy: Option<SiteId>,
    ) {
        let (site, unset) = (self.site(id), Pointer(base.wrapping_add(offset)));
        let failure = match site.kind {
            // An array that the optimiser has put in registers has no address.
            SiteKind::Unset if base == 0 => None,
            SiteKind::Unset => {
                let size = site.number.saturating_mul(site.stride & 0xff);
                self.elements(report, site.stride, base as u32, size);
                self.failure_in(id, Some(unset.address()))
            }
            SiteKind::UnsetThroughPointer => {
                if let Some(record) = self.0.memory.records.of(unset) {
                    self.elements(report, site.stride, record.pointer.address(), record.size);
                }
                self.failure_at(unset)
            }
            _ => None,
        };
        self.explain_failure(report, failure, copy);
    }

    /// Lists the array of `size` bytes at `start`, if it is short and `stride` says what it holds.
    fn elements(self, report: &mut Report, stride: u32, start: u32, size: u32) {
        let ((notation, bytes), memory) = (Notation::and_size(stride), &self.0.memory);
        if let Some(length @ 2..=MOST_ELEMENTS) = size.checked_div(bytes.into()) {
            report.rows(length, stride >> ROW_SHIFT, &|index| {
                let address = start + index * u32::from(bytes);
                memory.is_set(address, bytes.into()).then(|| Variable {
                    name: Place::default(),
                    notation,
                    bytes,
                    bits: memory.read(address, bytes.into()),
                    target: None,
                })
            });
        }
    }

    /// The read that was to set the byte at `pointer`.
    pub(super) fn failure_at(self, pointer: Pointer) -> Option<&'a Failure> {
        let object = self.0.memory.object(pointer)?;
        self.0.runtime.reads.failures().find(|it| {
            (it.object.pointer, it.object.origin) == (object.pointer, object.origin)
                && it.addresses.contains(&pointer.address())
        })
    }

    /// The same for the variable that `read` names. A copy does not know its address.
    fn failure_in(self, read: SiteId, address: Option<u32>) -> Option<&'a Failure> {
        let sites = &self.0.program.declarations().sites;
        let wanted = Some(sites[read].declared).filter(|it| it.start != it.end)?;
        self.0.runtime.reads.failures().find(|it| {
            matches!(it.object.origin, Origin::Declared(site) if sites[site].declared == wanted)
                && address.is_none_or(|address| it.addresses.contains(&address))
        })
    }

    /// Names the read that failed to set the value, or else the one that it was copied from.
    pub(super) fn explain_failure(
        self,
        report: &mut Report,
        failure: Option<&'a Failure>,
        copy: Option<SiteId>,
    ) {
        if let Some(failure) = failure.or_else(|| self.failure_in(copy?, None)) {
            let shortfall = &failure.shortfall;
            report.failed_read(&FailedRead {
                call: self.place_of_call(failure.call),
                read: shortfall.read as u32,
                wanted: shortfall.wanted as u32,
                format: &shortfall.format,
                obstacle: shortfall.sight.obstacle(),
            });
        }
    }
}
