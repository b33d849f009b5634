//! Shows what a link holds.

use bridge::files;
use formats::link::{Link, Shared};
use leptos::{prelude::*, task::spawn_local};

use super::Links;
use crate::workspace::{Origin, Snapshot, View, Workspace};

pub(super) const TAB_KEY: &str = "tab";

impl Links {
    /// Whatever was open stays if the link cannot be read.
    pub(crate) fn open(self, workspace: Workspace, fragment: String) {
        let revision = workspace.begin_reading();
        spawn_local(async move {
            match files::decode_link(fragment).await {
                _ if !workspace.is_current(revision) => {}
                Ok(Link::Shared(shared)) => self.show(workspace, shared),
                Ok(Link::Floor(excerpt)) => {
                    workspace.cancel_reading();
                    self.excerpt.set(Some(excerpt));
                    workspace.view.set(View::Floor);
                }
                Err(error) => {
                    self.excerpt.set(None);
                    workspace.view.set(View::Chart);
                    workspace.fail_reading(error);
                }
            }
        });
    }

    fn show(self, workspace: Workspace, shared: Shared) {
        let mut snapshot = Snapshot::of(shared.document, Origin::Link);
        apply_pairs(&mut snapshot, &shared.settings, shared.view);
        if shared.embed {
            snapshot.view = View::Chart;
        }
        self.excerpt.set(None);
        self.date(snapshot.plan.clone(), shared.made_at);
        workspace.embedded.set(shared.embed);
        workspace.restore(snapshot);
    }
}

/// Takes the settings and the view of a link or a saved plan. What is not understood is named.
pub(crate) fn apply_pairs(
    snapshot: &mut Snapshot,
    settings: &[(String, String)],
    mut view: Vec<(String, String)>,
) {
    for (key, value) in settings {
        if let (Err(reason), Some(understood)) =
            (snapshot.settings.set(key, value), &mut snapshot.understood)
        {
            understood
                .notices
                .push(format!("A solver setting was left out. {reason}"));
        }
    }
    if let Some(position) = view.iter().position(|(key, _)| key == TAB_KEY) {
        snapshot.view = View::from_name(&view.remove(position).1).unwrap_or(View::Chart);
    }
    snapshot.view_state = view;
}
