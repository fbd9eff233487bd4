//! The layout methods. Each is a file that implements [`LayoutMethod`], a variant of [`Method`] and a row of
//! `methods!`.

pub mod big_bang;
pub mod classical;
pub(super) mod landmark;
mod lgs;
pub(super) mod projection;
pub(super) mod sgd;
mod smacof;
pub(super) mod sparse;
mod tangent;

pub(super) mod azimuthal;
pub(super) mod field;
pub(super) mod interface;
pub(super) mod options;
pub(super) mod recording;
mod springs;

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::geometry::Space;
use interface::{LayoutMethod, Procedure, SurfaceDescent};

/// How the layout is computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    /// Stochastic gradient descent on every pair of nodes.
    #[default]
    Sgd,
    /// The same descent on each node's nearest few and on a sample of landmarks, for large graphs.
    Sparse,
    /// Multidimensional scaling by majorisation, in any dimension.
    Smacof,
    /// Classical multidimensional scaling, by eigenvectors, in any dimension.
    Classical,
    /// SMACOF on a few landmarks, and the other nodes placed from those, for large graphs in any dimension.
    Landmark,
    /// Particles that burst from one point and settle, in any dimension; hard on the worst pairs.
    BigBang,
    /// Local to global: each node keeps its distances only to those that it is most connected to.
    Lgs,
    /// Springs that move one node at a time in its tangent plane.
    Tangent,
    /// A flat drawing wrapped onto the hyperbolic plane or the sphere.
    Projection,
}

macro_rules! methods {
    ($($method:ident => $implementation:expr,)*) => {
        impl Method {
            /// Every method, the default first.
            pub const ALL: [Self; [$(Method::$method),*].len()] = [$(Self::$method),*];

            pub(super) fn implementation(self) -> &'static dyn LayoutMethod {
                match self {
                    $(Self::$method => &$implementation,)*
                }
            }
        }
    };
}

methods! {
    Sgd => sgd::SgdMethod,
    Sparse => sparse::SparseMethod,
    Smacof => smacof::SmacofMethod,
    Classical => classical::ClassicalMethod,
    Landmark => landmark::LandmarkMethod,
    BigBang => big_bang::BigBangMethod,
    Lgs => lgs::LgsMethod,
    Tangent => tangent::TangentMethod,
    Projection => projection::ProjectionMethod,
}

impl Method {
    /// Whether it works in any number of dimensions, and not only on surfaces.
    pub fn takes_dimensions(self) -> bool {
        self.implementation().takes_dimensions()
    }

    pub fn draws_in(self, space: Space) -> bool {
        self.implementation().draws_in(space)
    }

    /// Whether it reads one of the command's method-specific flags, given without its dashes.
    pub fn reads_flag(self, flag: &str) -> bool {
        self.implementation().flags().contains(&flag)
    }

    /// How it descends, if it is one of the methods that search the spaces.
    pub(super) fn descent(self) -> Option<&'static dyn SurfaceDescent> {
        match self.implementation().procedure() {
            Procedure::Descent(descent) => Some(descent),
            Procedure::Euclidean(_) | Procedure::Mapping(_) => None,
        }
    }

    /// Its name in a message: the flag's value, and the name in the app's menu where that differs.
    pub(super) fn described(self) -> String {
        let (value, label) = (self.to_string(), self.implementation().label());
        if value.eq_ignore_ascii_case(label) { value } else { format!("{value} ({label})") }
    }
}

/// Writes the value of the `--method` flag.
impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
