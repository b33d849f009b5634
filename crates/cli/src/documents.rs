//! The commands that read an input and write something about it, without solving.

use std::{
    io::{self, IsTerminal},
    path::PathBuf,
    process::ExitCode,
};

use clap::Args;
use formats::{Target, counted, link::Shared};
use model::{Document, Plan, Violation};

use crate::{
    console::{self, Outcome},
    input::{Input, one_of},
    summary,
};

const NO_SCHEDULE: &str =
    "This input has no schedule. Make one with `zeroslack solve INPUT --json > plan.json`.";

/// Chat tools cut longer links.
const SAFE_LINK_LENGTH: usize = 2000;

pub(crate) fn checked_plan(document: &Document) -> Outcome<Plan> {
    document.plan().ok_or(NO_SCHEDULE)?.map_err(|violations| {
        format!(
            "{}\nSolve it again, or re-plan it with --now.",
            list(&violations)
        )
    })
}

fn list(violations: &[Violation]) -> String {
    let lines: String = violations
        .iter()
        .map(|v| format!("\n- {}", v.message))
        .collect();
    format!(
        "The schedule has {}:{lines}",
        counted(violations.len(), "violation")
    )
}

#[derive(Args)]
pub(crate) struct Convert {
    /// The format to write
    #[arg(long, default_value = "json", value_parser = one_of(Target::ALL.map(|t| (t.name(), t))))]
    to: Target,
    /// Write the schedule too (json, csv or xlsx)
    #[arg(long)]
    schedule: bool,
    /// [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
}

impl Convert {
    pub(crate) fn run(self) -> Outcome {
        if self.to == Target::Xlsx && self.output.is_none() && io::stdout().is_terminal() {
            return Err("A workbook is not text. Name its file with -o FILE.xlsx.".into());
        }
        let mut document = self.input.read()?.document;
        let plan = self.schedule.then(|| checked_plan(&document)).transpose()?;
        if plan.is_none() {
            document = Document::unsolved(document.instance);
        }
        let bytes = match (self.to, plan) {
            (Target::Xlsx, _) => sheets::write_workbook(&document)?,
            (Target::Csv, Some(plan)) => formats::table::write_schedule_csv(&plan)?.into_bytes(),
            (Target::Json, _) | (_, None) => {
                let written = formats::write(&document, self.to)?;
                written
                    .notices
                    .iter()
                    .for_each(|notice| console::notice(notice));
                written.text.into_bytes()
            }
            (target, Some(_)) => {
                let name = target.name();
                return Err(format!(
                    "The {name} format holds no schedule. Use json, csv or xlsx."
                ));
            }
        };
        console::write(self.output.as_deref(), &bytes)
    }
}

#[derive(Args)]
pub(crate) struct Check {
    #[command(flatten)]
    input: Input,
}

impl Check {
    pub(crate) fn run(self) -> Outcome {
        match self.input.read()?.document.plan().ok_or(NO_SCHEDULE)? {
            Ok(plan) => {
                let figures = summary::figures(&plan).into_iter();
                let lines: String = figures
                    .map(|(name, text)| format!("\n{name}: {text}"))
                    .collect();
                console::print(&format!("The schedule is feasible.{lines}"))
            }
            Err(violations) => console::print(&list(&violations)).map(|_| ExitCode::from(1)),
        }
    }
}

#[derive(Args)]
pub(crate) struct Chart {
    /// [default: standard output]
    #[arg(short, long, value_name = "FILE.svg")]
    output: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
}

impl Chart {
    pub(crate) fn run(self) -> Outcome {
        let plan = checked_plan(&self.input.read()?.document)?;
        let svg = chart::gantt_svg(&plan, &chart::Export::default());
        console::write(self.output.as_deref(), svg.as_bytes())
    }
}

#[derive(Args)]
pub(crate) struct Link {
    /// The page's address, for a whole link and not just its fragment
    #[arg(long, value_name = "URL")]
    base: Option<String>,
    /// Share the instance without the answer
    #[arg(long)]
    no_schedule: bool,
    /// Show only the chart, for an iframe
    #[arg(long)]
    embed: bool,
    #[command(flatten)]
    input: Input,
}

impl Link {
    pub(crate) fn run(self) -> Outcome {
        let document = self.input.read()?.document;
        let mut shared = if self.no_schedule || document.schedule.is_none() {
            Shared::new(Document::unsolved(document.instance))
        } else {
            checked_plan(&document)?;
            Shared::new(document)
        };
        shared.embed = self.embed;
        let base = self
            .base
            .as_deref()
            .and_then(|url| url.split('#').next())
            .unwrap_or_default();
        let link = format!("{base}{}", formats::link::encode(&shared));
        if link.len() > SAFE_LINK_LENGTH {
            console::notice(&format!(
                "This link has {} characters, and chat tools may cut it. Send the file if they do.",
                link.len()
            ));
        }
        console::print(&link)
    }
}
