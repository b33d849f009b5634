//! Writes a shop in the formats of other programs. What is written reads back with the same meaning.

mod classic;

use model::{Choice, Document, Feature, Instance, Job, Operation, Shop};

use self::classic::Classic;
use crate::{ReadOptions, Target, Written, read_text, write_document};

/// The error names what the format cannot hold.
pub fn write(document: &Document, target: Target) -> Result<Written, String> {
    let layout = match target {
        Target::Json => {
            return Ok(Written {
                text: write_document(document),
                notices: Vec::new(),
            });
        }
        Target::Csv => return crate::table::write_csv(document),
        Target::Xlsx => return Err("A workbook is not text: write it to a file.".into()),
        Target::Standard => Classic::Standard { first_machine: 0 },
        Target::Taillard => Classic::Taillard,
        Target::Fjs => Classic::Flexible,
    };
    let instance = &document.instance;
    let mut lost = instance.features();
    lost.retain(|&feature| (target, feature) != (Target::Fjs, Feature::Alternatives));
    if !lost.is_empty() {
        let names: Vec<_> = lost.iter().map(|feature| feature.name()).collect();
        let instead = match lost[..] {
            [Feature::Alternatives] => "fjs, json or xlsx",
            _ => "json or xlsx",
        };
        return Err(format!(
            "The {} format cannot hold this shop's {}. Use {instead} instead.",
            target.name(),
            in_words(&names),
        ));
    }
    Ok(Written {
        text: layout.write(instance),
        notices: notices(document, layout),
    })
}

/// The simplest text that reads back to exactly this shop, names and all.
pub fn write_text(instance: &Instance) -> String {
    let shop = instance.shop();
    let layout = match instance.features()[..] {
        [] => Some(Classic::Standard {
            first_machine: usize::from(shop.machines[0].name != "M0"),
        }),
        [Feature::Alternatives] => Some(Classic::Flexible),
        _ => None,
    };
    let plain = layout.filter(|_| shop.unit.is_none()).map(|layout| {
        let title = shop.name.iter().map(|name| format!("# instance {name}\n"));
        let body = match layout.keeps_names(shop) {
            true => layout.write(instance),
            false => typed_routes(shop),
        };
        title.chain([body]).collect::<String>()
    });
    let is_exact = |text: &String| {
        read_text(text, &ReadOptions::default()).is_ok_and(|it| it.document.instance == *instance)
    };
    plain
        .filter(is_exact)
        .unwrap_or_else(|| write_document(&Document::unsolved(instance.clone())))
}

/// `Shaft: Saw(5), Lathe 1(2) | Lathe 2(3)`.
fn typed_routes(shop: &Shop) -> String {
    let choice = |choice: &Choice| {
        let machine = &shop.machines[choice.machine.index()].name;
        format!("{machine}({})", shop.scale().exact(choice.duration))
    };
    let step = |op: &Operation| {
        op.options
            .iter()
            .map(choice)
            .collect::<Vec<_>>()
            .join(" | ")
    };
    let line = |job: &Job| {
        let steps: Vec<_> = job.operations.iter().map(step).collect();
        format!("{}: {}\n", job.name, steps.join(", "))
    };
    shop.jobs.iter().map(line).collect()
}

fn notices(document: &Document, layout: Classic) -> Vec<String> {
    let shop = document.instance.shop();
    let operations = || shop.jobs.iter().flat_map(|job| &job.operations);
    let mut notices = Vec::new();
    if !layout.keeps_names(shop) {
        notices.push(format!(
            "The names of jobs and machines were dropped: they keep their order, and machines are \
             numbered from {}.",
            layout.first_machine()
        ));
    }
    if let Some(unit) = shop.unit {
        let symbol = unit.symbol();
        notices.push(format!(
            "The unit was dropped: times are numbers of {symbol}."
        ));
    }
    let has_notes = shop.jobs.iter().any(|job| !job.meta.is_empty())
        || operations().any(|op| !op.meta.is_empty());
    let dropped = [
        ("operation names", operations().any(|op| op.name.is_some())),
        ("notes", has_notes),
        ("families", shop.jobs.iter().any(|job| job.family.is_some())),
        (
            "weights",
            shop.jobs.iter().any(|job| job.weight != model::Weight::ONE),
        ),
        (
            "machine groups",
            shop.machines.iter().any(|it| it.group.is_some()),
        ),
        ("the start date", shop.calendar.start.is_some()),
        ("the schedule", document.schedule.is_some()),
    ];
    let dropped: Vec<_> = dropped.iter().filter(|it| it.1).map(|it| it.0).collect();
    if !dropped.is_empty() {
        notices.push(format!(
            "The format has no room for {}.",
            in_words(&dropped)
        ));
    }
    notices
}

/// `a, b and c`.
fn in_words(items: &[&str]) -> String {
    match items {
        [rest @ .., last] if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}
