//! `--watch`: runs a command again whenever a file that it has read changes.

use std::path::Path;
use std::thread::sleep;
use std::time::Duration;

use super::Status;
use super::output::{complain, remark};
use super::reading::Seen;
use super::systems::forget_rule_files;

/// Between two looks. It is also the time that an editor gets to finish a save.
const PAUSE: Duration = Duration::from_millis(100);

/// Unless it `watches`, it runs once.
pub fn run(watches: bool, command: impl Fn() -> Status) -> Status {
    if !watches {
        return command();
    }
    loop {
        let (status, seen) = Seen::during(&command);
        if seen.paths().any(|path| path == Path::new("-")) || seen.paths().next().is_none() {
            return Err(status.err().unwrap_or_else(|| {
                "`--watch` needs a file to watch, and standard input is none".to_owned()
            }));
        }
        status.err().into_iter().for_each(|message| complain(&message));
        remark("watching for changes; Ctrl-C ends that");
        let changed = loop {
            sleep(PAUSE);
            if let Some(path) = seen.changed() {
                break path;
            }
        };
        sleep(PAUSE);
        remark(&format!("{} has changed", changed.display()));
        forget_rule_files();
    }
}
