//! Does the same job on many items, on several threads, with the result of doing it on one.

use std::sync::Mutex;

/// As much as the main thread usually has, since the front end is recursive.
const STACK: usize = 8 << 20;

/// The results are in the order of the items. Each thread makes its own `worker`, which can keep
/// memory from one item to the next.
pub fn map<T: Send, R: Send, W: FnMut(&mut T) -> R>(
    items: &mut [T],
    threads: usize,
    worker: impl Fn() -> W + Sync,
) -> Vec<R> {
    let threads = threads.min(items.len());
    if threads < 2 {
        return items.iter_mut().map(worker()).collect();
    }
    let mut results: Vec<Option<R>> = items.iter().map(|_| None).collect();
    let queue = Mutex::new(items.iter_mut().zip(&mut results));
    let next = || queue.lock().ok()?.next();
    let work = || {
        let mut job = worker();
        std::iter::from_fn(next).for_each(|(item, result)| *result = Some(job(item)));
    };
    std::thread::scope(|scope| {
        for _ in 1..threads {
            // If the system has no thread to give, the others do its share.
            drop(
                std::thread::Builder::new()
                    .stack_size(STACK)
                    .spawn_scoped(scope, work),
            );
        }
        work();
    });
    results.into_iter().flatten().collect()
}
