//! Text, files and library instances on their way to becoming the open shop.

use std::sync::Arc;

use bridge::{Read, Source, files};
use formats::{ReadError, ReadOptions, Reading};
use leptos::{prelude::*, task::spawn_local};
use model::{Instance, Plan, Run, Shop};
use wasm_bindgen_futures::JsFuture;

use super::{Origin, Progress, Status, Understood, Workspace, history::checked_plan};
use crate::device;

/// Half a number is not worth an error.
const TYPING_PAUSE_MILLISECONDS: i32 = 300;
/// A larger shop is checked and drawn in separate tasks, between which the page answers.
const MOST_OPERATIONS_AT_ONCE: usize = 10_000;

impl Workspace {
    /// The user has changed part of the text.
    pub(crate) fn type_text(self, text: Arc<str>) {
        self.remember_typing();
        if let Source::File { bytes, .. } = self.source.get_untracked() {
            // The text is not that of a workbook, or of a file that failed, so its options go.
            if str::from_utf8(&bytes).is_err() || self.arriving.with_value(Option::is_some) {
                self.options.set(ReadOptions::default());
            }
            self.arriving.set_value(None);
        }
        self.take_text(text, TYPING_PAUSE_MILLISECONDS);
    }

    /// Opens `text` as other work.
    pub(crate) fn open_text(self, text: Arc<str>, origin: Origin) {
        self.expect_work(origin);
        self.take_text(text, 0);
    }

    pub(crate) fn open_file(self, file: web_sys::File) {
        self.open_awaited(Origin::File, async move {
            formats::check_size(file.size() as usize)?;
            let name = file.name();
            let buffer = JsFuture::from(file.array_buffer()).await.map_err(|_| {
                ReadError::whole(
                    format!("\"{name}\" could not be opened."),
                    "Choose a file, and not a folder.",
                )
            })?;
            let bytes = js_sys::Uint8Array::new(&buffer).to_vec().into();
            Ok(Source::File { name, bytes })
        });
    }

    pub(crate) fn open_library(self, name: String) {
        self.open_awaited(Origin::Library, async move {
            let bytes = files::library_text(&name).await?.into_bytes().into();
            Ok(Source::File {
                name: name.to_ascii_lowercase(),
                bytes,
            })
        });
    }

    /// Reads the source again, after a change of `options`.
    pub(crate) fn reread(self) {
        let revision = self.invalidate();
        self.reading.set(true);
        spawn_local(self.read(revision));
    }

    /// Says that something is on its way, for which Solve and the downloads then wait. End it with
    /// any action that opens work, or with [`Self::fail_reading`], if [`Self::is_current`] still.
    pub(crate) fn begin_reading(self) -> u32 {
        let revision = self.invalidate();
        self.source.set(Source::File {
            name: String::new(),
            bytes: Arc::default(),
        });
        self.reading.set(true);
        revision
    }

    /// The text and the last good plan stay.
    pub(crate) fn fail_reading(self, error: ReadError) {
        self.abandon_run();
        self.status.set(Status::Error(first_fault(&error)));
        self.read_error.set(Some(error));
        self.reading.set(false);
    }

    /// Ends a reading that turned out to hold no shop.
    pub(crate) fn cancel_reading(self) {
        self.reading.set(false);
        self.read_error.set(None);
    }

    /// The text is other work than the open shop, and not an edit of it.
    pub(crate) fn is_text_arriving(self) -> bool {
        self.arriving.with_value(Option::is_some)
    }

    /// Waits until nothing is being read.
    pub(crate) async fn settled(self) {
        while self.reading.get_untracked() {
            bridge::sleep(10).await;
        }
    }

    fn expect_work(self, origin: Origin) {
        // Work that is overtaken on its way in is no step to go back to.
        if !self.reading.get_untracked() || self.arriving.with_value(Option::is_none) {
            self.remember();
        }
        self.arriving.set_value(Some(origin));
        let base = self
            .instance
            .with_untracked(|instance| instance.as_ref().and_then(shop_floor));
        self.options.set(ReadOptions {
            base,
            ..ReadOptions::default()
        });
    }

    fn take_text(self, text: Arc<str>, pause: i32) {
        if text.trim().is_empty() {
            self.invalidate();
            self.adopt_text(text);
            self.understood.set(Understood::default());
            self.progress.set(Progress::default());
            self.show(None, None, None, false);
            return self.begin_work(Origin::Pasted);
        }
        let revision = self.begin_reading();
        self.source.set(Source::Text(text.clone()));
        self.text.set(text);
        spawn_local(async move {
            if pause > 0 {
                bridge::sleep(pause).await;
            }
            self.read(revision).await;
        });
    }

    fn open_awaited(
        self,
        origin: Origin,
        source: impl Future<Output = Result<Source, ReadError>> + 'static,
    ) {
        self.expect_work(origin);
        let revision = self.begin_reading();
        spawn_local(async move {
            match source.await {
                _ if !self.is_current(revision) => {}
                Ok(source) => {
                    self.source.set(source);
                    self.read(revision).await;
                }
                Err(error) => self.fail_reading(error),
            }
        });
    }

    async fn read(self, revision: u32) {
        if !self.is_current(revision) {
            return;
        }
        let source = self.source.get_untracked();
        let mut options = self.options.get_untracked();
        options.table.today = Some(device::today());
        options.table.zone = device::zone();
        options.table.remembered = crate::import::remembered_columns();
        let Read {
            outcome,
            text,
            first_schedule,
        } = files::read(&source, &options).await;
        if !self.is_current(revision) {
            return;
        }
        let mut reading = match outcome {
            Ok(reading) => reading,
            Err(error) => {
                self.rejected_text.set_value(text.map(Arc::from));
                return self.fail_reading(error);
            }
        };
        let other_instance = self
            .understood
            .with_untracked(|old| old.index > 0 && old.index != reading.index);
        let arriving = self
            .arriving
            .get_value()
            .or_else(|| other_instance.then(|| self.origin.get_untracked()));
        let is_large = reading.document.instance.op_count() > MOST_OPERATIONS_AT_ONCE;
        let is_still_wanted = async || {
            if is_large {
                bridge::sleep(0).await;
            }
            self.is_current(revision)
        };
        if !is_still_wanted().await {
            return;
        }
        let objective = reading.document.objective();
        let kept = self.plan_to_keep(&mut reading, arriving.is_none());
        let Reading {
            document,
            format,
            summary,
            notices,
            instances,
            index,
        } = reading;
        let instance = document.instance;
        let unusual_objective = (objective != instance.default_objective()).then_some(objective);
        let objective = arriving.map_or_else(|| self.objective_for(&instance), |_| objective);
        let provisional = kept.is_none();
        let (plan, run) = kept.unzip();
        let plan = plan.or_else(|| Plan::new(&instance, first_schedule?, objective).ok());
        if !is_still_wanted().await {
            return;
        }
        if let Some(origin) = arriving {
            self.begin_work(origin);
            self.settings.update(|settings| {
                (settings.objective, settings.target) = (unusual_objective, None)
            });
        }
        self.show(Some(instance), plan, run.flatten(), provisional);
        if let Some(text) = text {
            self.text.set(text.into());
        }
        self.understood.set(Understood {
            format: Some(format),
            summary,
            notices,
            instances,
            index,
        });
        self.progress.set(Progress::default());
        self.arriving.set_value(None);
        self.read_error.set(None);
        self.reading.set(false);
        // If no first plan came, this finds out why.
        self.complete(revision, false);
    }

    /// The document's own plan or, after an edit, the shown one if it still holds.
    fn plan_to_keep(self, reading: &mut Reading, is_edit: bool) -> Option<(Plan, Option<Run>)> {
        let document = &mut reading.document;
        let open = self.instance.get_untracked().filter(|_| is_edit);
        if let Some(open) = &open {
            bridge::name_if_unnamed(&mut document.instance, open.shop().name.as_deref());
            if let Some(run) = document.run.as_mut().filter(|_| *open != document.instance) {
                // They were about the shop as it was.
                (run.lower_bound, run.proved_optimal) = (None, false);
            }
        }
        let own =
            checked_plan(document, &mut reading.notices).map(|plan| (plan, document.run.take()));
        own.or_else(|| open.and_then(|_| self.surviving_plan(&document.instance)))
    }
}

pub(super) fn first_fault(error: &ReadError) -> String {
    let first = error
        .diagnostics
        .first()
        .map(ToString::to_string)
        .unwrap_or_default();
    match (error.diagnostics.len() + error.omitted).saturating_sub(1) {
        0 => first,
        more => format!("{first} And {more} more."),
    }
}

/// The calendar and machines, if the user has set up any that a new list of orders should keep.
fn shop_floor(instance: &Instance) -> Option<Shop> {
    let Shop {
        unit,
        calendar,
        machines,
        ..
    } = instance.shop();
    let is_set_up = !(calendar.shifts.is_empty() && calendar.holidays.is_empty())
        || machines
            .iter()
            .any(|machine| *machine != model::Machine::named(&*machine.name));
    is_set_up.then(|| Shop {
        unit: *unit,
        calendar: calendar.clone(),
        machines: machines.clone(),
        ..Shop::default()
    })
}
