//! The shop's machines and groups, as cells name them.

use model::{Job, MAX_MACHINES, Machine, MachineId};

use super::{
    DecimalMark, Role,
    cells::{Cell, Kind},
    draft::{Record, is_placeholder},
    findings::{Findings, quoted},
    names::{Name, Register, alternatives, numbered},
    number::Amount,
};

#[derive(Default)]
pub(super) struct Machines {
    pub list: Vec<Machine>,
    names: Register,
    groups: Register,
    /// In the order of `groups`.
    members: Vec<Vec<MachineId>>,
    /// How many were there before the first step was read.
    pub declared: usize,
    /// Machine 3 is to be called `M3`.
    pub numbers_machines: bool,
}

impl Machines {
    pub fn new(known: Vec<Machine>) -> Self {
        let mut machines = Self::default();
        for machine in known {
            let id = machines.add(&Name {
                text: machine.name.as_str().into(),
                literal: true,
            });
            if let Some(group) = &machine.group {
                machines.join(
                    id,
                    &Name {
                        text: group.into(),
                        literal: true,
                    },
                );
            }
            machines.list[id.index()] = machine;
        }
        machines
    }

    pub fn add(&mut self, name: &Name) -> MachineId {
        let index = self.names.add(name);
        if index == self.list.len() {
            self.list.push(Machine::named(&*name.text));
        }
        MachineId::new(index)
    }

    /// A machine stays in the first group that it joins.
    pub fn join(&mut self, machine: MachineId, group: &Name) {
        if self.list[machine.index()].group.is_none() {
            let index = self.groups.add(group);
            self.members.resize_with(self.groups.names.len(), Vec::new);
            self.members[index].push(machine);
            self.list[machine.index()].group = Some(self.groups.names[index].clone());
        }
    }

    pub fn find(&self, text: &str) -> Option<MachineId> {
        self.names.find(&Name::read(text)).map(MachineId::new)
    }

    /// The machine of that name, else the members of the group, else a new machine.
    pub fn named(&mut self, text: &str) -> Vec<MachineId> {
        let number = self
            .numbers_machines
            .then(|| Amount::parse(text, DecimalMark::Point)?.as_whole())
            .flatten();
        let spelt = number
            .filter(|_| self.find(text).is_none())
            .map(|number| format!("M{number}"));
        let name = Name::read(spelt.as_deref().unwrap_or(text));
        match self
            .groups
            .names
            .first()
            .filter(|_| self.names.find(&name).is_none())
            .and_then(|_| self.groups.find(&name))
        {
            Some(group) => self.members[group].clone(),
            None => vec![self.add(&name)],
        }
    }

    /// For each alternative that a step lists, the machines that it stands for.
    pub fn of_step(
        &mut self,
        job: &str,
        step: &Record,
        findings: &mut Findings,
    ) -> Vec<Vec<MachineId>> {
        let (machine, group) = (step.get(Role::Machine), step.get(Role::Group));
        let Some(main) = machine
            .or(group)
            .filter(|field| !is_placeholder(field.cell.text))
        else {
            findings.fault(
                step.near(Role::Machine),
                format!("This step of job {} has no machine.", quoted(job)),
                "Write its machine. Time that holds no machine goes in a column headed Wait.",
            );
            return Vec::new();
        };
        let others = step.fields(|role| role == Role::Alternative);
        let mut lists = Vec::new();
        for cell in [main].into_iter().chain(others).map(|field| field.cell) {
            for text in alternatives(cell.text) {
                if self.is_sound(cell, text, findings) {
                    lists.push(self.named(text));
                }
            }
        }
        if let (Some(_), Some(group), Some([only])) =
            (machine, group, lists.first().map(Vec::as_slice))
        {
            self.join(*only, &Name::read(group.cell.text));
        }
        lists
    }

    fn is_sound(&self, cell: Cell, text: &str, findings: &mut Findings) -> bool {
        let is_number = self.numbers_machines
            && Amount::parse(text, DecimalMark::Point)
                .is_some_and(|number| number.as_whole().is_none_or(|whole| whole < 0));
        let (fault, cure) = match cell.kind {
            Kind::Broken => (
                "is a formula that failed or has no saved result",
                "Mend it, or type the name.",
            ),
            _ if text.is_empty() => (
                "has an empty alternative",
                "Write alternatives as \"Lathe 1 | Lathe 2\".",
            ),
            _ if is_number => (
                "is neither a name nor a whole number",
                "Check that machines and times have not changed places.",
            ),
            _ if self.list.len() > MAX_MACHINES => (
                "is one more than a shop may have",
                "Check that this column holds the machines.",
            ),
            _ => return true,
        };
        findings.fault(
            cell,
            format!("The machine {} {fault}.", quoted(cell.text)),
            cure,
        );
        false
    }

    pub fn report(&self, findings: &mut Findings) {
        self.names.report_merges("Machine", findings);
        self.groups.report_merges("Group", findings);
        let new = &self.list[self.declared..];
        if self.declared > 0 {
            findings.list(
                "New machines, with the shop's shifts",
                new.iter().map(|machine| quoted(&machine.name)),
            );
        }
        let might_be_two = |machine: &&Machine| {
            let mut parts = [" or ", " oder ", " ou ", ",", "/", ";"]
                .into_iter()
                .filter_map(|mark| machine.name.split_once(mark));
            parts.any(|(first, second)| self.find(first).or(self.find(second)).is_some())
        };
        findings.list(
            "Each of these was read as one machine; alternatives are written \"Lathe 1 | Lathe 2\"",
            new.iter()
                .filter(might_be_two)
                .map(|machine| quoted(&machine.name)),
        );
    }

    /// Machines that differ only in their number are put in its order, as in the classic formats.
    pub fn finish(self, jobs: &mut [Job]) -> Vec<Machine> {
        let keys: Option<Vec<_>> = self
            .list
            .iter()
            .map(|machine| numbered(&machine.name))
            .collect();
        let Some(keys) =
            keys.filter(|keys| self.declared == 0 && keys.iter().all(|key| key.0 == keys[0].0))
        else {
            return self.list;
        };
        let mut order: Vec<usize> = (0..keys.len()).collect();
        order.sort_by_key(|&index| keys[index].1);
        let mut moved = vec![MachineId(0); order.len()];
        for (new, &old) in order.iter().enumerate() {
            moved[old] = MachineId::new(new);
        }
        for operation in jobs.iter_mut().flat_map(|job| &mut job.operations) {
            let chosen = operation
                .options
                .iter_mut()
                .map(|choice| &mut choice.machine);
            for machine in chosen.chain(operation.pin.as_mut().map(|pin| &mut pin.machine)) {
                *machine = moved[machine.index()];
            }
        }
        order.iter().map(|&old| self.list[old].clone()).collect()
    }
}
