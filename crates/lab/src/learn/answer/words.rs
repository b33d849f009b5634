//! Splits an answer into lines and words, and finds the shop's names among them.

use std::collections::BTreeMap;

use model::Instance;

pub(super) struct Line {
    number: usize,
    /// The words before a colon.
    pub(super) label: Option<Vec<String>>,
    pub(super) words: Vec<String>,
}

impl Line {
    pub(super) fn fault(&self, cause: &str) -> String {
        format!("Line {}: {cause}", self.number)
    }
}

/// A hyphen after a letter or digit only separates, as in `2-1-3`; elsewhere it is a sign.
fn words(text: &str) -> Vec<String> {
    let mut spaced = String::with_capacity(text.len());
    let mut previous = ' ';
    for character in text.replace("->", " ").replace(" - ", " ").chars() {
        let separates = ",;:=|@<>→–()[]{}\"'\u{feff}".contains(character)
            || (character == '-' && previous.is_alphanumeric());
        spaced.push(if separates { ' ' } else { character });
        previous = character;
    }
    spaced.split_whitespace().map(String::from).collect()
}

/// A single line of groups, such as the paper's `[(2 1) (2 1) (1 2)]`, counts as one line each.
pub(super) fn lines(text: &str) -> Vec<Line> {
    let mut rows: Vec<_> = (1..)
        .zip(text.lines())
        .filter(|(_, row)| !row.trim().is_empty())
        .collect();
    if let [(number, only)] = rows[..] {
        rows = only
            .split([')', ']', '}', ';', '|'])
            .map(|row| (number, row))
            .collect();
    }
    let line = |(number, row): (usize, &str)| match row.rsplit_once([':', '=']) {
        Some((label, rest)) => Line {
            number,
            label: Some(words(label)),
            words: words(rest),
        },
        None => Line {
            number,
            label: None,
            words: words(row),
        },
    };
    rows.into_iter()
        .map(line)
        .filter(|line| line.label.is_some() || !line.words.is_empty())
        .collect()
}

/// Names by their words, whatever the case. Two that cannot be told apart match nothing.
pub(super) struct Names {
    positions: BTreeMap<String, Option<usize>>,
    longest: usize,
}

impl Names {
    pub(super) fn of_jobs(instance: &Instance) -> Self {
        Self::new(instance.shop().jobs.iter().map(|job| &job.name))
    }

    pub(super) fn of_machines(instance: &Instance) -> Self {
        Self::new(instance.shop().machines.iter().map(|machine| &machine.name))
    }

    fn new<'a>(names: impl Iterator<Item = &'a String>) -> Self {
        let mut known = Self {
            positions: BTreeMap::new(),
            longest: 0,
        };
        for (position, name) in names.enumerate() {
            let words = words(name);
            known.longest = known.longest.max(words.len());
            known
                .positions
                .entry(words.join(" ").to_lowercase())
                .and_modify(|twin| *twin = None)
                .or_insert(Some(position));
        }
        known
    }

    pub(super) fn find(&self, words: &[String]) -> Option<usize> {
        *self.positions.get(&words.join(" ").to_lowercase())?
    }

    /// The longest name that `words` begin with, and the words after it.
    pub(super) fn leading<'a>(&self, words: &'a [String]) -> Option<(usize, &'a [String])> {
        let lengths = 1..=self.longest.min(words.len());
        lengths
            .rev()
            .find_map(|length| Some((self.find(&words[..length])?, &words[length..])))
    }

    /// As `leading`, for a name whose last word ends in a step: `Shaft.2` or `Shaft/2`.
    pub(super) fn leading_with_step<'a>(
        &self,
        words: &'a [String],
    ) -> Option<(usize, usize, &'a [String])> {
        (1..=self.longest.min(words.len()))
            .rev()
            .find_map(|length| {
                let (stem, step) = words[length - 1].rsplit_once(['.', '/'])?;
                let name = [&words[..length - 1], &[stem.to_string()]].concat();
                Some((self.find(&name)?, step.parse().ok()?, &words[length..]))
            })
    }

    /// The name that heads a line, and the rest. Without a colon, a number is never a label.
    pub(super) fn label<'a>(&self, line: &'a Line) -> Option<(usize, &'a [String])> {
        match &line.label {
            Some(label) => Some((self.find(label)?, &line.words)),
            None if line.words.first()?.parse::<f64>().is_ok() => None,
            None => self.leading(&line.words),
        }
    }
}

/// Gives each line to its machine or job: by its label, or by position if no line has one.
pub(super) fn assign<'a>(
    lines: &'a [Line],
    names: &Names,
    (what, count, example): (&str, usize, &str),
    faults: &mut Vec<String>,
) -> Vec<(usize, &'a Line, &'a [String])> {
    if lines
        .iter()
        .all(|line| line.label.is_none() && names.label(line).is_none())
    {
        if lines.len() == count {
            return lines
                .iter()
                .enumerate()
                .map(|(position, line)| (position, line, &line.words[..]))
                .collect();
        }
        faults.push(format!(
            "The answer has {}, and the shop has {}. Give one line for each, or begin each line with a name, such as \"{example}:\".",
            formats::counted(lines.len(), "line"),
            formats::counted(count, what),
        ));
        return Vec::new();
    }
    let mut taken = vec![false; count];
    let mut assigned = Vec::new();
    for line in lines {
        match names.label(line) {
            Some((position, _)) if taken[position] => {
                faults.push(line.fault(&format!("this {what} already has a line. Join the two.")))
            }
            Some((position, rest)) => {
                taken[position] = true;
                assigned.push((position, line, rest));
            }
            None => {
                let found = line
                    .label
                    .as_ref()
                    .map_or_else(|| line.words[0].clone(), |label| label.join(" "));
                faults.push(line.fault(&format!("\"{found}\" is not a {what} of this shop. Begin the line with a name such as \"{example}:\".")));
            }
        }
    }
    assigned
}
