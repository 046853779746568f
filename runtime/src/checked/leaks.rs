//! `--check=leaks`: reports the blocks that are still allocated when the program ends.
//!
//! With this check every block has a record from the pool, so one pass over the pool finds all.

use super::list::List;
use super::memory::State;
use super::record::{self, Origin, POOL_END, POOLED_SIZE, Record};
use super::report::{self, Leak};

/// Leaks from further calls count only in the total.
const MOST_CALLS: usize = 10;

static ARE_WATCHED: State<bool> = State::new(false);

pub fn are_watched() -> bool {
    ARE_WATCHED.get()
}

/// `main` calls this first, so the search comes after all the program's own exit handlers.
#[unsafe(export_name = "__atomc_watch_leaks")]
extern "C" fn watch() {
    if !ARE_WATCHED.replace(true) {
        crate::exit::atexit(search);
    }
}

extern "C" fn search() {
    let mut leaks = List::<Leak>::with_capacity(MOST_CALLS);
    let mut total = Leak::default();
    let records = (record::pool_start()..POOL_END).step_by(POOLED_SIZE as usize);
    for record in records.rev().map(Record).filter(|record| !record.is_dead()) {
        let Origin::Block(call) = record.origin() else {
            continue;
        };
        if leaks.len() < MOST_CALLS && leaks.iter().all(|leak| leak.call != call) {
            leaks.push(Leak {
                call,
                ..Leak::default()
            });
        }
        for leak in leaks
            .iter_mut()
            .filter(|leak| leak.call == call)
            .chain([&mut total])
        {
            leak.blocks += 1;
            leak.bytes += record.size();
        }
    }
    if total.blocks > 0 {
        report::leaks(total, &leaks);
    }
}
