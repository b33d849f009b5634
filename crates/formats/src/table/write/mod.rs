//! Writes shops and schedules as tables that read back with the same meaning.

mod operations;
mod schedule;
mod sheet;
mod workbook;

use model::{Document, Feature, Plan};
pub(super) use workbook::HELP_SHEET;
pub use workbook::{template_sheets, workbook_sheets};

use self::sheet::Spelling;
use super::{
    cells::{Kind, Table},
    findings::quoted,
    names::needs_guard,
};
use crate::Written;

/// A row per operation. Refuses by name what needs more than one table.
pub fn write_csv(document: &Document) -> Result<Written, String> {
    let instance = &document.instance;
    let shop = instance.shop();
    let is_lost = |feature: &Feature| {
        matches!(
            feature,
            Feature::Shifts | Feature::Holidays | Feature::Downtime | Feature::Changeovers
        )
    };
    let lost: Vec<_> = instance
        .features()
        .into_iter()
        .filter(is_lost)
        .map(Feature::name)
        .collect();
    if !lost.is_empty() {
        return Err(format!(
            "CSV cannot hold {}. Use xlsx or json, which hold the whole shop.",
            lost.join(", ")
        ));
    }
    let mut is_used = vec![false; shop.machines.len()];
    for choice in instance.op_ids().flat_map(|op| &instance.op(op).options) {
        is_used[choice.machine.index()] = true;
    }
    let idle = is_used.iter().position(|is_used| !is_used).map(|index| {
        format!(
            "machines without operations, such as {}",
            quoted(&shop.machines[index].name)
        )
    });
    let has = |what: &str, is_there: bool| is_there.then(|| what.to_owned());
    let dropped = [
        has("the shop's name", shop.name.is_some()),
        has(
            "the start date (times count from it)",
            shop.calendar.start.is_some(),
        ),
        has("the time zone", shop.calendar.zone.is_some()),
        has(
            "the names of machine groups",
            shop.machines.iter().any(|machine| machine.group.is_some()),
        ),
        has(
            "overtime and changeovers that have no effect",
            shop.machines
                .iter()
                .any(|machine| !machine.overtime.is_empty() || !machine.changeovers.is_empty()),
        ),
        idle,
    ];
    let table = operations::table(&Spelling::new(instance, None), false)
        .map_err(|error| error.to_string())?;
    Ok(Written {
        text: csv_text(&table),
        notices: dropped
            .into_iter()
            .flatten()
            .map(|what| format!("CSV has no room for {what}."))
            .collect(),
    })
}

/// A row per operation with its start and end, on the shop's clock if it has one.
pub fn write_schedule_csv(plan: &Plan) -> Result<String, String> {
    let spelling = Spelling::new(plan.instance(), plan.instance().clock());
    schedule::table(plan, &spelling)
        .map(|table| csv_text(&table))
        .map_err(|error| error.to_string())
}

fn csv_text(table: &Table) -> String {
    let width = table.rows().next().map_or(0, |header| header.width());
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in table.rows() {
        let fields = (0..width)
            .map(|column| row.cell(column))
            .map(|cell| match cell.kind {
                // Spreadsheets show such a cell as text, and our reader drops the apostrophe.
                Kind::Text if needs_guard(cell.text) => format!("'{}", cell.text),
                _ => cell.text.into(),
            });
        writer
            .write_record(fields)
            .expect("rows of one width fit in memory");
    }
    let text = String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default();
    // Without the mark, Excel takes UTF-8 for its legacy encoding.
    if text.is_ascii() {
        text
    } else {
        format!("\u{FEFF}{text}")
    }
}
