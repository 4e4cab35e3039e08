//! Puts Ctrl-C and SIGTERM off while a temporary file exists, so that none is left behind.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, LazyLock, Mutex};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;
use signal_hook::low_level::emulate_default_handler;

use super::locked;

/// What the signal handlers share with the rest of the process.
struct Gate {
    /// Whether a signal ends the process at once.
    is_open: Arc<AtomicBool>,
    /// The signal that has come, or 0.
    waiting: Arc<AtomicUsize>,
}

/// One thread at a time closes it, so that a signal waits for one file at most.
static GATE: LazyLock<Mutex<Gate>> = LazyLock::new(|| Mutex::new(Gate::new()));

/// Does the work to its end. A signal that comes meanwhile ends the process afterwards, as it would have.
pub fn put_off_during<T>(work: impl FnOnce() -> T) -> T {
    let gate = locked(&GATE);
    gate.is_open.store(false, SeqCst);
    // Another thread may have found the gate open a moment ago, and be about to end the process.
    gate.obey_waiting_signal();

    let result = work();

    gate.is_open.store(true, SeqCst);
    gate.obey_waiting_signal();
    result
}

impl Gate {
    fn new() -> Self {
        let gate = Self { is_open: Arc::new(AtomicBool::new(true)), waiting: Arc::default() };
        for signal in [SIGINT, SIGTERM] {
            // Where no handler can be set, the signal keeps its usual effect, and files are still written.
            let _ = flag::register_usize(signal, Arc::clone(&gate.waiting), signal as usize)
                .and_then(|_| flag::register_conditional_default(signal, Arc::clone(&gate.is_open)));
        }
        gate
    }

    fn obey_waiting_signal(&self) {
        if let signal @ 1.. = self.waiting.load(SeqCst) {
            // This fails only for a signal that does not exist.
            let _ = emulate_default_handler(signal as i32);
        }
    }
}
