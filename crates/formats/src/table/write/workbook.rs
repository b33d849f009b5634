//! The sheets of a workbook that holds a whole shop, and of the template.

use std::collections::HashSet;

use model::{Document, Instance, LocalTime, Machine, MachineId, Shift, Span, Weekdays};

use super::{
    operations, schedule,
    sheet::{Spelling, Value, blank, date, number, plain, simple, text},
};
use crate::{
    ReadError,
    table::{
        cells::{Kind, Table},
        settings::WHOLE_SHOP,
        side_sheets::SideSheet,
    },
};

pub(in crate::table) const HELP_SHEET: &str = "How to fill in";
/// Spreadsheets crawl with more tabs, and the Schedule sheet has every machine's rows.
const MOST_WORK_LISTS: usize = 1000;

/// With a feasible schedule, also that and a sheet for each machine.
pub fn workbook_sheets(document: &Document) -> Result<Vec<Table>, ReadError> {
    let instance = &document.instance;
    let spelling = Spelling::new(instance, instance.clock());
    let mut sheets = Vec::new();
    if let Some(Ok(plan)) = document.plan() {
        sheets.push(schedule::table(&plan, &spelling)?);
        sheets.extend(schedule::work_lists(
            &plan,
            &spelling,
            sheet_names(instance),
        )?);
    }
    sheets.push(operations::table(&spelling, true)?);
    let shop = instance.shop();
    let objective = document.run.as_ref().and_then(|run| run.objective);
    let settings = [
        ("Format", Some(plain(WHOLE_SHOP))),
        ("Name", shop.name.as_deref().map(text)),
        ("Unit", shop.unit.map(|unit| plain(unit.symbol()))),
        ("Start", shop.calendar.start.map(|start| date(start, true))),
        ("Time zone", shop.calendar.zone.as_deref().map(text)),
        (
            "Objective",
            objective.map(|objective| plain(objective.name())),
        ),
    ];
    sheets.push(simple(
        "Shop",
        ["Setting", "Value"],
        settings.map(|(key, value)| [plain(key), value.unwrap_or_else(blank)]),
    )?);
    sheets.extend(
        shop_sheets(&spelling)?
            .into_iter()
            .filter(|sheet| sheet.rows().nth(1).is_some()),
    );
    Ok(sheets)
}

fn shop_sheets(spelling: &Spelling) -> Result<[Table; 6], ReadError> {
    let shop = spelling.instance.shop();
    let machines = || shop.machines.iter().zip(&spelling.machines);
    let shift_row = |name: &Value, shift: &Shift| {
        let [from, to] =
            [shift.from, shift.to].map(|second| plain(LocalTime::time_of_day_text(second)));
        [name.clone(), plain(days_text(shift.days)), from, to]
    };
    let common = shop
        .calendar
        .shifts
        .iter()
        .map(|shift| shift_row(&blank(), shift));
    let own = machines().flat_map(|(machine, name)| {
        machine
            .shifts
            .iter()
            .flatten()
            .map(move |shift| shift_row(name, shift))
    });
    let (from, to) = (
        spelling.moment_heading("From"),
        spelling.moment_heading("To"),
    );
    let spans = |sheet, of: fn(&Machine) -> &Vec<Span>| {
        let rows = machines().flat_map(|(machine, name)| {
            of(machine).iter().map(|span| {
                [
                    name.clone(),
                    spelling.moment(span.from),
                    spelling.end(span.to),
                ]
            })
        });
        simple(sheet, ["Machine", &from, &to], rows)
    };
    let changeovers = machines().flat_map(|(machine, name)| {
        machine.changeovers.iter().map(|change| {
            [
                name.clone(),
                spelling.family(Some(&change.from)),
                spelling.family(Some(&change.to)),
                spelling.length(change.duration),
            ]
        })
    });
    Ok([
        simple(
            "Machines",
            ["Machine", "Group"],
            machines()
                .map(|(machine, name)| [name.clone(), spelling.group(machine.group.as_deref())]),
        )?,
        simple(
            "Shifts",
            ["Machine", "Days", "From", "To"],
            common.chain(own),
        )?,
        simple(
            "Holidays",
            ["Date"],
            shop.calendar
                .holidays
                .iter()
                .map(|day| [date(day.at(0), false)]),
        )?,
        spans("Downtime", |machine| &machine.downtime)?,
        spans("Overtime", |machine| &machine.overtime)?,
        simple(
            "Changeovers",
            [
                "Machine",
                "From family",
                "To family",
                &spelling.length_heading("Duration"),
            ],
            changeovers,
        )?,
    ])
}

fn days_text(days: Weekdays) -> String {
    let labels: Vec<_> = (0..7)
        .filter(|&day| days.contains(day))
        .map(|day| Weekdays::LABELS[day])
        .collect();
    if labels.is_empty() {
        "never".into()
    } else {
        labels.join(", ")
    }
}

/// Names that Excel allows, and that no other sheet has or could be taken for.
fn sheet_names(instance: &Instance) -> Vec<(MachineId, String)> {
    let mut taken: HashSet<String> = ["operations", "shop", "history"].map(String::from).into();
    let name = |id: MachineId| {
        let letters = instance.machine(id).name.chars().map(|letter| {
            if "[]:*?/\\'".contains(letter) || letter.is_control() {
                ' '
            } else {
                letter
            }
        });
        let mut units = 0;
        let short: String = letters
            .take_while(|letter| {
                units += letter.len_utf16();
                units <= 24
            })
            .collect();
        let numbered = (2..).map(|number| format!("{} ({number})", short.trim()).trim().to_owned());
        let mut candidates = [short.trim().to_owned()].into_iter().chain(numbered);
        let is_free = |name: &String| {
            !name.is_empty() && !SideSheet::is_name(name) && taken.insert(name.to_lowercase())
        };
        (id, candidates.find(is_free).unwrap_or_default())
    };
    instance
        .machine_ids()
        .take(MOST_WORK_LISTS)
        .map(name)
        .collect()
}

/// A small shop to type over, empty sheets for the calendar, and how to fill them in.
pub fn template_sheets() -> Result<Vec<Table>, ReadError> {
    let example = [
        ("WO-1", 10, "Saw", "20", "Cut to length", "Shaft", "40"),
        (
            "WO-1",
            20,
            "Lathe 1 | Lathe 2",
            "90 | 120",
            "Turn",
            "Shaft",
            "40",
        ),
        ("WO-1", 30, "Mill", "45", "Mill keyway", "Shaft", "40"),
        ("WO-2", 10, "Mill", "60", "Face", "Bracket", "25"),
        ("WO-2", 20, "Saw", "15", "Split", "Bracket", "25"),
    ];
    let rows = example.map(
        |(job, step, machine, duration, description, part, quantity)| {
            let kind = if duration.contains('|') {
                Kind::Text
            } else {
                Kind::Number
            };
            [
                plain(job),
                number(step),
                plain(machine),
                (duration.into(), kind),
                plain(description),
                blank(),
                blank(),
                blank(),
                blank(),
                blank(),
                plain(part),
                number(quantity),
                blank(),
            ]
        },
    );
    let headings = [
        "Job",
        "Step",
        "Machine",
        "Duration (min)",
        "Description",
        "Wait (min)",
        "Release",
        "Due",
        "Weight",
        "Family",
        "Part",
        "Quantity",
        "Customer",
    ];
    let help = [
        (
            "Operations",
            "A row per step. Only Job, Machine and Duration are needed. Type over the example.",
        ),
        (
            "Machine",
            "One machine, a group, or alternatives such as Lathe 1 | Lathe 2.",
        ),
        (
            "Duration",
            "For the whole quantity: 90, 1.5 h or 1 h 30 min. With alternatives, one time for all or one each: 90 | 120.",
        ),
        (
            "Wait",
            "Time before the step that holds no machine, such as drying.",
        ),
        (
            "Release, Due",
            "Dates, with or without a time. An order is released at the start of its day and due at the end.",
        ),
        (
            "Weight",
            "How much the order's lateness counts. Empty is 1.",
        ),
        (
            "Family",
            "Jobs of different families may need a changeover between them.",
        ),
        (
            "Shop",
            "Start is when the plan begins, such as 2026-03-02 08:00; empty is today. Time zone is a name such as Europe/Berlin.",
        ),
        (
            "Machines",
            "Optional. Machines with the same Group are identical, and a step may name the group.",
        ),
        (
            "Shifts",
            "Such as Mon-Fri, 08:00, 16:30. With no machine, a shift is for all machines that have none of their own.",
        ),
        (
            "Downtime, Overtime",
            "A machine, and the date and time at which it begins and ends.",
        ),
        (
            "Changeovers",
            "The time that a machine needs between jobs of two families.",
        ),
    ];
    Ok(vec![
        simple("Operations", headings, rows)?,
        simple(
            "Shop",
            ["Setting", "Value"],
            ["Name", "Start", "Time zone"].map(|key| [plain(key), blank()]),
        )?,
        simple("Machines", ["Machine", "Group"], [])?,
        simple("Shifts", ["Machine", "Days", "From", "To"], [])?,
        simple("Holidays", ["Date"], [])?,
        simple("Downtime", ["Machine", "From", "To"], [])?,
        simple("Overtime", ["Machine", "From", "To"], [])?,
        simple(
            "Changeovers",
            ["Machine", "From family", "To family", "Duration (min)"],
            [],
        )?,
        simple(
            HELP_SHEET,
            ["Where", "What to write"],
            help.map(|(place, advice)| [plain(place), plain(advice)]),
        )?,
    ])
}
