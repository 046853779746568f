//! Runs a program in the engine, so that from outside it looks like a native one.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;
use std::{fs, thread};

use atomc_contract::report::STOP_FILE;
use atomc_engine::{Ending, Interruption, Machine, Pause};
use signal_hook::{consts, flag};

use crate::host::SystemHost;
use crate::report;
use crate::status::Status;

/// About a hundredth of a second.
const STEPS_BETWEEN_SIGNALS: u64 = 1 << 19;

/// If a signal ends the program, it ends this process too.
pub(crate) fn run(mut machine: Machine) -> Status {
    let ending = until_end(&mut machine);
    report::remark(&ending.report.unwrap_or_default());
    if let Some(signal) = ending.signal.filter(|_| cfg!(unix)) {
        _ = signal_hook::low_level::emulate_default_handler(signal);
    }
    Status::Program(ending.status)
}

fn until_end(machine: &mut Machine) -> Ending {
    let (mut host, is_late) = (SystemHost::new(), Arc::<AtomicBool>::default());
    host.alarm = machine.alarm();
    _ = flag::register(consts::SIGINT, machine.alarm());
    // The test runner sends this one at its time limit. On other systems it writes to a file.
    #[cfg(target_os = "linux")]
    for flag in [Arc::clone(&is_late), machine.alarm()] {
        _ = flag::register(consts::SIGXCPU, flag);
    }
    let stop_file = std::env::var_os(STOP_FILE).filter(|_| !cfg!(target_os = "linux"));
    if let Some(path) = stop_file {
        let flags = [Arc::clone(&is_late), machine.alarm()];
        thread::spawn(move || {
            while fs::metadata(&path).is_ok_and(|file| file.len() == 0) {
                thread::sleep(Duration::from_millis(20));
            }
            flags.iter().for_each(|flag| flag.store(true, Relaxed));
        });
    }
    loop {
        match machine.run(&mut host, STEPS_BETWEEN_SIGNALS) {
            Pause::Ended(ending) => return ending,
            _ if !host.alarm.swap(false, Relaxed) => {}
            _ if is_late.load(Relaxed) => {
                return machine.interrupt(&mut host, Interruption::TimeLimit);
            }
            _ if machine.offer_ctrl_c(&mut host) => {}
            _ => return machine.interrupt(&mut host, Interruption::CtrlC),
        }
    }
}
