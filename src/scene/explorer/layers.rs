//! The layers that the renderer draws, and which of them it must take anew.

/// The layers of the picture, from bottom to top.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    /// The map or the graticule.
    Backdrop,
    Regions,
    /// The scene's own marks.
    Graph,
    /// Distance circles.
    Circles,
    /// A geodesic, and the path that it is compared with.
    Routes,
    /// A packet or a wave.
    Play,
    /// The selected nodes, and what is under the pointer.
    Highlight,
}

impl Layer {
    /// Every layer, in drawing order.
    pub const ALL: [Self; 7] = [
        Self::Backdrop,
        Self::Regions,
        Self::Graph,
        Self::Circles,
        Self::Routes,
        Self::Play,
        Self::Highlight,
    ];
}

/// What has changed since the renderer last looked. A moving camera changes none of it.
#[derive(Clone, Copy, Default)]
pub struct Changes {
    /// Whether each [`Layer`] has changed.
    pub layers: [bool; Layer::ALL.len()],
    /// The terrain's shape.
    pub relief: bool,
    /// The mask of the land.
    pub land: bool,
}

impl Changes {
    /// Everything, for a renderer that has nothing yet.
    pub const ALL: Self = Self { layers: [true; Layer::ALL.len()], relief: true, land: true };
}
