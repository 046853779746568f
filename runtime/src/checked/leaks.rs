//! `--check=leaks`: reports the blocks that are still allocated when the program ends.
//!
//! With this check every block has a record from the pool, so one pass over the pool finds all.

use atomc_contract::report::Leak;

use super::memory::State;
use super::record::{self, Origin, POOL_END, POOLED_SIZE, Record};
use super::report::{self, Trace};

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
    let (mut calls, mut leaks) = ([0; MOST_CALLS], [Leak::default(); MOST_CALLS]);
    let mut total = Leak::default();
    let records = (record::pool_start()..POOL_END).step_by(POOLED_SIZE as usize);
    for record in records.rev().map(Record).filter(|record| !record.is_dead()) {
        let Origin::Block(call) = record.origin() else {
            continue;
        };
        let index = calls.iter().position(|&known| known == call || known == 0);
        if let Some(index) = index.filter(|&index| calls[index] == 0) {
            (calls[index], leaks[index].call) = (call, report::place_of_call(call));
        }
        for leak in index
            .map(|index| &mut leaks[index])
            .into_iter()
            .chain([&mut total])
        {
            leak.blocks += 1;
            leak.bytes += u64::from(record.size());
        }
    }
    if total.blocks > 0 {
        total.call = leaks[0].call;
        report::stop(Trace::EMPTY, |report, _| report.leaks(&total, &leaks));
    }
}
