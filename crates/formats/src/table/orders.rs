//! A sheet with a row per job, beside the operations: due dates, quantities, customers.

use model::MAX_OPERATIONS;

use super::{
    Role,
    draft::{Draft, DraftJob},
    findings::{Findings, quoted},
    heading::Column,
    layout::Layout,
    names::{Name, numbered},
    rows::{is_footer, is_total},
};

pub(super) fn is_order_list(layout: &Layout) -> bool {
    let details = [
        Role::Due,
        Role::Release,
        Role::Weight,
        Role::Family,
        Role::Quantity,
        Role::Customer,
        Role::Part,
    ];
    layout.has(Role::Job)
        && !layout.has(Role::Machine)
        && !layout.has(Role::Step)
        && details.into_iter().any(|role| layout.has(role))
}

/// `routes_of` is the column that names the jobs of `draft`. If those are parts, and the orders
/// name parts, then each order takes its part's route.
pub(super) fn join<'a>(
    mut draft: Draft<'a>,
    routes_of: Option<&Column>,
    orders: &'a Layout<'a>,
    findings: &mut Findings,
) -> Draft<'a> {
    let sheet = quoted(orders.table.name());
    let rows = orders
        .records()
        .filter_map(|record| Some((record.get(Role::Job)?.cell, record)));
    let rows: Vec<_> = rows.filter(|(name, _)| !is_total(name.text)).collect();
    let find = |draft: &Draft, text: &str| {
        // Jobs that no label names are `J1`, `J2` and so on.
        let by_position = || {
            draft
                .names
                .find(&Name::read(&format!("J{}", numbered(text)?.1)))
                .filter(|_| draft.numbers_machines)
        };
        draft.names.find(&Name::read(text)).or_else(by_position)
    };
    let are_parts =
        routes_of.is_some_and(|column| Column::read(0, &column.heading).role == Role::Part);
    if are_parts && orders.has(Role::Part) {
        let mut ordered = Draft::default();
        let mut operations = 0;
        for (name, record) in rows
            .into_iter()
            .filter(|(name, record)| record.get(Role::Part).is_some() || !is_footer(*name))
        {
            let part = record.near(Role::Part);
            let Some(route) = find(&draft, part.text).map(|index| &draft.jobs[index]) else {
                findings.fault(
                    part,
                    format!(
                        "Order {} is for the part {}, which has no route.",
                        quoted(name.text),
                        quoted(part.text)
                    ),
                    "Add the part's steps, or remove the order.",
                );
                continue;
            };
            operations += route.steps.len();
            let mut index = ordered.add(&Name::read(name.text));
            if !ordered.jobs[index].steps.is_empty() {
                index = ordered.add(&Name::read(&format!("{} {}", name.text, part.text)));
            }
            if !ordered.jobs[index].steps.is_empty() {
                findings.fault(
                    name,
                    format!(
                        "Order {} lists the part {} again.",
                        quoted(name.text),
                        quoted(part.text)
                    ),
                    "Give each row its own order number.",
                );
            } else if operations > MAX_OPERATIONS {
                findings.fault(
                    name,
                    format!("With this order there are more than {MAX_OPERATIONS} operations."),
                    "Split the shop.",
                );
                break;
            }
            ordered.jobs[index] = DraftJob {
                details: vec![record],
                steps: route.steps.clone(),
            };
        }
        findings.notice(format!(
            "Each order of sheet {sheet} takes the route of its part."
        ));
        return ordered;
    }
    let mut is_listed = vec![false; draft.jobs.len()];
    let mut unknown = Vec::new();
    for (name, record) in rows {
        match find(&draft, name.text) {
            Some(index) => {
                is_listed[index] = true;
                draft.jobs[index].details.push(record);
            }
            None => unknown.push(name),
        }
    }
    if let Some(&name) = unknown.first().filter(|_| !is_listed.contains(&true)) {
        findings.fault(
            name,
            format!(
                "Neither {} nor any other job of this sheet has operations.",
                quoted(name.text)
            ),
            "Name the jobs alike on all sheets.",
        );
    }
    findings.list(
        &format!("Left out, as they are on sheet {sheet} but have no operations"),
        unknown.iter().map(|name| quoted(name.text)),
    );
    let unlisted = draft
        .names
        .names
        .iter()
        .zip(is_listed)
        .filter(|(_, is_listed)| !is_listed);
    findings.list(
        &format!("Not on sheet {sheet}"),
        unlisted.map(|(name, _)| quoted(name)),
    );
    draft
}
