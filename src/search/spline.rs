//! Piecewise polynomials of degree 7 whose value and flux are continuous.

use super::rows::Rows;

pub(super) const DEGREE: usize = 7;

/// The Bernstein control points of one piece.
pub(super) type Control = [f64; DEGREE + 1];

/// Several functions on common knots.
#[derive(Clone, Debug)]
pub(super) struct Spline {
    pub knots: Vec<f64>,
    /// The value and flux of each at each knot. The flux is the slope times the piece's conductivity.
    pub nodes: Rows<[f64; 2]>,
    /// The control points of each piece that the nodes do not fix.
    pub inner: Rows<[f64; 4]>,
    pub conductivity: Rows<f64>,
}

impl Spline {
    /// Joins the nodes by cubics. The conductivity is that of a component at a place.
    pub fn through(knots: Vec<f64>, nodes: Rows<[f64; 2]>, conductivity: impl Fn(usize, f64) -> f64) -> Self {
        let (pieces, components) = (knots.len() - 1, nodes.width());
        let conductivity =
            Rows::from_fn(pieces, components, |piece, i| conductivity(i, 0.5 * (knots[piece] + knots[piece + 1])));
        let cubic = |piece: usize, i: usize| {
            let ([y0, f0], [y1, f1]) = (nodes[piece][i], nodes[piece + 1][i]);
            let reach = (knots[piece + 1] - knots[piece]) / (3.0 * conductivity[piece][i]);
            let points = [y0, y0 + reach * f0, y1 - reach * f1, y1];
            // A cubic's control points, elevated to degree 7.
            [[10.0, 20.0, 5.0, 0.0], [4.0, 18.0, 12.0, 1.0], [1.0, 12.0, 18.0, 4.0], [0.0, 5.0, 20.0, 10.0]]
                .map(|weights| dot(&weights, &points) / 35.0)
        };
        let inner = Rows::from_fn(pieces, components, cubic);
        Self { knots, nodes, inner, conductivity }
    }

    pub fn components(&self) -> usize {
        self.nodes.width()
    }

    pub fn pieces(&self) -> usize {
        self.knots.len() - 1
    }

    pub fn width(&self, piece: usize) -> f64 {
        self.knots[piece + 1] - self.knots[piece]
    }

    /// How far a unit of flux moves the control point next to a knot.
    pub fn reach(&self, piece: usize, i: usize) -> f64 {
        self.width(piece) / (DEGREE as f64 * self.conductivity[piece][i])
    }

    pub fn control(&self, piece: usize, i: usize) -> Control {
        self.offsets(piece, i).map(|offset| offset + self.nodes[piece][i][0])
    }

    /// The control points less the first. Derivatives taken from these do not drown in rounding.
    pub fn offsets(&self, piece: usize, i: usize) -> Control {
        let ([y0, f0], [y1, f1], reach) = (self.nodes[piece][i], self.nodes[piece + 1][i], self.reach(piece, i));
        let [a, b, c, d] = self.inner[piece][i].map(|point| point - y0);
        [0.0, reach * f0, a, b, c, d, y1 - y0 - reach * f1, y1 - y0]
    }

    /// Cuts each piece into so many equal parts. The functions do not change.
    pub fn cut(&self, parts: impl Fn(usize) -> usize) -> Self {
        let m = self.components();
        let mut finer =
            Self { knots: vec![self.knots[0]], nodes: Rows::new(m), inner: Rows::new(m), conductivity: Rows::new(m) };
        finer.nodes.push(self.nodes[0].iter().copied());
        for piece in 0..self.pieces() {
            let parts = parts(piece);
            if parts > 1 {
                let mut rest: Vec<_> = (0..m).map(|i| self.control(piece, i)).collect();
                for done in 0..parts - 1 {
                    let left = (parts - done) as f64;
                    let sides: Vec<_> = rest.iter().map(|own| de_casteljau(*own, 1.0 / left)).collect();
                    let reach = |i: usize| self.reach(piece, i) * left / parts as f64;
                    let node = |i: usize| [sides[i][1][0], (sides[i][1][1] - sides[i][0][DEGREE - 1]) / reach(i)];
                    finer.knots.push(self.knots[piece] + self.width(piece) * (done + 1) as f64 / parts as f64);
                    finer.nodes.push((0..m).map(node));
                    finer.inner.push(sides.iter().map(|[first, _]| inner(first)));
                    finer.conductivity.push(self.conductivity[piece].iter().copied());
                    rest = sides.into_iter().map(|[_, second]| second).collect();
                }
                finer.inner.push(rest.iter().map(inner));
            } else {
                finer.inner.push(self.inner[piece].iter().copied());
            }
            finer.knots.push(self.knots[piece + 1]);
            finer.nodes.push(self.nodes[piece + 1].iter().copied());
            finer.conductivity.push(self.conductivity[piece].iter().copied());
        }
        finer
    }
}

fn inner(points: &Control) -> [f64; 4] {
    [2, 3, 4, 5].map(|k| points[k])
}

/// The control points before and after this share of a piece.
fn de_casteljau(mut points: Control, share: f64) -> [Control; 2] {
    let mut first = points;
    for (level, next) in first.iter_mut().enumerate().skip(1) {
        for k in 0..=DEGREE - level {
            points[k] = (1.0 - share) * points[k] + share * points[k + 1];
        }
        *next = points[0];
    }
    [first, points]
}

#[inline]
pub(super) fn dot<const N: usize>(a: &[f64; N], b: &[f64; N]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The Bernstein basis at `t`, with its first and second derivatives.
pub(super) fn basis(t: f64) -> [Control; 3] {
    std::array::from_fn(|order| {
        let mut weights = [0.0; DEGREE + 1];
        weights[0] = 1.0;
        for degree in 1..=DEGREE {
            let (stay, step) = if degree + order > DEGREE { (-(degree as f64), degree as f64) } else { (1.0 - t, t) };
            for k in (0..=degree).rev() {
                weights[k] = stay * weights[k] + k.checked_sub(1).map_or(0.0, |k| step * weights[k]);
            }
        }
        weights
    })
}
