//! Puts a job's rows in the order of their step numbers.

use super::{
    DecimalMark, Role,
    draft::{Draft, Record},
    findings::{Findings, quoted},
    names::{Name, numbered},
    number::{Amount, is_number},
};

/// The number in `20`, `0020`, `OP20` or `20a`, and the letter after it. `B` alone is a step too.
pub(super) fn step_key(text: &str) -> Option<(Amount, Option<char>)> {
    let text = Name::read(text).text;
    if let Some(number) = Amount::parse(&text, DecimalMark::Point) {
        return Some((number, None));
    }
    let rest = text.strip_suffix(|letter: char| letter.is_ascii_alphabetic());
    let letter = rest
        .and(text.chars().next_back())
        .map(|letter| letter.to_ascii_lowercase());
    let number = match rest.unwrap_or(&text) {
        "" if letter.is_some() => 0,
        rest => numbered(rest)?.1,
    };
    Some((Amount::whole(number.try_into().ok()?), letter))
}

/// Tells a column of `10` or `Op 2` from one of descriptions, which may end in numbers too.
pub(super) fn are_step_numbers<'a>(values: impl Iterator<Item = &'a str> + Clone) -> bool {
    // The word before the number: `op` in `Shaft_Op2`.
    let word = |text: &str| {
        let stem = text[..text
            .rfind(|letter: char| letter.is_ascii_digit())
            .unwrap_or(0)]
            .trim_end_matches(|letter: char| !letter.is_alphabetic());
        stem.rsplit(|letter: char| !letter.is_alphabetic())
            .next()
            .unwrap_or_default()
            .to_lowercase()
    };
    let keyed = values.clone().filter(|text| step_key(text).is_some());
    let usual = keyed.clone().next().map(word);
    let alike = keyed
        .filter(|text| is_number(text) || Some(word(text)) == usual)
        .count();
    alike * 4 >= values.count() * 3
}

pub(super) fn sort(draft: &mut Draft, findings: &mut Findings) {
    let mut moved = None;
    for (job, name) in draft.jobs.iter_mut().zip(&draft.names.names) {
        let Some(numbered) = job.steps.iter().find_map(|step| step.get(Role::Step)) else {
            continue;
        };
        let key = |step: &Record| step_key(step.near(Role::Step).text);
        let mut keyed: Vec<_> = job.steps.drain(..).map(|step| (key(&step), step)).collect();
        if !keyed.is_sorted_by_key(|(key, _)| *key) {
            moved = Some(numbered.column);
            keyed.sort_by_key(|(key, _)| *key);
        }
        for (position, (key, step)) in keyed.iter().enumerate() {
            let cell = step.near(Role::Step);
            let twin = position
                .checked_sub(1)
                .map(|before| &keyed[before])
                .filter(|before| before.0 == *key);
            if key.is_none() {
                let cause = match cell.text {
                    "" => format!(
                        "This step of job {} has no number, but its others have.",
                        quoted(name)
                    ),
                    text => format!(
                        "The step {} of job {} is not a number.",
                        quoted(text),
                        quoted(name)
                    ),
                };
                findings.fault(
                    cell,
                    cause,
                    "Number the steps in their order, such as 10, 20, 30.",
                );
            } else if let Some((_, twin)) = twin {
                findings.fault(
                    cell,
                    format!("Job {} has step {} here and on {}, so its order is unknown.", quoted(name), cell.text, twin.near(Role::Step).row_label()),
                    "Renumber one, or write alternative machines in one row, as \"Lathe 1 | Lathe 2\" with durations such as \"5 | 7\".",
                );
            }
        }
        job.steps.extend(keyed.into_iter().map(|(_, step)| step));
    }
    if let Some(column) = moved {
        findings.notice(format!(
            "Steps were put in the order of column {}.",
            column.label()
        ));
    }
}
