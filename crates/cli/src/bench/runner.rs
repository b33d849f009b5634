//! Spreads a study's runs over threads.

use std::{
    sync::{Mutex, mpsc},
    thread,
    time::{Duration, Instant},
};

use indicatif::{ProgressBar, ProgressStyle};
use search::Coordinator;
use study::{Journal, Record, Study, Task};

use crate::{
    console::{self, Outcome},
    interrupt, threads,
};

/// Runs those `tasks` that `journal` lacks, until Ctrl-C, and gives each record to `keep` at once.
/// A run that fails does not hold up the others; a record that cannot be kept does.
pub(super) fn run(
    study: &Study,
    tasks: &[Task],
    threads: u32,
    journal: &mut Journal,
    mut keep: impl FnMut(&Record) -> Outcome<()>,
) -> Outcome<()> {
    let waiting = study.unfinished(tasks, journal);
    let threads = waiting.len().min(threads as usize);
    let mut progress = Progress::new(tasks.len(), tasks.len() - waiting.len());
    let queue = &Mutex::new(waiting.into_iter());
    let mut failures = Vec::new();
    let kept: Outcome<()> = thread::scope(|scope| {
        let (sender, outcomes) = mpsc::channel();
        for _ in 0..threads {
            let sender = sender.clone();
            let next = move || queue.lock().ok()?.next().filter(|_| !interrupt::pressed());
            let work = move || {
                let mut outcomes =
                    std::iter::from_fn(next).filter_map(|task| run_one(study, task).transpose());
                outcomes.try_for_each(|outcome| sender.send(outcome).ok())
            };
            thread::Builder::new()
                .spawn_scoped(scope, work)
                .map_err(|cause| format!("Cannot start a thread: {cause}. Lower --threads."))?;
        }
        drop(sender);
        for outcome in outcomes {
            match outcome {
                Ok(record) => {
                    let kept = progress.bar.suspend(|| keep(&record));
                    journal.add(record);
                    kept?;
                }
                Err(failure) => failures.push(failure),
            }
            progress.count(|| Some(study.seconds_left(tasks, journal)? / threads as f64));
        }
        Ok(())
    });
    progress.bar.finish_and_clear();
    kept?;
    if failures.is_empty() {
        Ok(())
    } else {
        Err(format!("Some runs failed.\n{}", failures.join("\n")))
    }
}

/// `None` if Ctrl-C cut it short, since half a run is not a result.
fn run_one(study: &Study, task: Task) -> Outcome<Option<Record>> {
    let started = Instant::now();
    let mut coordinator = Coordinator::new(study.request(task)).map_err(|refusal| refusal.0)?;
    threads::run(&mut coordinator, 1, started, |_, _| {})?;
    let seconds = started.elapsed().as_secs_f64();
    match coordinator.is_finished(seconds) {
        true => study.record(task, &coordinator, seconds).map(Some),
        false if interrupt::pressed() => Ok(None),
        false => Err(format!(
            "A run on {} ended before its time.",
            study.key(task).instance
        )),
    }
}

/// A bar on a terminal; in a log, a line now and then.
struct Progress {
    bar: ProgressBar,
    total: usize,
    next_estimate: Instant,
}

impl Progress {
    fn new(total: usize, done: usize) -> Self {
        let style = ProgressStyle::with_template("{bar:30} {pos} of {len} runs  {msg}");
        let bar = ProgressBar::new(total as u64)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        bar.set_position(done as u64);
        let next_estimate = Instant::now() + Self::interval(&bar);
        Self {
            bar,
            total,
            next_estimate,
        }
    }

    fn interval(bar: &ProgressBar) -> Duration {
        Duration::from_secs(if bar.is_hidden() { 30 } else { 1 })
    }

    fn count(&mut self, seconds_left: impl FnOnce() -> Option<f64>) {
        self.bar.inc(1);
        if Instant::now() < self.next_estimate {
            return;
        }
        let left = seconds_left().map_or_else(String::new, |seconds| {
            format!("About {} left.", study::duration(seconds))
        });
        if self.bar.is_hidden() {
            console::notice(&format!(
                "{} of {} runs are done. {left}",
                self.bar.position(),
                self.total
            ));
        }
        self.bar.set_message(left);
        self.next_estimate = Instant::now() + Self::interval(&self.bar);
    }
}
