// With the unwinder built in, there is one library less to load at each start.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code, reason = "the block declares nothing")]
#[link(name = "gcc_eh", kind = "static", modifiers = "-bundle")]
unsafe extern "C" {}

fn main() {
    let run = || std::process::exit(atomc::main().code());
    if cfg!(windows) {
        anstyle_query::windows::enable_ansi_colors();
        // There the first thread has only 1 MiB of stack, and the front end is recursive.
        let thread = std::thread::Builder::new().stack_size(8 << 20).spawn(run);
        _ = thread.expect("a thread can be started").join();
        // It has panicked.
        std::process::exit(101);
    }
    run()
}
