//! Flow shops: a matrix of times only, since every job visits the machines in the same order.

use super::{layout::flow_shape, section::Section};
use crate::{
    Format, Reading, counted,
    layouts::draft::Draft,
    source::{Faults, NOWHERE},
};

pub(super) fn read<'a>(
    mut draft: Draft<'a>,
    section: &Section<'_, 'a>,
    format: Format,
) -> Result<Reading, Faults<'a>> {
    let rows = section.rows;
    let found = (
        rows.len() as u64,
        rows.first().map_or(0, |it| it.len) as u64,
    );
    let (height, width) = section.size.map_or(found, |size| flow_shape(format, size));
    if found.0 != height || rows.is_empty() {
        return Err(Faults::one(
            section.size.map_or(NOWHERE, |size| size.at),
            format!(
                "This flow shop needs {height} rows of times, but has {}.",
                found.0
            ),
            "Correct the size line or the rows.",
        ));
    }
    for row in rows.iter().filter(|row| row.len as u64 != width) {
        let cause = format!("The row has {}, not {width}.", counted(row.len, "time"));
        let cure = "Give every job a time on every machine.";
        draft.faults.add_line(row.text, cause, cure);
    }
    if !draft.faults.is_empty() {
        return Err(draft.faults);
    }
    let times: Vec<Vec<_>> = rows.iter().map(|row| row.numbers().collect()).collect();
    let (jobs, machines) = match format {
        Format::FlowShop => (width as usize, height as usize),
        _ => (height as usize, width as usize),
    };
    let time = |job: usize, machine: usize| match format {
        Format::FlowShop => times[machine][job],
        _ => times[job][machine],
    };
    for job in 0..jobs {
        let label = rows.get(job).filter(|_| format == Format::FlowShopByJob);
        draft.job(NOWHERE, label.and_then(|row| row.label));
        for machine in 0..machines {
            draft.step_on_numbered(machine as u64 + 1, time(job, machine));
        }
    }
    draft.notices.push(
        "Read as a flow shop: every job visits the machines in the same order. Jobs may overtake \
         each other, so a schedule can be shorter than the best permutation schedule."
            .into(),
    );
    draft.finish(format)
}
