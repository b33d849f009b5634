//! A job's route in one cell and its times in another, as textbooks print them: `2, 1, 3` beside
//! `8, 3, 5`.

use super::{
    Role,
    draft::Field,
    findings::{Findings, quoted},
    heading::{Column, words},
    layout::Layout,
};

/// Under a plain `Machine`, `1,2` may be alternatives and `3,5` a decimal, so the heading must say.
const ROUTE_WORDS: [&str; 6] = ["sequence", "rout", "folge", "secuencia", "ruta", "gamme"];
/// Those that can be part of a name or a number come last.
const SEPARATORS: [&str; 7] = ["->", "→", ">", ";", ", ", ",", "-"];

pub(super) struct Lists {
    /// Of the routes and of the times.
    pub columns: [Column; 2],
    separators: [&'static str; 2],
}

impl Lists {
    pub fn find(layout: &Layout) -> Option<Self> {
        let separator = |column: &Column| {
            let used = |mark: &&str| layout.sample(column.index).any(|text| text.contains(mark));
            SEPARATORS.into_iter().chain([" "]).find(used)
        };
        let names_route = |column: &&Column| {
            let is_route = |word: &String| ROUTE_WORDS.iter().any(|stem| word.contains(stem));
            words(&column.heading).iter().any(is_route)
        };
        let routes = layout.columns.iter().find(names_route)?;
        let times = layout.columns.iter().find_map(as_durations)?;
        let is_other = |column: &&Column| ![routes.index, times.index].contains(&column.index);
        let concerns_steps = |column: &Column| {
            column.role.is_length()
                || matches!(column.role, Role::Machine | Role::Group | Role::Step)
        };
        if routes.index == times.index || layout.columns.iter().filter(is_other).any(concerns_steps)
        {
            return None;
        }
        // No machine's name has a decimal comma, so the space after a comma may vary.
        let in_routes = separator(routes).map(|mark| if mark == ", " { "," } else { mark });
        let separators = [in_routes?, separator(&times)?];
        // `CNC-1` beside `1,5` is likelier one machine and a decimal.
        if matches!(separators, ["-" | " ", ","]) {
            return None;
        }
        Some(Self {
            separators,
            columns: [
                Column::with_role(routes.index, &routes.heading, Role::Machine),
                times,
            ],
        })
    }

    pub fn split<'a>(&self, lists: [Field<'a>; 2], findings: &mut Findings) -> Vec<[Field<'a>; 2]> {
        let [machines, times] = [0, 1].map(|side| items(lists[side], self.separators[side]));
        if machines.len() != times.len() {
            findings.fault(
                lists[1].cell,
                format!(
                    "The route {} and the times {} differ in length: {} against {}.",
                    quoted(lists[0].cell.text),
                    quoted(lists[1].cell.text),
                    machines.len(),
                    times.len()
                ),
                "Give each machine one time, and separate them alike in every row.",
            );
        }
        machines.into_iter().zip(times).map(Into::into).collect()
    }
}

/// Elsewhere a plural such as `Times` heads a grid, so it names no column of durations.
fn as_durations(column: &Column) -> Option<Column> {
    let singular = words(&column.heading).into_iter().map(|word| match &*word {
        "times" | "durations" | "zeiten" | "tiempos" | "durees" => "time".into(),
        _ => word,
    });
    let singular = Column::read(column.index, &singular.collect::<Vec<_>>().join(" "));
    [column.role, singular.role]
        .contains(&Role::Duration)
        .then(|| Column {
            role: Role::Duration,
            ..column.clone()
        })
}

fn items<'a>(list: Field<'a>, separator: &str) -> Vec<Field<'a>> {
    let text = list.cell.text;
    let bare = |open, close| text.strip_prefix(open)?.strip_suffix(close);
    let text = bare('[', ']').or(bare('(', ')')).unwrap_or(text);
    let item = |text: &'a str| {
        let mut item = list;
        item.cell.text = text.trim();
        item
    };
    let parts = text.split(separator);
    // Several spaces are one gap, but two commas in a row have lost a value.
    let parts = parts.filter(|part| separator != " " || !part.is_empty());
    parts.map(item).collect()
}
