//! Brings saved work back.

use bridge::{Source, files};
use formats::{Format, ReadError, ReadOptions};
use leptos::{prelude::*, task::spawn_local};
use model::{Instance, Shop};

use super::{
    Saved,
    saving::keep,
    store::{self, Content, Stored},
    work::{UNTITLED, Work},
};
use crate::{
    app::open_example,
    share::{address, apply_pairs},
    workspace::{Origin, Snapshot},
};

impl Saved {
    /// Opens the work that this entry of the tab's history had, or else the last that was saved,
    /// or else the example.
    pub(crate) fn resume(self) {
        let id = address::marked();
        let remembered = self.works.try_update_value(|works| {
            let position = works.iter().position(|it| id.is_some() && it.id == id)?;
            Some(works.remove(position))
        });
        if let Some(work) = remembered.flatten() {
            return self.show(work);
        }
        if id.is_some() || store::expects_plans() {
            return self.open(id, true);
        }
        self.show_example();
        spawn_local(async move {
            let is_untouched = || {
                self.works
                    .with_value(|works| works.iter().all(|it| it.id.is_none()))
            };
            let found = store::list().await.is_ok_and(|plans| !plans.is_empty());
            let is_example = self.workspace.origin.get_untracked() == Origin::Example;
            if found && is_example && is_untouched() && !self.workspace.reading.get_untracked() {
                self.open(None, true);
            }
        });
    }

    fn show_example(self) {
        self.visit();
        open_example(self.workspace);
    }

    /// Opens it as the store has it. Unless `with_view`, the user stays where they are.
    pub(super) fn open(self, id: Option<String>, with_view: bool) {
        let workspace = self.workspace;
        let revision = workspace.begin_reading();
        spawn_local(async move {
            self.flushed().await;
            let work = match store::load(id.as_deref()).await {
                Ok(Some(stored)) => Some(work_of(stored).await),
                Ok(None) => None,
                Err(trouble) => {
                    self.trouble.set(Some(trouble));
                    workspace.warn(trouble);
                    None
                }
            };
            match work {
                _ if !workspace.is_current(revision) => {}
                Some(Ok(mut work)) => {
                    if !with_view {
                        work.snapshot.view = workspace.view.get_untracked();
                    }
                    self.show(work);
                }
                Some(Err(error)) => workspace.fail_reading(error),
                None => self.show_example(),
            }
        });
    }

    fn show(self, mut work: Work) {
        self.visiting.set_value(false);
        self.workspace.restore(work.snapshot.clone());
        self.links.date(work.snapshot.plan.clone(), work.made_at);
        work.number = self.workspace.opened.get_untracked();
        if let Some(id) = &work.id {
            address::mark(id);
        }
        self.works.update_value(|works| {
            works.retain(|other| other.id != work.id && other.number != work.number);
            keep(works, work);
        });
    }

    pub(super) fn open_id(self) -> Option<String> {
        self.works.with_value(|works| works.last()?.id.clone())
    }
}

async fn work_of(Stored { summary, content }: Stored) -> Result<Work, ReadError> {
    if content.version > store::VERSION {
        return Err(ReadError::whole(
            "This plan was saved by a newer version of Zeroslack.",
            "Reload the page, and open it again.",
        ));
    }
    let mut snapshot = snapshot_of(&content, &summary.title).await?;
    snapshot.text = content.text;
    snapshot.unread = content.unread && snapshot.text.is_some();
    snapshot.options.format = content.format.as_deref().and_then(Format::from_name);
    snapshot.options.index = content.index.map(|index| index as usize);
    apply_pairs(&mut snapshot, &content.settings, content.view);
    let made_at = content.made_at.map(|seconds| seconds as i64);
    Ok(Work {
        id: Some(summary.id),
        revision: summary.revision,
        ..Work::new(0, snapshot, made_at)
    })
}

async fn snapshot_of(content: &Content, title: &str) -> Result<Snapshot, ReadError> {
    let Some(json) = content.document.clone() else {
        return Ok(Snapshot::blank(Origin::Saved));
    };
    let read = files::read(&Source::Text(json), &ReadOptions::default()).await;
    let mut document = read.outcome?.document;
    // Renaming changes only the list's title, which the shop takes here.
    let shop = document.instance.shop();
    if shop.name.as_deref().unwrap_or(UNTITLED) != title {
        let renamed = Instance::new(Shop {
            name: Some(title.into()),
            ..shop.clone()
        });
        document.instance = renamed.unwrap_or(document.instance);
    }
    Ok(Snapshot::of(document, Origin::Saved))
}
