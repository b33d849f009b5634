//! The Zeroslack page: a folder per feature around one [`workspace::Workspace`].
#![allow(dead_code, unused_imports)] // until every feature has landed

mod app;
mod instance;
mod solve;
mod ui;
mod workspace;

mod floor;
mod gantt;
mod print;
mod schedule_table;

mod orders;
mod replan;

mod editor;
mod export;
mod import;

mod shop;

mod lab;

mod saved;
mod share;

fn main() {
    console_error_panic_hook::set_once();
    leptos::mount::mount_to_body(app::App);
}
