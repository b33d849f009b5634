//! Collects machines as a file mentions them. Machine 3 is named `M3`, whether the file counts from
//! 0 or from 1.

use std::collections::{BTreeMap, BTreeSet};

use model::{MAX_MACHINES, Machine, MachineId};

use crate::{
    counted,
    limits::SPLIT_IT,
    source::{Faults, NOWHERE, quoted},
};

/// What a size line says of the machines.
#[derive(Clone, Copy)]
pub(super) struct Declared<'a> {
    pub(super) at: &'a str,
    pub(super) count: u64,
    /// The layout's usual first number, for files that use neither their first nor their last.
    pub(super) usual_first: u64,
}

struct Mention<'a> {
    at: &'a str,
    name: String,
    number: Option<u64>,
    uses: usize,
}

#[derive(Default)]
pub(super) struct Machines<'a> {
    pub(super) declared: Option<Declared<'a>>,
    /// Names are faults.
    pub(super) numbers_only: bool,
    mentions: Vec<Mention<'a>>,
    by_label: BTreeMap<&'a str, usize>,
    by_folded_name: BTreeMap<String, usize>,
    merged: BTreeSet<usize>,
}

pub(super) struct Settled {
    pub(super) machines: Vec<Machine>,
    /// By the id that `mention` gave.
    pub(super) final_ids: Vec<MachineId>,
    pub(super) detail: Option<String>,
    pub(super) notices: Vec<String>,
}

/// Also `3.0` and `3.000e+00`, as numeric libraries write whole numbers.
pub(super) fn whole_number(text: &str) -> Option<u64> {
    text.parse().ok().or_else(|| {
        let number: f64 = text.parse().ok()?;
        (number.fract() == 0.0 && (0.0..1e15).contains(&number)).then_some(number as u64)
    })
}

impl<'a> Machines<'a> {
    /// An id that holds until `settle`.
    pub(super) fn mention(&mut self, label: &'a str, faults: &mut Faults<'a>) -> Option<MachineId> {
        let index = match self.by_label.get(label) {
            Some(&index) => index,
            None => self.add(label, faults)?,
        };
        self.mentions[index].uses += 1;
        Some(MachineId::new(index))
    }

    /// For code, where the count is only a variable and the machines may have names.
    pub(super) fn declare_afterwards(&mut self, declared: Declared<'a>, faults: &mut Faults<'a>) {
        let beyond = |it: &&Mention| it.number.is_some_and(|number| number > declared.count);
        for mention in self.mentions.iter().filter(beyond) {
            let cause = out_of_range(mention.number.unwrap_or(0), declared.count);
            faults.add(mention.at, cause, RANGE_CURE);
        }
        if faults.is_empty() && self.mentions.iter().all(|it| it.number.is_some()) {
            self.declared = Some(declared);
        }
    }

    /// For a file that mentions none. Numbers come in order, from 1.
    pub(super) fn numbered(&mut self, number: u64) -> MachineId {
        if number > self.mentions.len() as u64 {
            self.mentions.push(Mention {
                at: NOWHERE,
                name: format!("M{number}"),
                number: Some(number),
                uses: 1,
            });
        }
        MachineId(number as u32 - 1)
    }

    fn add(&mut self, label: &'a str, faults: &mut Faults<'a>) -> Option<usize> {
        let digits = label.strip_prefix('M').filter(|_| self.numbers_only);
        let number = whole_number(digits.unwrap_or(label))
            .filter(|_| self.numbers_only || !label.contains('E'));
        let is_name = !self.numbers_only && self.declared.is_none() && !label.is_empty();
        let name = match (number, self.declared) {
            (Some(number), Some(Declared { count, .. })) if number > count => {
                faults.add(label, out_of_range(number, count), RANGE_CURE);
                return None;
            }
            (Some(number), _) => format!("M{number}"),
            (None, _) if is_name && !label.starts_with('-') => label.into(),
            (None, _) => {
                let cause = format!("{} is not a machine number.", quoted(label));
                faults.add(label, cause, "Number the machines from 0 or from 1.");
                return None;
            }
        };
        if self.mentions.len() > MAX_MACHINES {
            return None;
        }
        let folded = name.to_lowercase().split_whitespace().collect();
        let index = *self
            .by_folded_name
            .entry(folded)
            .or_insert(self.mentions.len());
        match self.mentions.get(index) {
            Some(earlier) if earlier.name != name => _ = self.merged.insert(index),
            Some(_) => {}
            None => self.mentions.push(Mention {
                at: label,
                name,
                number,
                uses: 0,
            }),
        }
        self.by_label.insert(label, index);
        Some(index)
    }

    pub(super) fn settle(self, faults: &mut Faults<'a>) -> Option<Settled> {
        let declared = self.declared.map_or(0, |declared| declared.count);
        if declared.max(self.mentions.len() as u64) > MAX_MACHINES as u64 {
            let count = match declared {
                0 => "too many".into(),
                count => count.to_string(),
            };
            faults.add_line(
                self.declared.map_or(NOWHERE, |declared| declared.at),
                format!("The shop has {count} machines, and the limit is {MAX_MACHINES}."),
                SPLIT_IT,
            );
            return None;
        }
        match self.declared {
            Some(declared) => self.settle_range(declared, faults),
            None => Some(self.settle_mentioned()),
        }
    }

    /// Idle machines are kept, since the size line counts them.
    fn settle_range(&self, declared: Declared<'a>, faults: &mut Faults<'a>) -> Option<Settled> {
        let count = declared.count;
        let numbered = |number| self.mentions.iter().find(|it| it.number == Some(number));
        let first = match (numbered(0), numbered(count)) {
            (Some(zero), Some(last)) => {
                let rarer = if zero.uses < last.uses { zero } else { last };
                let cause = format!(
                    "Machines 0 and {count} both occur, but the file declares {}.",
                    counted(count as usize, "machine")
                );
                faults.add(rarer.at, cause, RANGE_CURE);
                return None;
            }
            (Some(_), None) => 0,
            (None, Some(_)) => 1,
            (None, None) => declared.usual_first,
        };
        let id = |mention: &Mention| MachineId((mention.number.unwrap_or(first) - first) as u32);
        let names = (first..first + count).map(|number| format!("M{number}"));
        Some(Settled {
            machines: names.map(Machine::named).collect(),
            final_ids: self.mentions.iter().map(id).collect(),
            detail: Some(format!("machines from {first}")),
            notices: Vec::new(),
        })
    }

    /// `M2` comes before `M10`; real names stay in the order in which they occur.
    fn settle_mentioned(&self) -> Settled {
        let parts: Vec<_> = self.mentions.iter().map(|it| stem(&it.name)).collect();
        let mut order: Vec<usize> = (0..parts.len()).collect();
        if parts.iter().all(|part| part.0 == parts[0].0) {
            order.sort_by_key(|&index| parts[index].1);
        }
        let mut final_ids = vec![MachineId(0); order.len()];
        for (position, &index) in order.iter().enumerate() {
            final_ids[index] = MachineId::new(position);
        }
        let lowest = self.mentions.iter().map(|mention| mention.number).min();
        let merged = |&index: &usize| {
            let name = quoted(&self.mentions[index].name);
            format!("Spellings of {name} that differ only in case or spaces were merged.")
        };
        let named = |&index: &usize| Machine::named(&self.mentions[index].name);
        Settled {
            machines: order.iter().map(named).collect(),
            final_ids,
            detail: lowest.flatten().map(|it| format!("machines from {it}")),
            notices: self.merged.iter().take(20).map(merged).collect(),
        }
    }
}

const RANGE_CURE: &str =
    "Correct the machine or the count. Machines are numbered from 0 or from 1.";

fn out_of_range(number: u64, count: u64) -> String {
    let declared = counted(count as usize, "machine");
    format!("There is no machine {number}: the file declares {declared}.")
}

/// `M12` is `M` and 12.
pub(super) fn stem(name: &str) -> (&str, Option<u64>) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem, name[stem.len()..].parse().ok())
}
