//! Follows the workspace, and writes what has changed to the store.

use std::sync::Arc;

use bridge::{Source, files};
use formats::Target;
use leptos::{prelude::*, task::spawn_local};

use super::{
    Saved, store,
    work::{Change, Work, same_content, same_document},
};
use crate::{
    share::address,
    workspace::{Origin, Snapshot},
};

/// For going back without the store, and for undoing into the same record.
const WORKS_REMEMBERED: usize = 6;

/// While solving, saving waits this long, and a millisecond more for every ten operations.
const PAUSE_MILLISECONDS: usize = 250;
const POLL_MILLISECONDS: usize = 10;

impl Saved {
    /// Runs in an effect.
    pub(super) fn notice_changes(self) {
        let workspace = self.workspace;
        let mut snapshot = workspace.snapshot();
        let made_at = self.links.made_at.get();
        // A file or link that is on its way, or has failed, has not changed the open work.
        let is_elsewhere = workspace
            .source
            .with(|it| matches!(it, Source::File { .. }))
            && (workspace.reading.get() || workspace.read_error.with(Option::is_some));
        let is_guest = workspace.embedded.get() || self.links.excerpt.with(Option::is_some);
        let mut number = workspace.opened.get();
        if is_elsewhere || is_guest || (snapshot.instance.is_none() && snapshot.text.is_none()) {
            return;
        }
        // Pasted text is new work from the start, and must not go into the record of the old.
        if snapshot.unread && workspace.is_text_arriving() {
            number += 1;
            (snapshot.instance, snapshot.plan, snapshot.run) = (None, None, None);
        }
        let visiting = self.visiting.try_update_value(std::mem::take) == Some(true);
        let visiting = visiting && !matches!(snapshot.origin, Origin::Pasted | Origin::File);
        self.works.update_value(|works| {
            let was_open = works.last().is_some_and(|work| work.number == number);
            let mut work = take_work(works, number, &snapshot, visiting);
            let change = work.update(snapshot, made_at);
            if let Some(id) = work
                .id
                .as_deref()
                .filter(|_| !was_open || change == Change::Content)
            {
                match untrack(|| workspace.is_solving()) {
                    true => address::mark_soon(id),
                    false => address::mark(id),
                }
            }
            keep(works, work);
        });
        self.write();
    }

    pub(super) fn write(self) {
        if self
            .writing
            .try_update_value(|busy| std::mem::replace(busy, true))
            != Some(false)
        {
            return;
        }
        spawn_local(async move {
            while let Some(work) = self.next_unsaved() {
                let operations = work
                    .snapshot
                    .instance
                    .as_ref()
                    .map_or(0, |it| it.op_count());
                self.save(work).await;
                for _ in 0..(PAUSE_MILLISECONDS + operations / 10) / POLL_MILLISECONDS {
                    if !untrack(|| self.workspace.is_solving()) {
                        break;
                    }
                    bridge::sleep(POLL_MILLISECONDS as i32).await;
                }
            }
            self.writing.set_value(false);
        });
    }

    /// Waits until the store has all that this tab can give it.
    pub(super) async fn flushed(self) {
        while self.writing.get_value() {
            bridge::sleep(POLL_MILLISECONDS as i32).await;
        }
    }

    fn next_unsaved(self) -> Option<Work> {
        let taken = self.works.try_update_value(|works| {
            let work = works.iter_mut().find(|work| work.unsaved != Change::None)?;
            let taken = work.clone();
            work.unsaved = Change::None;
            Some(taken)
        });
        taken.flatten()
    }

    async fn save(self, mut work: Work) {
        if let Some(document) = work.json.is_none().then(|| work.document()).flatten() {
            let written = files::write(document, Target::Json).await;
            work.json = written
                .ok()
                .and_then(|it| str::from_utf8(&it.0).ok().map(Arc::from));
        }
        let mut stored = work.stored();
        // Without its document, the text is all there is, and must be read again.
        stored.content.unread |= work.json.is_none();
        let changed = work.unsaved == Change::Content || self.trouble.get_untracked().is_some();
        let summary = match store::save(&stored, changed).await {
            Ok(summary) => summary,
            Err(trouble) if self.trouble.get_untracked() == Some(trouble) => return,
            Err(trouble) => {
                self.trouble.set(Some(trouble));
                return self.workspace.warn(trouble);
            }
        };
        let copied = summary.id != stored.summary.id;
        self.works.update_value(|works| {
            if copied && works.last().is_some_and(|open| open.id == work.id) {
                address::mark(&summary.id);
            }
            if let Some(kept) = works.iter_mut().find(|kept| kept.id == work.id) {
                (kept.id, kept.revision) = (Some(summary.id), summary.revision);
                if same_document(&kept.snapshot, &work.snapshot) {
                    kept.json = work.json;
                }
            }
        });
        if copied {
            self.workspace.toast(
                "This plan was changed in another tab too. Both versions are kept under Plans.",
            );
        }
        self.trouble.set(None);
        self.changes.update(|count| *count += 1);
    }
}

/// Takes the work out of the list, or begins it.
fn take_work(works: &mut Vec<Work>, number: u32, snapshot: &Snapshot, visiting: bool) -> Work {
    if let Some(position) = works.iter().position(|work| work.number == number) {
        // Text that was pasted and undone has left its number behind.
        let is_stale = visiting && works[position].snapshot.instance.is_none();
        if !is_stale {
            return works.remove(position);
        }
        works[position].number = u32::MAX;
    }
    let mut work = Work::new(number, snapshot.clone(), None);
    if visiting {
        return work;
    }
    // Undo can bring earlier work back.
    let is_same = |work: &Work| work.id.is_some() && same_content(&work.snapshot, snapshot);
    if let Some(position) = works.iter().rposition(is_same) {
        return Work {
            number,
            ..works.remove(position)
        };
    }
    let spare = works.iter().position(|work| work.disposable);
    let spare = spare.map(|position| works.remove(position));
    work.revision = spare.as_ref().map_or(0.0, |spare| spare.revision);
    work.id = spare
        .and_then(|spare| spare.id)
        .or_else(|| Some(store::new_id()));
    work.unsaved = Change::Content;
    work.disposable = matches!(snapshot.origin, Origin::Example | Origin::Library);
    work
}

pub(super) fn keep(works: &mut Vec<Work>, work: Work) {
    works.push(work);
    if works.len() > WORKS_REMEMBERED && works[0].unsaved == Change::None {
        works.remove(0);
    }
}
