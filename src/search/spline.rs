//! Piecewise polynomials of degree 7 whose value and flux are continuous.

pub(super) const DEGREE: usize = 7;

/// The Bernstein control points of one piece.
pub(super) type Control = [f64; DEGREE + 1];

/// `M` functions on common knots.
#[derive(Clone, Debug)]
pub(super) struct Spline<const M: usize> {
    pub knots: Vec<f64>,
    /// The value and flux at each knot. The flux is the slope times the piece's conductivity.
    pub nodes: Vec<[[f64; 2]; M]>,
    /// The control points of each piece that the nodes do not fix.
    pub inner: Vec<[[f64; 4]; M]>,
    pub conductivity: Vec<[f64; M]>,
}

impl<const M: usize> Spline<M> {
    /// Joins the nodes by cubics.
    pub fn through(knots: Vec<f64>, nodes: Vec<[[f64; 2]; M]>, conductivity: impl Fn(f64) -> [f64; M]) -> Self {
        let conductivity: Vec<_> = knots.windows(2).map(|ends| conductivity(0.5 * (ends[0] + ends[1]))).collect();
        let cubic = |piece: usize, i: usize| {
            let ([y0, f0], [y1, f1]) = (nodes[piece][i], nodes[piece + 1][i]);
            let reach = (knots[piece + 1] - knots[piece]) / (3.0 * conductivity[piece][i]);
            let points = [y0, y0 + reach * f0, y1 - reach * f1, y1];
            // A cubic's control points, elevated to degree 7.
            [[10.0, 20.0, 5.0, 0.0], [4.0, 18.0, 12.0, 1.0], [1.0, 12.0, 18.0, 4.0], [0.0, 5.0, 20.0, 10.0]]
                .map(|weights| dot(&weights, &points) / 35.0)
        };
        let inner = (0..conductivity.len()).map(|piece| std::array::from_fn(|i| cubic(piece, i))).collect();
        Self { knots, nodes, inner, conductivity }
    }

    pub fn pieces(&self) -> usize {
        self.inner.len()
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

    /// Halves each piece for which `wanted` holds. The functions do not change.
    pub fn halved(&self, wanted: impl Fn(usize) -> bool) -> Self {
        let mut finer = Self {
            knots: vec![self.knots[0]],
            nodes: vec![self.nodes[0]],
            inner: Vec::new(),
            conductivity: Vec::new(),
        };
        for piece in 0..self.pieces() {
            let mut inner = self.inner[piece];
            if wanted(piece) {
                let halves: [_; M] = std::array::from_fn(|i| de_casteljau(self.control(piece, i)));
                let middle = |half: &Control| [half[2], half[3], half[4], half[5]];
                finer.knots.push(0.5 * (self.knots[piece] + self.knots[piece + 1]));
                finer.nodes.push(std::array::from_fn(|i| {
                    [halves[i][1][0], (halves[i][1][1] - halves[i][0][DEGREE - 1]) / self.reach(piece, i)]
                }));
                finer.inner.push(halves.map(|halves| middle(&halves[0])));
                finer.conductivity.push(self.conductivity[piece]);
                inner = halves.map(|halves| middle(&halves[1]));
            }
            finer.knots.push(self.knots[piece + 1]);
            finer.nodes.push(self.nodes[piece + 1]);
            finer.inner.push(inner);
            finer.conductivity.push(self.conductivity[piece]);
        }
        finer
    }
}

fn de_casteljau(mut points: Control) -> [Control; 2] {
    let mut first = points;
    for (level, next) in first.iter_mut().enumerate().skip(1) {
        for k in 0..=DEGREE - level {
            points[k] = 0.5 * (points[k] + points[k + 1]);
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
