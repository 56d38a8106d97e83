//! The Perron root of an irreducible matrix whose entries off the diagonal are not negative, and its positive vectors.
//!
//! Fix one index, and let `A′` be the rest of the matrix. Gaussian elimination of `λ − A′` has positive pivots exactly when `λ` exceeds the
//! root of `A′`, which lies below that of `A`. Beyond that, the last pivot of `λ − A` rises with `λ`, and is zero at the root.
//! Every step adds terms of one sign, but for the diagonal, so intervals stay narrow.

use crate::checker::budget;
use crate::checker::number::{Arithmetic, Real, Truth, crossing};

pub(crate) type Matrix<A> = Vec<Vec<Real<A>>>;

/// The indices that a chain of links leads to.
pub(crate) fn reached(count: usize, start: usize, is_link: impl Fn(usize, usize) -> bool) -> Vec<bool> {
    let (mut seen, mut pending) = (vec![false; count], vec![start]);
    seen[start] = true;
    while let Some(from) = pending.pop() {
        for (to, is_seen) in seen.iter_mut().enumerate() {
            if !*is_seen && is_link(from, to) {
                *is_seen = true;
                pending.push(to);
            }
        }
    }
    seen
}

/// `λ − A` with the indices in `order`, reduced to upper triangular form.
struct Reduced<A> {
    order: Vec<usize>,
    rows: Matrix<A>,
}

/// The index with the greatest diagonal, by a guess. It is eliminated last, as the root lies farthest above that of the rest.
fn dominant<A: Arithmetic>(matrix: &Matrix<A>) -> usize {
    let diagonal = |i: &usize| matrix[*i][*i].0.estimate();
    (0..matrix.len()).max_by(|i, j| diagonal(i).total_cmp(&diagonal(j))).unwrap_or(0)
}

/// For `λ` that exceeds the diagonal entry at `last` by `excess`. The error is whether every pivot but the last is positive.
fn reduce<A: Arithmetic>(matrix: &Matrix<A>, last: usize, excess: &Real<A>) -> Result<Reduced<A>, Truth> {
    let count = matrix.len();
    if !budget::affords(200 + (6 * count * count * (count + 8)) as u64 / 3) {
        return Err(Truth::Unknown);
    }
    let order: Vec<_> = (0..count).filter(|i| *i != last).chain([last]).collect();
    // λ enters through its excess, so that a root close to that diagonal entry loses no digits.
    let entry = |i: usize, j: usize| match (i == j, i == last) {
        (true, true) => excess.clone(),
        (true, false) => &matrix[last][last] - &matrix[i][i] + excess,
        (false, _) => -&matrix[i][j],
    };
    let mut rows: Matrix<A> = order.iter().map(|i| order.iter().map(|j| entry(*i, *j)).collect()).collect();
    for k in 0..count - 1 {
        let (done, rest) = rows.split_at_mut(k + 1);
        let pivot_row = &done[k];
        let is_positive = pivot_row[k].is_positive();
        if !is_positive.proved() {
            return Err(is_positive);
        }
        for row in rest.iter_mut().filter(|row| !row[k].is_zero().proved()) {
            let factor = &row[k] / &pivot_row[k];
            for j in k + 1..count {
                row[j] = &row[j] - &factor * &pivot_row[j];
            }
        }
    }
    Ok(Reduced { order, rows })
}

/// A number with the sign of `λ` less the root.
fn last_pivot<A: Arithmetic>(matrix: &Matrix<A>, last: usize, excess: &Real<A>) -> Real<A> {
    match reduce(matrix, last, excess) {
        Ok(reduced) => reduced.rows[matrix.len() - 1][matrix.len() - 1].clone(),
        // Then λ is at most the root of A′, which lies below that of A.
        Err(Truth::False) => Real::int(-1),
        Err(_) => Real::undefined(),
    }
}

/// Whether the root is proved negative. Positive pivots show that for a reducible matrix too.
pub(crate) fn is_stable<A: Arithmetic>(matrix: &Matrix<A>) -> bool {
    last_pivot(matrix, 0, &-&matrix[0][0]).is_positive().proved()
}

pub(crate) fn each<A>(matrix: &Matrix<A>, change: impl Fn(&Real<A>) -> Real<A>) -> Matrix<A> {
    matrix.iter().map(|row| row.iter().map(&change).collect()).collect()
}

pub(crate) fn root<A: Arithmetic>(matrix: &Matrix<A>) -> Real<A> {
    if let [row] = &matrix[..] {
        return row[0].clone();
    }
    let root = match matrix.iter().flatten().all(|entry| entry.is_within(40)) {
        true => narrow_root(&each(matrix, Real::held_fixed)),
        // The root rises with every entry.
        false => narrow_root(&each(matrix, Real::lower)).hull(&narrow_root(&each(matrix, Real::upper))),
    };
    if !A::HAS_SLOPES {
        return root;
    }
    // The root is ψAζ/ψζ for its own vectors, and by first-order perturbation it has the slopes of that with the vectors held fixed.
    let Some([left, right]) = vectors(&each(matrix, Real::held_fixed), &root.held_fixed()) else {
        return root.as_interval();
    };
    // Taking the root off the diagonal first leaves only a small remainder to multiply the vectors' widths.
    let shift = root.middle();
    let image = |i: usize| (0..matrix.len()).fold(-&shift * &right[i], |sum, j| sum + &matrix[i][j] * &right[j]);
    let images: Vec<_> = (0..matrix.len()).map(image).collect();
    (&shift + dot(&left, &images) / dot(&left, &right)).narrowed(&root)
}

/// The root lies above every diagonal entry, and at or below the greatest row sum.
fn narrow_root<A: Arithmetic>(matrix: &Matrix<A>) -> Real<A> {
    let last = dominant(matrix);
    let (diagonal, zero) = (&matrix[last][last], Real::int(0));
    // A tie at 0 is settled here, in exact fractions if the entries are such.
    if last_pivot(matrix, last, &-diagonal).is_zero().proved() {
        return zero;
    }
    let ceiling = matrix.iter().fold(zero.clone(), |most, row| most.max(&(Real::sum(row) - diagonal)));
    // A guess: for two indices with equal diagonal entries, the excess is the geometric mean of their two links.
    let loops = (0..matrix.len()).filter(|j| *j != last).map(|j| &matrix[last][j] * &matrix[j][last]);
    let guess = Real::sum(&loops.collect::<Vec<_>>()).sqrt();
    let start = if guess.is_positive().proved() { guess.min(&ceiling).scaled(-1) } else { ceiling.scaled(-1) };
    diagonal + crossing(|excess| last_pivot(matrix, last, excess), &zero, &start, Some(&ceiling))
}

/// The right Perron vector, given an enclosure of the root. Its first entry is 1.
pub(crate) fn vector<A: Arithmetic>(matrix: &Matrix<A>, root: &Real<A>) -> Option<Vec<Real<A>>> {
    let (last, count) = (dominant(matrix), matrix.len());
    let Reduced { order, rows } = reduce(matrix, last, &(root - &matrix[last][last])).ok()?;
    // At the root the last row is zero, so the last unknown is free.
    let mut vector = vec![Real::int(1); count];
    for k in (0..count - 1).rev() {
        let known = (k + 1..count).fold(Real::int(0), |sum, j| sum - &rows[k][j] * &vector[order[j]]);
        vector[order[k]] = known / &rows[k][k];
    }
    let scaled = |(i, entry): (usize, &Real<A>)| if i == 0 { Real::int(1) } else { entry / &vector[0] };
    Some(vector.iter().enumerate().map(scaled).collect())
}

/// The left and the right vector.
pub(crate) fn vectors<A: Arithmetic>(matrix: &Matrix<A>, root: &Real<A>) -> Option<[Vec<Real<A>>; 2]> {
    let transposed = (0..matrix.len()).map(|j| matrix.iter().map(|row| row[j].clone()).collect()).collect();
    Some([vector(&transposed, root)?, vector(matrix, root)?])
}

pub(crate) fn dot<A: Arithmetic>(first: &[Real<A>], second: &[Real<A>]) -> Real<A> {
    first.iter().zip(second).fold(Real::int(0), |sum, (a, b)| sum + a * b)
}
