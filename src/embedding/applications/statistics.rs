//! Correlations.

/// Sums over pairs of numbers, for their linear correlation.
#[derive(Clone, Copy, Default)]
pub struct Moments {
    count: f64,
    means: [f64; 2],
    /// The sums of `x²`, `y²` and `xy`, about the means.
    products: [f64; 3],
}

impl Moments {
    pub fn of(pairs: impl Iterator<Item = [f64; 2]> + Clone) -> Self {
        let (count, x, y) =
            pairs.clone().fold((0.0, 0.0, 0.0), |sum, [x, y]| (sum.0 + 1.0, sum.1 + x, sum.2 + y));
        let means = [x, y].map(|sum| sum / f64::max(count, 1.0));
        let centred = pairs.map(|[x, y]| [x - means[0], y - means[1]]);
        let products = centred.fold([0.0; 3], |[xx, yy, xy], [x, y]| [xx + x * x, yy + y * y, xy + x * y]);
        Self { count, means, products }
    }

    /// Merges in the moments of other pairs (Chan, Golub and LeVeque, 1979).
    pub fn join(&mut self, other: Self) {
        let fraction = other.count / (self.count + other.count).max(1.0);
        let [x, y] = [0, 1].map(|axis| other.means[axis] - self.means[axis]);
        for ((own, other), between) in self.products.iter_mut().zip(other.products).zip([x * x, y * y, x * y])
        {
            *own += other + between * self.count * fraction;
        }
        self.means = [self.means[0] + x * fraction, self.means[1] + y * fraction];
        self.count += other.count;
    }

    /// Pearson's coefficient; `None` if either number never varies.
    pub fn correlation(self) -> Option<f64> {
        let [xx, yy, xy] = self.products;
        Some(xy / xx.sqrt() / yy.sqrt()).filter(|value| value.is_finite()).map(|value| value.clamp(-1.0, 1.0))
    }
}

/// Spearman's coefficient, over the items of which both numbers are finite.
pub fn rank_correlation(xs: &[f64], ys: &[f64]) -> Option<f64> {
    let known = xs.iter().zip(ys).filter(|(x, y)| x.is_finite() && y.is_finite());
    let (xs, ys): (Vec<f64>, Vec<f64>) = known.map(|(&x, &y)| (x, y)).unzip();
    let (xs, ys) = (ranks(&xs), ranks(&ys));
    Moments::of(xs.iter().zip(&ys).map(|(&x, &y)| [x, y])).correlation()
}

/// Ties share their mean rank. Values that differ only by rounding are ties, as those of symmetric nodes are.
fn ranks(values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_unstable_by(|&a, &b| values[a].total_cmp(&values[b]));
    let (mut ranks, mut below) = (vec![0.0; values.len()], 0.0);
    for tied in order.chunk_by(|&a, &b| values[b] - values[a] <= 1e-12 * values[b].abs()) {
        tied.iter().for_each(|&item| ranks[item] = below + 0.5 * tied.len() as f64);
        below += tied.len() as f64;
    }
    ranks
}
