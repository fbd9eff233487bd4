//! Keeps the time of a selection's animation.

use crate::scene::Scene;
use crate::scene::animation::Animation;
use crate::scene::marks::Marks;

#[derive(Default)]
pub struct Player {
    /// The marks of the present frame.
    pub marks: Marks,
    animation: Option<Animation>,
    /// How much of the animation has been played, from 0 to 1.
    progress: f64,
}

impl Player {
    /// Starts an animation, unless it is already under way. If not `animated`, it goes straight to its end.
    pub fn follow(&mut self, animation: Option<&Animation>, scene: &Scene, animated: bool) {
        if self.animation.as_ref() != animation {
            (self.animation, self.progress) = (animation.cloned(), if animated { 0.0 } else { 1.0 });
        }
        self.marks = animation.map(|animation| animation.marks(scene, self.progress)).unwrap_or_default();
    }

    /// Advances the clock. Returns whether the marks have changed.
    pub fn advance(&mut self, scene: &Scene, elapsed_ms: f64) -> bool {
        let Some(animation) = self.animation.as_ref().filter(|_| self.progress < 1.0) else { return false };
        self.progress = (self.progress + elapsed_ms / animation.duration_ms()).clamp(0.0, 1.0);
        self.marks = animation.marks(scene, self.progress);
        true
    }
}
