//! What a spreadsheet leaves open, and the means to overrule how it was read.

mod cell;
mod columns;
mod memory;

use std::rc::Rc;

use formats::{
    Format,
    table::{DateOrder, DecimalMark, Options, Question},
};
use leptos::prelude::*;
use model::{Shop, Unit};

pub(crate) use self::{
    cell::fault_in_cell,
    columns::{card, columns_card, provide},
    memory::remembered_columns,
};
use crate::{
    ui::{Button, local_time_input},
    workspace::Workspace,
};

/// A label, and what choosing it does.
type Answer = (&'static str, fn(&mut Options));

const UNITS: [Answer; 3] = [
    ("Seconds", |options| options.unit = Some(Unit::Seconds)),
    ("Minutes", |options| options.unit = Some(Unit::Minutes)),
    ("Hours", |options| options.unit = Some(Unit::Hours)),
];
const MARKS: [Answer; 2] = [
    ("Decimal point: 1,000.5", |options| {
        options.decimal = Some(DecimalMark::Point)
    }),
    ("Decimal comma: 1.000,5", |options| {
        options.decimal = Some(DecimalMark::Comma)
    }),
];
const ORDERS: [Answer; 2] = [
    ("Day first: 31/12", |options| {
        options.dates = Some(DateOrder::DayFirst)
    }),
    ("Month first: 12/31", |options| {
        options.dates = Some(DateOrder::MonthFirst)
    }),
];

fn answer(workspace: Workspace, change: impl FnOnce(&mut Options)) {
    workspace
        .options
        .update(|options| change(&mut options.table));
    workspace.reread();
}

/// `faults` are list items: the question in words, and whatever else is wrong.
pub(crate) fn question(workspace: Workspace, question: &Question, faults: Vec<AnyView>) -> AnyView {
    let buttons = |answers: &[Answer]| {
        let button = |&(label, change): &Answer| view! { <Button label on_press=move || answer(workspace, change) /> };
        answers.iter().map(button).collect_view().into_any()
    };
    let (title, answers) = match question {
        Question::Columns(preview) => {
            let (review, preview) = (columns::use_review(), preview.clone());
            let show = move || review.show(Some(preview.clone()));
            (
                "The columns cannot be told.".into(),
                view! { <Button label="Go to the preview" on_press=show /> }.into_any(),
            )
        }
        Question::Decimal { example } => (format!("How is {example} meant?"), buttons(&MARKS)),
        Question::Unit { example } => (
            format!("In which unit are times such as {example}?"),
            buttons(&UNITS),
        ),
        Question::Dates { example } => {
            (format!("Which comes first in {example}?"), buttons(&ORDERS))
        }
        Question::Start => {
            let accept = move |start| {
                answer(workspace, |options| options.start = Some(start));
                Ok(())
            };
            (
                "When does the plan start?".into(),
                local_time_input("Start", None, Rc::new(accept)),
            )
        }
    };
    view! {
        <div class="stack note warning faults" role="group" aria-label=title.clone()>
            <strong>{title.clone()}</strong>
            <div class="answers">{answers}</div>
            <details>
                <summary>{if faults.len() > 1 { format!("{} places need attention", faults.len()) } else { "Why?".into() }}</summary>
                <ul aria-label="Mistakes">{faults}</ul>
            </details>
        </div>
    }
    .into_any()
}

/// Under the summary of a table that was read.
pub(crate) fn review(workspace: Workspace) -> AnyView {
    let format = Memo::new(move |_| workspace.understood.with(|understood| understood.format));
    // Switching the calendar off takes it out of the options, so it waits here for a change of mind.
    let offered = RwSignal::new(None::<Shop>);
    Effect::new(move || {
        workspace.source.track();
        offered.set(
            workspace
                .options
                .with_untracked(|options| options.base.clone()),
        );
    });
    let keep = move |event| {
        let base = offered
            .get_untracked()
            .filter(|_| event_target_checked(&event));
        workspace.options.update(|options| options.base = base);
        workspace.reread();
    };
    let is_kept = move || workspace.options.with(|options| options.base.is_some());
    let has_failed = move || workspace.read_error.with(Option::is_some);
    let review = columns::use_review();
    view! {
        <div class="import-review" hidden=move || !matches!(format.get(), Some(Format::Table | Format::Grids))>
            <label class="switch" hidden=move || offered.with(Option::is_none)>
                <input type="checkbox" role="switch" prop:checked=is_kept on:change=keep />
                "Keep my calendar and machines"
            </label>
            <div hidden=move || format.get() != Some(Format::Table) || has_failed()>
                <Button label="Columns and units" icon="sliders" on_press=move || review.open(workspace) />
            </div>
        </div>
    }
    .into_any()
}
