//! Reads what the records say about a pointer and its object.

use atomc_contract::memory_map::STACK_BOTTOM;
use atomc_contract::report::{self, Name, Object, Place};

use super::place_of_call;
use crate::checked::record::{Origin, Pointer, Record};
use crate::checked::table::Site;
use crate::checked::{heap_log, narrow};

pub fn describe(pointer: Pointer, name: Name<'static>) -> report::Pointer<'static> {
    // A pointer that has strayed by gigabytes has carried into its tag.
    let tag = pointer.tag().wrapping_add(8) & !15;
    let record = Some(Pointer(u64::from(tag) << 32).record()).filter(|it| it.is_sound());
    let record = record.unwrap_or(Record::NONE);
    let whole = Some(narrow::whole_of(record)).filter(|&whole| whole != record);
    report::Pointer {
        name,
        object: object(pointer, record),
        whole: whole.map(|whole| object(pointer, whole)),
    }
}

fn object(pointer: Pointer, record: Record) -> Object<'static> {
    let end = || match record.is_dead() {
        true => place_of_call(record.ended_by().get()),
        false => Place::default(),
    };
    let origin = match record.origin() {
        _ if pointer.0 < STACK_BOTTOM.into() => report::Origin::Number(pointer.0),
        Origin::Declared(site) => Site::of_object(site).map_or(report::Origin::Unknown, |site| {
            report::Origin::Declared(site.describe())
        }),
        Origin::Block(call) => {
            let end = record
                .is_dead()
                .then(|| heap_log::chain(record, record.ended_by().get()));
            report::Origin::Block(heap_log::chain(record, call), end.unwrap_or_default())
        }
        Origin::Stream(call) => report::Origin::Stream(place_of_call(call), end()),
        Origin::Lent => report::Origin::Lent,
        Origin::Integer | Origin::Wildcard => report::Origin::Integer,
    };
    Object {
        origin,
        size: record.size().into(),
        position: pointer.0.wrapping_sub(record.pointer().0) as i64,
        is_dead: record.is_dead(),
    }
}
