//! What a search hands to the checker. Nothing in it is believed: each double is taken as the exact
//! number that it encodes, and every property is proved anew.

use super::Quantity;
use crate::checker::number::Enclosure;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Evidence {
    /// For the invader's growth rate in a patchy habitat.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub growth_rate: Option<Box<GrowthBounds>>,
    /// For its linear speed there, in order of their decay rates. They use the resident of `growth_rate`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub modes: Option<Box<[Vec<ModePiece>; 3]>>,
    /// For the native's growth rate at the invader's state.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub native_growth_rate: Option<Box<GrowthBounds>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub corner: Option<Box<Corner>>,
    /// For a stage matrix without a `corner`: the greatest density of a release, for each stage of the invading class in turn.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stage_levels: Option<Box<[f64]>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lower_barrier: Option<Box<BarrierProfile>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub upper_barrier: Option<Box<BarrierProfile>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lower_grid: Option<Box<GridProfile>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub upper_grid: Option<Box<GridProfile>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cover: Option<Box<Cover>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub threshold: Option<Box<Flip>>,
    /// Why the search found no barrier that gives a verdict. It is listed as an undecided hypothesis, which claims nothing.
    #[serde(skip)]
    pub obstacle: Option<Obstacle>,
}

impl Evidence {
    #[inline]
    pub fn has_barrier(&self) -> bool {
        self.lower_barrier.is_some()
            || self.upper_barrier.is_some()
            || self.lower_grid.is_some()
            || self.upper_grid.is_some()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    TooClose,
    NoConvergence,
    NoSign,
}

impl Obstacle {
    pub const ALL: [Self; 3] = [Self::TooClose, Self::NoConvergence, Self::NoSign];

    /// What would have been needed.
    pub fn requirement(self) -> &'static str {
        match self {
            Self::TooClose => {
                "the parameters are far enough from the change between linear and nonlinear for a barrier to tell"
            }
            Self::NoSign => "the front is far enough from standing still for barriers to tell",
            Self::NoConvergence => "Newton's method finds the front",
        }
    }
}

/// A subdivision of the ranges.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Cover {
    /// Whether the parts are to be examined with 128 bits.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub precise: bool,
    /// A tree in preorder: each cut is followed by the pieces below it, then by those above.
    pub pieces: Vec<Piece>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub witnesses: Vec<Point>,
    /// A part's value is worth narrowing if it reaches outside these bounds. In a saved report the claimed values serve.
    #[serde(skip)]
    pub aims: Vec<(Quantity, Enclosure)>,
    /// Whether the search stopped before every value was narrow and every word decided that could be.
    #[serde(skip)]
    pub is_short: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Piece {
    /// The place of a span, and the number at which it is cut.
    Cut(usize, String),
    Part(Evidence),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Point {
    /// For each range in turn, its key and a number.
    pub at: Vec<(String, String)>,
    pub evidence: Evidence,
}

/// Two values of a key, the lower first, each with the evidence for its verdict.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Flip {
    pub key: String,
    pub sides: [(String, Evidence); 2],
}

/// A steady resident `n` and a positive test function `φ`, from one patch centre to the next.
///
/// They are given by the flux `d·n′` and the tilt `D·φ′/φ`, continuous and piecewise of degree 6. On each side
/// of the interface, the derivative is taken towards that patch's centre.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GrowthBounds {
    /// The claimed bounds on the growth rate.
    pub bounds: [f64; 2],
    pub slack: Slack,
    pub interface: Interface,
    /// The pieces of patch 1 and of patch 2, from the interface to the centre.
    pub sides: [Vec<PatchPiece>; 2],
}

/// `δ` and `η`: the true resident lies between `(1 − δ)n − η` and `(1 + δ)n + η`. It is saved as two numbers in this order.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(from = "[f64; 2]", into = "[f64; 2]")]
pub(crate) struct Slack {
    pub relative: f64,
    pub absolute: f64,
}

impl From<[f64; 2]> for Slack {
    fn from([relative, absolute]: [f64; 2]) -> Self {
        Self { relative, absolute }
    }
}

impl From<Slack> for [f64; 2] {
    fn from(Slack { relative, absolute }: Slack) -> Self {
        [relative, absolute]
    }
}

/// The values at the interface, with derivatives towards the centre of patch 2. It is saved as three numbers in this order.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(from = "[f64; 3]", into = "[f64; 3]")]
pub(crate) struct Interface {
    pub density: f64,
    pub flux: f64,
    pub tilt: f64,
}

impl From<[f64; 3]> for Interface {
    fn from([density, flux, tilt]: [f64; 3]) -> Self {
        Self { density, flux, tilt }
    }
}

impl From<Interface> for [f64; 3] {
    fn from(Interface { density, flux, tilt }: Interface) -> Self {
        [density, flux, tilt]
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PatchPiece {
    /// Where it ends, as a share of the way to the centre.
    pub end: f64,
    /// Bernstein control points after the first, which is the last of the piece before.
    pub flux: [f64; 6],
    pub tilt: [f64; 6],
}

/// A piece of the tilt `D·ψ′/ψ` of a mode, which is continuous and periodic.
///
/// The pieces run through one period: from an interface across patch 1, and then across patch 2. They subdivide those of the resident.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ModePiece {
    /// How often the resident's piece is halved to give this one.
    pub halvings: u32,
    /// Bernstein control points after the first, which is the last of the piece before. The last piece comes before the first.
    pub tilt: [f64; 6],
}

/// Which way a species' density moves from the state ahead, as the invader arrives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Direction {
    Rises,
    Falls,
}

/// The box `[0, B]` in which a release lies. It is in displacements from the state ahead: of a species that is present there
/// as a share of that density, and of an absent one as its density.
///
/// Here and in a profile the invader comes first, and the other species follow in the order of their names.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Corner {
    pub directions: Vec<Direction>,
    /// `B`, in exact numbers.
    pub levels: Vec<String>,
}

/// A profile `W(z)` of displacements that moves at `speed`.
///
/// It is constant behind the first knot and of degree 7 between knots. Ahead of the last, a lower barrier is
/// zero, and an upper one is a sum of powers of `s = exp(−(z − last knot)/decay_length)`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct BarrierProfile {
    pub speed: f64,
    pub knots: Vec<f64>,
    pub components: Vec<ComponentProfile>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub decay_length: Option<u32>,
    /// The problem's length that is one unit of `z`; the speed is then in the problem's own units. Without it the invader's class is
    /// one species that grows, and the units are those in which its decay rate is 1 and its linear speed 2.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unit: Option<f64>,
    /// With it, an upper barrier that has a `unit` moves at exactly the linear speed, of which `speed` is only a rounding.
    /// The class then decays at exactly the decay rate, along this multiple of the Perron vector, and its last values follow from that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub amplitude: Option<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ComponentProfile {
    pub behind: f64,
    pub pieces: Vec<BarrierPiece>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ahead: Option<Tail>,
}

/// A polynomial of degree 7. It starts at the value before it, so the profile is continuous. It is saved as seven numbers in this order.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(from = "[f64; 7]", into = "[f64; 7]")]
pub(crate) struct BarrierPiece {
    pub first_slope: f64,
    /// The Bernstein control points that the ends do not fix.
    pub inner: [f64; 4],
    pub last_slope: f64,
    pub last_value: f64,
}

impl From<[f64; 7]> for BarrierPiece {
    fn from([first_slope, a, b, c, d, last_slope, last_value]: [f64; 7]) -> Self {
        Self { first_slope, inner: [a, b, c, d], last_slope, last_value }
    }
}

impl From<BarrierPiece> for [f64; 7] {
    fn from(BarrierPiece { first_slope, inner: [a, b, c, d], last_slope, last_value }: BarrierPiece) -> Self {
        [first_slope, a, b, c, d, last_slope, last_value]
    }
}

/// `y·s^power + b·(s^power − s^k)`, where `y` is the last piece's last value, and `(k, b)` the correction if there is one.
///
/// The species of the class share one `power` and one `k`. The others have no correction, and the power `k` less the class's.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Tail {
    pub power: u32,
    pub corrections: Vec<(u32, f64)>,
}

/// A barrier for a recursion, which moves by `speed` in each generation. It is piecewise linear on a grid that has `refinement` cells between
/// neighbouring samples, from the fourth sample to the fourth from last. The checker interpolates the nodes, and clips them to the box.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GridProfile {
    pub speed: f64,
    /// The width of a cell.
    pub step: f64,
    pub refinement: u32,
    /// For each species, in shares of its level at the corner.
    pub samples: Vec<Vec<f64>>,
    /// For an upper barrier.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ahead: Option<GridEnd>,
}

/// At the distance `y` past the last node, with `s = exp(−κy)`: the class is `exp(−μy)·(ζ − η·s)`, and the followers are `C·s`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GridEnd {
    /// `μ`. Without it, the class too has the form of the followers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub decay_rate: Option<f64>,
    /// `κ`.
    pub slow_rate: f64,
    /// For each species `ζ` or `C`, and `η`, which a follower has no use for.
    pub leading: Vec<f64>,
    pub correction: Vec<f64>,
    /// If so, the speed and `μ` are exactly the linear speed and its decay rate, and `ζ` is the invader's multiple of the Perron vector.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_linear: bool,
}
