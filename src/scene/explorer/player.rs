//! Keeps the time of a selection's animation.

use crate::scene::Scene;
use crate::scene::animation::Animation;
use crate::scene::marks::Marks;

#[derive(Default)]
pub struct Player {
    /// Of this moment.
    pub marks: Marks,
    play: Option<Animation>,
    /// How much of it has been played, from 0 to 1.
    share: f64,
}

impl Player {
    /// Starts a play, unless it is the one under way. With no animation it goes straight to its end.
    pub fn follow(&mut self, play: Option<&Animation>, scene: &Scene, animated: bool) {
        if self.play.as_ref() != play {
            (self.play, self.share) = (play.cloned(), if animated { 0.0 } else { 1.0 });
        }
        self.marks = play.map(|play| play.marks(scene, self.share)).unwrap_or_default();
    }

    /// Lets time pass. Says whether the marks have changed.
    pub fn advance(&mut self, scene: &Scene, elapsed_ms: f64) -> bool {
        let Some(play) = self.play.as_ref().filter(|_| self.share < 1.0) else { return false };
        self.share = (self.share + elapsed_ms / play.duration_ms()).clamp(0.0, 1.0);
        self.marks = play.marks(scene, self.share);
        true
    }
}
