//! A series as the steps from each time to the next, which is all that wiggle depends on.

use crate::data::TimeSeries;

/// One layer, with a value for each step.
pub struct Band {
    /// The layer's value at the later time of each step.
    pub thickness: Vec<f64>,
    /// The change in its value over each step.
    pub change: Vec<f64>,
}

impl Band {
    /// The layer's wiggle when the boundary that it rests on moves by `slopes`.
    pub fn wiggle_on(&self, slopes: &[f64]) -> f64 {
        let term =
            |thickness: f64, change: f64, slope: f64| thickness * (slope.abs() + (slope + change).abs());
        let [(a, a_rest), (b, b_rest), (c, c_rest)] =
            [&self.thickness[..], &self.change, slopes].map(<[f64]>::as_chunks::<4>);
        // Four sums, so that the compiler may vectorise.
        let mut sums = [0.0; 4];
        for ((a, b), c) in a.iter().zip(b).zip(c) {
            for lane in 0..4 {
                sums[lane] += term(a[lane], b[lane], c[lane]);
            }
        }
        let rest = a_rest.iter().zip(b_rest).zip(c_rest).map(|((&a, &b), &c)| term(a, b, c));
        0.5 * (sums.iter().sum::<f64>() + rest.sum::<f64>())
    }

    /// Turns the slopes of the boundary under the layer into those of the one above it.
    pub fn stack_on(&self, slopes: &mut [f64]) {
        slopes.iter_mut().zip(&self.change).for_each(|(slope, change)| *slope += change);
    }
}

/// All layers, scaled so that their products neither overflow nor vanish.
pub struct Steps {
    pub bands: Vec<Band>,
    /// How many steps each band has.
    pub count: usize,
    /// What 1 stands for: a power of two, so that scaling rounds nothing.
    pub unit: f64,
}

impl Steps {
    pub fn of(series: &TimeSeries) -> Self {
        let values = series.layers.iter().flat_map(|layer| &layer.values);
        let largest = values.fold(f64::MIN_POSITIVE, |max, &value| max.max(value));
        let unit = libm::scalbn(1.0, libm::ilogb(largest));
        let band = |values: &[f64]| Band {
            thickness: values.iter().skip(1).map(|value| value / unit).collect(),
            change: values.windows(2).map(|pair| (pair[1] - pair[0]) / unit).collect(),
        };
        let bands = series.layers.iter().map(|layer| band(&layer.values)).collect();
        Self { bands, count: series.times.len().saturating_sub(1), unit }
    }

    /// Some of the layers, at no more than `max_steps` evenly spread steps.
    pub fn sample(&self, layers: &[usize], max_steps: usize) -> Self {
        let count = self.count.min(max_steps);
        let step = |index: usize| (index as u64 * self.count as u64 / count as u64) as usize;
        let picked = |all: &[f64]| (0..count).map(|index| all[step(index)]).collect();
        let band = |band: &Band| Band { thickness: picked(&band.thickness), change: picked(&band.change) };
        Self { bands: layers.iter().map(|&layer| band(&self.bands[layer])).collect(), count, unit: self.unit }
    }

    /// The weighted 1-norm wiggle of layers stacked on a baseline that moves by `shifts`.
    pub fn wiggle(&self, order: &[usize], shifts: &[f64]) -> f64 {
        let (mut slopes, mut sum) = (shifts.to_vec(), 0.0);
        for &layer in order {
            sum += self.bands[layer].wiggle_on(&slopes);
            self.bands[layer].stack_on(&mut slopes);
        }
        sum
    }
}
