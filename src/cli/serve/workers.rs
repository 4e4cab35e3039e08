//! Each request is answered by a process of its own, which the same page's next request ends.
//!
//! So an endless program holds nothing up, and what a rule file leaks or a defect breaks goes with the process.

use std::collections::HashMap;
use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};

use super::once::Job;
use crate::cli::locked;

struct Worker {
    turn: u64,
    process: Mutex<Child>,
}

#[derive(Default)]
pub struct Workers {
    /// By page, and by whether it makes a download.
    busy: Mutex<HashMap<(String, bool), Arc<Worker>>>,
    /// Waits for the next job, since starting takes as long as most jobs do. It ends when the server's pipe closes.
    spare: Arc<Mutex<Option<Child>>>,
}

fn start() -> io::Result<Child> {
    Command::new(std::env::current_exe()?)
        .arg("serve-once")
        .env_remove("COLUMNS")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
}

impl Workers {
    /// What the process prints, or else what it complains of.
    pub fn run(&self, job: &Job) -> Result<Vec<u8>, String> {
        let (output, complaint, is_whole) =
            self.ask(job).map_err(|error| format!("derive could not be run: {}", error.kind()))?;
        let complaint =
            Some(String::from_utf8_lossy(&complaint).trim().to_owned()).filter(|own| !own.is_empty());
        match is_whole && !output.is_empty() {
            true => Ok(output),
            false => Err(complaint.unwrap_or_else(|| "this was cut short".to_owned())),
        }
    }

    fn keep_latest(&self, key: (String, bool), worker: Arc<Worker>) {
        let mut workers = locked(&self.busy);
        let is_outdated = workers.get(&key).is_some_and(|known| known.turn > worker.turn);
        let earlier = if is_outdated { Some(worker) } else { workers.insert(key, worker) };
        earlier.into_iter().for_each(|own| _ = locked(&own.process).kill());
    }

    fn take_spare(&self) -> Option<Child> {
        let mut spare = locked(&self.spare).take()?;
        matches!(spare.try_wait(), Ok(None)).then_some(spare)
    }

    /// On a thread of its own, so that no answer waits for it.
    fn prepare_spare(&self) {
        let spare = Arc::clone(&self.spare);
        std::thread::spawn(move || {
            let mut spare = locked(&spare);
            *spare = spare.take().or_else(|| start().ok());
        });
    }

    fn ask(&self, job: &Job) -> io::Result<(Vec<u8>, Vec<u8>, bool)> {
        let mut child = self.take_spare().map_or_else(start, Ok)?;
        let pipes = child.stdin.take().zip(child.stdout.take()).zip(child.stderr.take());
        let ((mut input, mut output), mut errors) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;
        let key = (job.order.client.clone(), job.exports);
        let worker = Arc::new(Worker { turn: job.order.turn, process: Mutex::new(child) });
        self.keep_latest(key.clone(), Arc::clone(&worker));
        // It may be ended before it has read all.
        let _ = input.write_all(&serde_json::to_vec(job)?);
        drop(input);
        let (mut printed, mut complaint) = (Vec::new(), Vec::new());
        std::thread::scope(|scope| {
            scope.spawn(|| errors.read_to_end(&mut complaint));
            _ = output.read_to_end(&mut printed);
        });
        locked(&self.busy).retain(|own, known| *own != key || !Arc::ptr_eq(known, &worker));
        let status = locked(&worker.process).wait()?;
        self.prepare_spare();
        Ok((printed, complaint, status.code().is_some_and(|own| own <= 2)))
    }
}
