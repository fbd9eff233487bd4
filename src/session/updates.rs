//! What the viewer and the page have had of a workspace, and what they need next.

use super::workspace::Workspace;
use crate::embedding::Embedding;
use crate::manifold::MeshFrame;
use crate::scene::basemap::Basemap;
use crate::scene::subject::{Analysis, Subject};
use crate::scene::{Placement, Scene, Selection, Update};

/// What the viewer was last sent.
#[derive(Default)]
pub struct Sent {
    /// Whether it has any scene of this data.
    anything: bool,
    /// Whether that scene has the present subject's nodes, edges and style.
    pub scene: bool,
    /// Whether the page has the final result of the present task.
    pub result: bool,
    /// The frame of its map.
    frame: Option<MeshFrame>,
    /// The last geodesic or circles in that scene, which are costly to find.
    lines: Option<Selection>,
}

impl Workspace {
    /// Starts the viewer afresh, since it has been showing something else.
    pub(super) fn resend(&mut self) {
        self.sent = Sent::default();
    }

    /// The marks for what the user has picked. `lines` are used if they are of the same nodes, and else replaced.
    pub(super) fn picked(&self, subject: &Subject, lines: &mut Option<Selection>) -> Selection {
        let nodes = subject.nodes(&self.selection);
        if let Some(outcast) = subject.outcast(&self.selection) {
            return Selection { nodes: vec![outcast], ..Selection::default() };
        }
        let play = self.is_solved.then(|| self.uses.play(subject, &nodes)).flatten();
        match play {
            Some(play) => Selection::playing(nodes, play, self.theme),
            None => {
                lines.take_if(|lines| lines.nodes != nodes);
                lines.get_or_insert_with(|| Selection::new(subject, nodes, &self.style, self.theme)).clone()
            }
        }
    }

    /// What the viewer needs to show the work so far, unless there is nothing to show yet.
    pub fn update(&mut self) -> Option<Update> {
        let mut update = Update { fresh: !self.sent.anything, ..Update::default() };
        if !self.is_solved {
            match self.current()? {
                // Only the nodes move while a layout settles.
                Analysis::Embedding(embedding) if self.sent.scene => {
                    return Some(self.moved(&embedding));
                }
                analysis => self.adopt(analysis),
            }
        }
        let subject = self.subject.as_ref()?;
        if !self.sent.scene {
            let scene = Scene::new(subject, &self.style, self.theme);
            self.legends.clone_from(&scene.legends);
            update.scene = Some(scene);
        }
        if let Analysis::Manifold(manifold) = &subject.analysis
            && self.sent.frame.replace(manifold.frame) != Some(manifold.frame)
        {
            update.basemap = Some(Basemap::new(&manifold.frame));
        }
        let mut lines = self.sent.lines.take().filter(|_| self.sent.scene);
        let selection = self.picked(subject, &mut lines);
        self.selection_legend.clone_from(&selection.legend);
        (self.sent.anything, self.sent.scene, self.sent.lines) = (true, true, lines);
        Some(Update { selection: Some(selection), ..update })
    }

    fn moved(&mut self, embedding: &Embedding) -> Update {
        let nodes = self.subject.as_ref().map(|subject| subject.nodes(&self.selection)).unwrap_or_default();
        Update {
            placement: Some(Placement::of_embedding(embedding, &self.style)),
            selection: Some(Selection { nodes, ..Selection::default() }),
            ..Update::default()
        }
    }

    /// The final result as JSON, once for each task. A series is one result.
    pub fn take_result(&mut self) -> Option<String> {
        let is_new = self.is_solved && !std::mem::replace(&mut self.sent.result, true);
        let subject = self.result().filter(|_| is_new)?;
        self.series().map_or_else(|| serde_json::to_string(&subject.analysis), serde_json::to_string).ok()
    }
}
