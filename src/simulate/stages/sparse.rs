//! Matrices of up to 500 stages with no negative entry, and their products with several cells at once.

use crate::simulate::looping::each;

/// So many cells are multiplied together, which keeps their sums in registers.
pub const LANES: usize = 16;
pub type Lanes = [f64; LANES];

/// Rows or columns that agree to this share, but for a factor, are dispersed as one.
const PROPORTIONAL: f64 = 1e-10;

/// For each row, the columns and values of its positive entries, in order.
#[derive(Clone)]
pub struct Sparse(pub Vec<Vec<(usize, f64)>>);

impl Sparse {
    pub fn count(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    /// The rows and columns at these places.
    pub fn block(&self, places: &[usize]) -> Self {
        let mut within = vec![None; self.0.len()];
        places.iter().enumerate().for_each(|(k, place)| within[*place] = Some(k));
        let row = |place: &usize| {
            let mut row: Vec<_> = self.0[*place].iter().filter_map(|(from, x)| Some((within[*from]?, *x))).collect();
            row.sort_unstable_by_key(|entry| entry.0);
            row
        };
        Self(places.iter().map(row).collect())
    }

    pub fn transposed(&self, columns: usize) -> Self {
        let mut rows = vec![Vec::new(); columns];
        for (i, row) in self.0.iter().enumerate() {
            row.iter().for_each(|(j, x)| rows[*j].push((i, *x)));
        }
        Self(rows)
    }

    pub fn times(&self, vector: &[f64]) -> Vec<f64> {
        let product = |row: &Vec<(usize, f64)>| {
            let mut sum = 0.0;
            each(row.len(), |k| sum += row[k].1 * vector[row[k].0]);
            sum
        };
        self.0.iter().map(product).collect()
    }

    /// Adds the product with each lane to `sums`.
    pub fn add_product(&self, vectors: &[Lanes], sums: &mut [Lanes]) {
        for (row, sums) in self.0.iter().zip(sums) {
            let mut own = *sums;
            each(row.len(), |k| {
                let (vector, factor) = (&vectors[row[k].0], row[k].1);
                each(LANES, |lane| own[lane] += factor * vector[lane]);
            });
            *sums = own;
        }
    }

    /// Two matrices whose product this is. The second has one row for each set of proportional rows, scaled to a greatest entry of 1.
    fn by_rows(&self) -> [Self; 2] {
        let (mut shares, mut patterns) = (Vec::new(), Vec::<Vec<_>>::new());
        for row in &self.0 {
            let size = row.iter().fold(0.0, |most: f64, entry| most.max(entry.1));
            let is_same = |pattern: &Vec<(usize, f64)>| {
                let agree = |(a, b): (&(usize, f64), &(usize, f64))| {
                    a.0 == b.0 && (a.1 * size - b.1).abs() <= PROPORTIONAL * b.1
                };
                pattern.len() == row.len() && pattern.iter().zip(row).all(agree)
            };
            let place = (!row.is_empty()).then(|| {
                patterns.iter().position(is_same).unwrap_or_else(|| {
                    patterns.push(row.iter().map(|(from, x)| (*from, x / size)).collect());
                    patterns.len() - 1
                })
            });
            shares.push(Vec::from_iter(place.map(|place| (place, size))));
        }
        [Self(shares), Self(patterns)]
    }

    /// Two matrices whose product this square one is, with few columns in the first. Offspring that are shared out among the stages
    /// in the same way whoever their parent is, as in most integral projection models, need only one.
    pub fn factors(&self) -> [Self; 2] {
        let (size, [scatter, gather]) = (self.0.len(), self.by_rows());
        let [shares, patterns] = self.transposed(size).by_rows();
        match patterns.0.len() < gather.0.len() {
            true => [patterns.transposed(size), shares.transposed(patterns.0.len())],
            false => [scatter, gather],
        }
    }
}
