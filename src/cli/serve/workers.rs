//! Each request is answered by a process of its own, which the same page's next request ends.
//!
//! So an endless program holds nothing up, and what a rule file leaks or a defect breaks goes with the process.

use std::collections::HashMap;
use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::once::Job;

struct Worker {
    turn: u64,
    process: Mutex<Child>,
}

/// By page, and by whether it makes a download.
#[derive(Default)]
pub struct Workers(Mutex<HashMap<(String, bool), Arc<Worker>>>);

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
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
        let mut workers = locked(&self.0);
        let is_outdated = workers.get(&key).is_some_and(|known| known.turn > worker.turn);
        let earlier = if is_outdated { Some(worker) } else { workers.insert(key, worker) };
        earlier.into_iter().for_each(|own| _ = locked(&own.process).kill());
    }

    fn ask(&self, job: &Job) -> io::Result<(Vec<u8>, Vec<u8>, bool)> {
        let mut command = Command::new(std::env::current_exe()?);
        let mut child = command
            .arg("serve-once")
            .env_remove("COLUMNS")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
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
        locked(&self.0).retain(|own, known| *own != key || !Arc::ptr_eq(known, &worker));
        let status = locked(&worker.process).wait()?;
        Ok((printed, complaint, status.code().is_some_and(|own| own <= 2)))
    }
}
