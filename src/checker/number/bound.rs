//! The ends of an enclosure, in their true order.

use super::Rational;
use crate::checker::text::pad_whole;
use std::fmt;

/// One end of an [`Enclosure`](crate::Enclosure). Bounds compare as the numbers do, infinities included.
///
/// ```
/// use lindet::Bound;
///
/// let problem = "beverton-holt rho1=2 rho2=1 alpha1=0.5 alpha2=1 k1=cauchy(1) k2=gaussian(1)".parse()?;
/// let speed = lindet::certify(&problem).speed().unwrap();
/// assert!(speed.upper() > Bound::from(1000));
/// assert_eq!(speed.lower(), Bound::Infinity);
/// # Ok::<(), lindet::InputError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Bound {
    /// Below every number.
    NegativeInfinity,
    /// An exact number.
    Finite(Rational),
    /// Above every number.
    Infinity,
}

impl From<Rational> for Bound {
    fn from(x: Rational) -> Self {
        Self::Finite(x)
    }
}

impl From<i64> for Bound {
    fn from(n: i64) -> Self {
        Self::Finite(n.into())
    }
}

/// The exact number, `inf` or `-inf`.
impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NegativeInfinity => pad_whole(f, "-inf"),
            Self::Finite(x) => x.fmt(f),
            Self::Infinity => pad_whole(f, "inf"),
        }
    }
}
