//! Every colour of a picture, for the GPU, the legend and the exports alike.

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};

/// Red, green and blue in sRGB, and opacity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable, Serialize, Deserialize)]
#[repr(C)]
pub struct Color(pub [u8; 4]);

const fn rgb(hex: u32) -> Color {
    Color((hex << 8 | 0xff).to_be_bytes())
}

impl Color {
    /// The same colour at an opacity from 0 to 1.
    pub fn with_opacity(self, opacity: f64) -> Self {
        let [red, green, blue, _] = self.0;
        Self([red, green, blue, (opacity * 255.0).round() as u8])
    }

    /// The opacity, from 0 to 1.
    pub fn opacity(self) -> f64 {
        f64::from(self.0[3]) / 255.0
    }

    /// Interpolates linearly to another colour, with `t` from 0 to 1.
    pub fn mix(self, other: Self, t: f64) -> Self {
        Self(std::array::from_fn(|i| {
            (f64::from(self.0[i]) * (1.0 - t) + f64::from(other.0[i]) * t).round() as u8
        }))
    }

    /// As `#rrggbb`, without the opacity.
    pub fn hex(self) -> String {
        format!("#{:06x}", u32::from_be_bytes(self.0) >> 8)
    }
}

/// Evenly spaced colours to interpolate between.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ramp(pub [Color; 9]);

impl Ramp {
    fn sampling(color_at: impl Fn(f64) -> Color) -> Self {
        Self(std::array::from_fn(|stop| color_at(stop as f64 / 8.0)))
    }

    fn through(stops: &[u32]) -> Self {
        let stops: Vec<Color> = stops.iter().copied().map(rgb).collect();
        Self::sampling(|t| interpolate(&stops, t))
    }

    /// The colour at `t`, which is clamped to the range from 0 to 1.
    pub fn at(&self, t: f64) -> Color {
        interpolate(&self.0, t)
    }
}

fn interpolate(stops: &[Color], t: f64) -> Color {
    let position = t.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
    let stop = (position as usize).min(stops.len() - 2);
    stops[stop].mix(stops[stop + 1], position - stop as f64)
}

/// Light or dark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Theme {
    /// Dark marks on paper.
    #[default]
    Light,
    /// Bright marks on slate.
    Dark,
}

/// The colours of a theme, by their use.
#[derive(Clone, Copy, Debug)]
pub struct Palette {
    /// Behind everything. The page's style sheet has the same colour.
    pub background: Color,
    /// The land, or the inside of a disk, globe or tile.
    pub land: Color,
    /// The sea.
    pub water: Color,
    /// The shading of slopes that face away from the light.
    pub shadow: Color,
    /// Labels and places.
    pub ink: Color,
    /// Coasts, borders, graticules and plain edges.
    pub line: Color,
    /// Nodes that are not coloured by anything.
    pub node: Color,
    /// The selection and its geodesic.
    pub accent: Color,
    /// What the geodesic is compared with: the great circle, or the shortest path.
    pub comparison: Color,
    /// For a mark that warns.
    pub caution: Color,
}

impl Theme {
    /// The theme's colours, apart from its ramps.
    pub fn palette(self) -> Palette {
        let pick = |light, dark| rgb(if self == Self::Light { light } else { dark });
        Palette {
            background: pick(0xf3f4f6, 0x0e1218),
            land: pick(0xfffdf8, 0x28313e),
            water: pick(0xd8e4ee, 0x141d2a),
            shadow: pick(0x5d6f94, 0x03050a),
            ink: pick(0x1b2230, 0xeef2f8),
            line: pick(0x566379, 0x9babc4),
            node: pick(0x2b5fa8, 0x7db7ff),
            accent: pick(0xd97400, 0xffb340),
            comparison: pick(0x00806b, 0x3fdcbc),
            caution: pick(0xf5c400, 0xffe04a),
        }
    }

    /// Red to blue through a grey that shows on the ground, for marks whose value has a sign.
    pub fn diverging(self) -> Ramp {
        Ramp::through(match self {
            Self::Light => &[0xb3121f, 0xdd5245, 0xa5a3ad, 0x4b8fd0, 0x14509e],
            Self::Dark => &[0xff5c52, 0xf08373, 0x8a90a0, 0x62a5ea, 0x6cc4ff],
        })
    }

    /// Viridis, without the end that would vanish against the ground.
    pub fn sequential(self) -> Ramp {
        Ramp::sampling(|t| {
            let position = if self == Self::Light { 0.92 * (1.0 - t) } else { 0.25 + 0.75 * t };
            let (red, green, blue) = colorous::VIRIDIS.eval_continuous(position).into_tuple();
            Color([red, green, blue, 255])
        })
    }

    /// Colours the surface by its height, muted so that edges show on it.
    pub fn altitude(self) -> Ramp {
        Ramp::through(match self {
            Self::Light => &[0xdcebdd, 0xe9f0cf, 0xf9eebd, 0xf8d9a4, 0xf2bc92],
            Self::Dark => &[0x22344a, 0x24495a, 0x2f6260, 0x56775a, 0x8c8450],
        })
    }

    /// As [`Self::diverging`], with a middle that stands out from the map, since a trunk's curvature is often near 0.
    pub fn bold_diverging(self) -> Ramp {
        Ramp::through(match self {
            Self::Light => &[0xc4121f, 0xb23a48, 0x55526b, 0x2f6cb3, 0x1a7fe0],
            Self::Dark => &[0xff5c52, 0xf8968a, 0xd0d3de, 0x86bcf2, 0x45adff],
        })
    }

    /// For how much slower a place has become.
    pub fn added_delay(self) -> Ramp {
        Ramp::through(match self {
            Self::Light => &[0xfffdf8, 0xfdd58a, 0xf59a48, 0xdd5230, 0xa3121f],
            Self::Dark => &[0x5c677a, 0x9a6a58, 0xd9693c, 0xf59a48, 0xffe08a],
        })
    }

    /// For the latency fit's heights, which unlike those of [`Self::altitude`] are bad.
    pub fn slowness(self) -> Ramp {
        Ramp::through(match self {
            Self::Light => &[0xf7f5ee, 0xf1e8e4, 0xe6d4e2, 0xd2bbdc, 0xb79fd0],
            Self::Dark => &[0x28313e, 0x34364c, 0x443c5e, 0x594573, 0x74528a],
        })
    }

    /// Colours the surface by its Gaussian curvature: the hues of [`Self::diverging`], muted.
    pub fn gaussian_curvature(self) -> Ramp {
        Ramp::through(match self {
            Self::Light => &[0xe58f80, 0xf6c6b8, 0xf9f8f6, 0xbcd7ec, 0x7cafdc],
            Self::Dark => &[0x8c3630, 0x5a3037, 0x242b36, 0x24466b, 0x28659f],
        })
    }

    /// Colours the surface by how it has changed: blue for less and red for more.
    pub fn change(self) -> Ramp {
        Ramp::through(match self {
            Self::Light => &[0x4f90cc, 0xa9cce8, 0xf9f8f6, 0xf4b29e, 0xdb5f4e],
            Self::Dark => &[0x2f7cc4, 0x264f7a, 0x242b36, 0x6e343a, 0xbd4338],
        })
    }

    /// Colours the surface by its delay from a point: a glow that dies away.
    pub fn delay(self) -> Ramp {
        Ramp::through(match self {
            Self::Light => &[0xffc45e, 0xfbe7a1, 0xe2f0cb, 0xc3e0e2, 0xc4c8e8],
            Self::Dark => &[0xa8761f, 0x66703a, 0x2b5a5a, 0x213b58, 0x221f3d],
        })
    }

    /// For a level map of the delay from a place: warm where it is near, and cold where it is far.
    pub fn delay_from_origin(self) -> Ramp {
        Ramp::through(match self {
            Self::Light => &[0xfca636, 0xfde27a, 0xb4dfa0, 0x74c3c9, 0x8397d6, 0x9a78bd],
            Self::Dark => &[0xc98a1e, 0x8d8b35, 0x3f7d5c, 0x25637f, 0x37478c, 0x4d3178],
        })
    }

    /// For areas of a map: the [`Self::categories`], with violet and brown for the blues that would pass for water.
    pub fn areas(self) -> [Color; 8] {
        let mut colors = self.categories();
        (colors[0], colors[5]) = (rgb(if self == Self::Light { 0x5b45c2 } else { 0x9a86ff }), rgb(0x9c7248));
        colors
    }

    /// For categories: the colour-blind-safe hues of Okabe and Ito, and two of Paul Tol's.
    pub fn categories(self) -> [Color; 8] {
        let (blue, wine) = if self == Self::Light { (0x0072b2, 0x882255) } else { (0x3d8fe0, 0xf0e442) };
        [blue, 0xe69f00, 0x009e73, 0xcc79a7, 0xd55e00, 0x7fcdf5, wine, 0x999933].map(rgb)
    }
}
