//! The arithmetic operators of [`Rational`] and [`Polynomial`], for every mix of values and references.

use crate::checker::number::Rational;
use crate::checker::poly::Polynomial;
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

/// Given the operator on two references.
macro_rules! by_value {
    ($type:ident: $($trait:ident $method:ident $assigning:ident $assign:ident),*) => {
        $(
            by_value!(@ $type $trait $method $type, $type, |x, y| (&x, &y));
            by_value!(@ $type $trait $method $type, &$type, |x, y| (&x, y));
            by_value!(@ $type $trait $method &$type, $type, |x, y| (x, &y));

            impl $assigning<&Self> for $type {
                fn $assign(&mut self, other: &Self) {
                    *self = $trait::$method(&*self, other);
                }
            }

            impl $assigning for $type {
                fn $assign(&mut self, other: Self) {
                    self.$assign(&other);
                }
            }
        )*

        impl Neg for $type {
            type Output = Self;

            fn neg(self) -> Self {
                -&self
            }
        }

        by_value!(@fold $type Sum sum Add add 0);
        by_value!(@fold $type Product product Mul mul 1);
    };
    (@ $type:ident $trait:ident $method:ident $left:ty, $right:ty, |$x:ident, $y:ident| ($a:expr, $b:expr)) => {
        impl $trait<$right> for $left {
            type Output = $type;

            fn $method(self, other: $right) -> $type {
                let ($x, $y) = (self, other);
                $trait::$method($a, $b)
            }
        }
    };
    (@fold $type:ident $fold:ident $name:ident $trait:ident $method:ident $start:literal) => {
        impl $fold for $type {
            fn $name<I: Iterator<Item = Self>>(items: I) -> Self {
                items.fold(Rational::from($start).into(), $trait::$method)
            }
        }

        impl<'a> $fold<&'a Self> for $type {
            fn $name<I: Iterator<Item = &'a Self>>(items: I) -> Self {
                items.fold(Rational::from($start).into(), $trait::$method)
            }
        }
    };
}

by_value!(Rational: Add add AddAssign add_assign, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign, Div div DivAssign div_assign);
by_value!(Polynomial: Add add AddAssign add_assign, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign);

/// # Panics
///
/// If the divisor is 0, as for integers. [`Rational::checked_div`] does not, and it is the only one that the library itself uses.
impl Div for &Rational {
    type Output = Rational;

    fn div(self, other: Self) -> Rational {
        self.checked_div(other).expect("attempt to divide a Rational by zero")
    }
}
