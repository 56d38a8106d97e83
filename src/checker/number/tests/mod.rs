mod arithmetic;
mod functions;
mod rounding;
mod text;

use super::*;

fn number(text: &str) -> Rational {
    read_bound(text).unwrap()
}

fn real<A: Arithmetic>(text: &str, bits: u32) -> Real<A> {
    Span::read(text, read_bound).unwrap().real(bits)
}
