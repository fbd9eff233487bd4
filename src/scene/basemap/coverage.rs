//! How much of each pixel is land, by exact area.
//!
//! Going south from the pole, which is sea, each coast that is crossed adds or takes away land according to
//! its direction. So coasts need not be joined into rings or cut at ±180°, and Antarctica needs no far side.

use glam::DVec2;

/// The map covers mesh coordinates from `-REACH` to `REACH` on both axes.
pub const REACH: f64 = 0.9;
/// Pixels along a side of [`Basemap::land`].
pub const LAND_SIDE: usize = 2048;

const SIDE: f64 = LAND_SIDE as f64;

/// For each row from the north, the columns whose fraction of land differs from the row before, and by how
/// much.
pub struct Coverage {
    changes: Vec<Vec<(u16, f32)>>,
}

impl Coverage {
    /// Starts with sea everywhere.
    pub fn new() -> Self {
        Self { changes: vec![Vec::new(); LAND_SIDE + 1] }
    }

    /// Adds a piece of coast, in mesh coordinates, that has the land on its right.
    pub fn add_coast(&mut self, from: DVec2, to: DVec2) {
        let [from, to] = [from, to].map(|p| DVec2::new(REACH + p.x, REACH - p.y) * (SIDE / (2.0 * REACH)));
        let (west, east) = (from.x.min(to.x).max(0.0), from.x.max(to.x).min(SIDE));
        if west >= east || from.y.min(to.y) >= SIDE {
            return;
        }
        let slope = (to.y - from.y) / (to.x - from.x);
        for column in west as usize..east.ceil() as usize {
            let (left, right) = (west.max(column as f64), east.min(column as f64 + 1.0));
            let [a, b] = [left, right].map(|x| from.y + (x - from.x) * slope);
            self.add_within_column(column as u16, (right - left).copysign(to.x - from.x), a.min(b), a.max(b));
        }
    }

    fn add_within_column(&mut self, column: u16, width: f64, top: f64, bottom: f64) {
        // A horizontal piece is given a little height, so that it can be shared out among rows like any
        // other.
        let bottom = bottom.max(top + 1e-6);
        if bottom <= 0.0 {
            return self.changes[0].push((column, width as f32));
        }
        let per_row = width / (bottom - top);
        if top < 0.0 {
            self.changes[0].push((column, (per_row * -top) as f32));
        }
        for row in top as usize..(bottom.ceil() as usize).min(LAND_SIDE) {
            let (enter, leave) = ((top - row as f64).max(0.0), (bottom - row as f64).min(1.0));
            let (amount, depth) = (per_row * (leave - enter), (enter + leave) / 2.0);
            self.changes[row].push((column, (amount * (1.0 - depth)) as f32));
            self.changes[row + 1].push((column, (amount * depth) as f32));
        }
    }

    /// The pixels, in rows from south to north.
    pub fn into_bytes(self) -> Vec<u8> {
        let mut bytes = vec![0; LAND_SIDE * LAND_SIDE];
        let (mut fractions, mut current) = (vec![0.0_f32; LAND_SIDE], vec![0; LAND_SIDE]);
        for (row, changes) in bytes.chunks_mut(LAND_SIDE).rev().zip(self.changes) {
            for (column, change) in changes {
                let column = usize::from(column);
                fractions[column] += change;
                current[column] = (fractions[column] * 255.0 + 0.5) as u8;
            }
            row.copy_from_slice(&current);
        }
        bytes
    }
}
