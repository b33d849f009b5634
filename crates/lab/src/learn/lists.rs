//! A grid with a row per machine: preference lists, or the inheritance matrix.

use leptos::prelude::*;
use model::Instance;

use super::parts;

#[derive(Clone, Default)]
pub(super) struct Cell {
    pub(super) text: String,
    /// Coloured as the first or the second parent.
    pub(super) parent: Option<usize>,
    pub(super) critical: bool,
    /// Part of what the current step is about.
    pub(super) ringed: bool,
}

pub(super) const PARENT_NAMES: [&str; 2] = ["A", "B"];
/// Blue and orange of Okabe and Ito's palette, lightened for dark text. style/learn.css has them too.
pub(super) const PARENT_COLOURS: [&str; 2] = ["#9ccbf0", "#f5c26b"];

pub(super) fn grid(title: &str, rows: impl Iterator<Item = (String, Vec<Cell>)>) -> AnyView {
    let cell = |Cell {
                    text,
                    parent,
                    critical,
                    ringed,
                }: Cell| {
        view! {
            <td data-parent=parent.map(|parent| PARENT_NAMES[parent]) class:critical=critical class:ringed=ringed>
                {text}
                {critical.then_some(view! { <span class="visually-hidden">" critical"</span> })}
            </td>
        }
    };
    let row = |(name, cells): (String, Vec<Cell>)| {
        view! { <tr><th scope="row">{name}</th>{cells.into_iter().map(cell).collect_view()}</tr> }
    };
    let table = view! {
        <table class="learn-grid" aria-label=title.to_string()>
            <tbody>{rows.map(row).collect_view()}</tbody>
        </table>
    };
    parts::scrolling(title, table.into_any())
}

/// `cell` gets a machine, a position in its list, and what is there.
pub(super) fn by_machine<T: Copy>(
    instance: &Instance,
    title: &str,
    lists: &[Vec<T>],
    cell: impl Fn(usize, usize, T) -> Cell,
) -> AnyView {
    let rows = instance.machine_ids().zip(lists).map(|(machine, list)| {
        let cells = list
            .iter()
            .enumerate()
            .map(|(position, &item)| cell(machine.index(), position, item));
        (instance.machine(machine).name.clone(), cells.collect())
    });
    grid(title, rows)
}
