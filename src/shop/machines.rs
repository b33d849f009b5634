//! The forms of one machine at a time: its name, group, shifts, downtime and overtime.

use leptos::prelude::*;
use model::{Machine, MachineId, Shop, Span, Ticks};

use super::{
    changeovers,
    changes::{add_twin, remove_machine, set_group, unused},
    form::{Form, group, row, suggestions, unless_empty},
    shifts,
};
use crate::ui::{Select, checked_input, moment_input};

/// A longer menu would take seconds to draw.
const MACHINES_LISTED: usize = 2000;

pub(super) fn section(form: &Form, chosen: RwSignal<usize>) -> AnyView {
    let machines = &form.shop().machines;
    let index = chosen.get().min(machines.len() - 1);
    let option = |(index, machine): (usize, &Machine)| (index.to_string(), machine.name.clone());
    let options: Vec<_> = machines
        .iter()
        .enumerate()
        .take(MACHINES_LISTED)
        .map(option)
        .collect();
    let choose = move |index: String| chosen.set(index.parse().unwrap_or(0));
    let add = Box::new(move |shop: &mut Shop| {
        chosen.set(shop.machines.len());
        shop.machines
            .push(Machine::named(unused(shop, "New machine", 1)));
    });
    let mut parts = vec![
        row(vec![
            view! { <Select label="Machine" options value=index.to_string() on_change=choose /> }
                .into_any(),
            form.add_button("Add a machine", add),
        ]),
        identity(form, index),
        spans(form, index, &DOWNTIME),
    ];
    if form.shop().unit.is_some() {
        parts.extend([
            shifts::of_machine(form, index),
            spans(form, index, &OVERTIME),
        ]);
    }
    parts.push(changeovers::of_machine(form, index));
    view! { <section class="shop-section"><h3>"Machines"</h3>{parts}</section> }.into_any()
}

fn identity(form: &Form, index: usize) -> AnyView {
    let (machines, id) = (&form.shop().machines, MachineId::new(index));
    let Machine {
        name,
        group: own_group,
        ..
    } = machines[index].clone();
    let mut groups: Vec<_> = machines
        .iter()
        .filter_map(|machine| machine.group.clone())
        .collect();
    groups.sort_unstable();
    groups.dedup();
    let rename = form.on(move |shop, name| shop.machines[index].name = name);
    let regroup = form.on(move |shop, name| set_group(shop, id, unless_empty(name)));
    let fields = row(vec![
        checked_input("Machine name", "text", None, name.clone(), rename),
        checked_input(
            "Group",
            "text",
            Some("groups"),
            own_group.unwrap_or_default(),
            regroup,
        ),
        suggestions("groups", groups),
        form.remove_button(
            &format!("Remove {name}"),
            Box::new(move |shop| remove_machine(shop, id)),
        ),
    ]);
    let twin = form.add_button(
        "Add an identical machine",
        Box::new(move |shop| add_twin(shop, id)),
    );
    let hint = "Machines in one group are identical: each can do the work of any other.";
    group("Name and group", hint, vec![fields, row(vec![twin])])
}

/// Downtime and overtime are both lists of spans.
struct Kind {
    title: &'static str,
    hint: &'static str,
    of: fn(&Machine) -> &Vec<Span>,
    of_mut: fn(&mut Machine) -> &mut Vec<Span>,
}

const DOWNTIME: Kind = Kind {
    title: "Downtime",
    hint: "Planned stops, such as a service. Work pauses through them.",
    of: |machine| &machine.downtime,
    of_mut: |machine| &mut machine.downtime,
};

const OVERTIME: Kind = Kind {
    title: "Overtime",
    hint: "One-off working time outside its shifts.",
    of: |machine| &machine.overtime,
    of_mut: |machine| &mut machine.overtime,
};

fn spans(form: &Form, machine: usize, kind: &'static Kind) -> AnyView {
    let noun = kind.title.to_ascii_lowercase();
    let span_row = |(index, span): (usize, &Span)| {
        // The end follows the start, which could otherwise never be moved past it.
        let move_to = form.on(move |shop, from: Ticks| {
            let span = &mut (kind.of_mut)(&mut shop.machines[machine])[index];
            *span = Span {
                from,
                to: from + span.to - span.from,
            };
        });
        let end_at =
            form.on(move |shop, to| (kind.of_mut)(&mut shop.machines[machine])[index].to = to);
        let remove = Box::new(move |shop: &mut Shop| {
            (kind.of_mut)(&mut shop.machines[machine]).remove(index);
        });
        row(vec![
            moment_input("From", &form.instance, span.from, move_to),
            moment_input("To", &form.instance, span.to, end_at),
            form.remove_button(&format!("Remove {noun} {}", index + 1), remove),
        ])
    };
    let add = Box::new(move |shop: &mut Shop| {
        let length = if shop.unit.is_some() {
            7200
        } else {
            shop.scale().ticks_per_unit()
        };
        let spans = (kind.of_mut)(&mut shop.machines[machine]);
        let from = spans.last().map_or(0, |last| last.to);
        spans.push(Span {
            from,
            to: from + length,
        });
    });
    let mut rows: Vec<_> = (kind.of)(&form.shop().machines[machine])
        .iter()
        .enumerate()
        .map(span_row)
        .collect();
    rows.push(row(vec![form.add_button(&format!("Add {noun}"), add)]));
    group(kind.title, kind.hint, rows)
}
