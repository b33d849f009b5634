mod journal;
mod planning;
mod tables;

use formats::library;
use search::solve_in_turn;
use zeroslack_study::{Journal, Outline, Study, Subject};

fn outline(algorithms: &str, seeds: &str) -> Outline {
    Outline {
        sets: Vec::new(),
        algorithms: algorithms.split(' ').map(String::from).collect(),
        seeds: seeds.into(),
        settings: vec!["generations=2".into(), "population=10".into()],
        stop_at_best_known: false,
    }
}

fn classics(set: &str) -> Vec<Subject> {
    let entries = library::set(set).unwrap().into_iter();
    entries
        .map(|entry| Subject::new(entry.name, entry.instance()))
        .collect()
}

/// Every run is said to take two seconds, and to find its best after one.
fn run(study: &Study) -> Journal {
    let mut journal = Journal::default();
    for task in study.tasks() {
        let run = solve_in_turn(study.request(task), || 1.0).unwrap();
        journal.add(study.record(task, &run, 2.0).unwrap());
    }
    journal
}
