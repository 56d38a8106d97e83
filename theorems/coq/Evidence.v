(** Turns the barrier of a report into a profile. Nothing is proved of this, and nothing need be: the checker judges what comes out. *)

Require Import List QArith.
From Bignums Require Import BigZ.
Require Import Polynomials Fractions Formulas Systems Checker.
Import ListNotations.

(** mantissa * 2^exponent. *)
Inductive double := Double (mantissa exponent : bigZ).
Arguments Double (mantissa exponent)%bigZ.

Definition constant (x : double) : curve :=
  let (mantissa, exponent) := x in
  over (A := polynomials integers) [BigZ.mul mantissa (BigZ.pow 2 (BigZ.max 0 exponent))] (BigZ.pow 2 (BigZ.max 0 (BigZ.opp exponent))).

Definition rational (x : double) : Q :=
  let (mantissa, exponent) := x in (inject_Z (BigZ.to_Z mantissa) * 2 ^ BigZ.to_Z exponent)%Q.

(** Of degree 7: its slopes at both ends, the four Bernstein control points that those do not fix, and its last value. *)
Inductive piece := Piece (first_slope a b c d last_slope last_value : double).

(** A displacement W from the state ahead, which stands for the density [ahead + scale * W]. Ahead of the last knot it is
    y * s^power + b * (s^power - s^k), where y is its last value, and (k, b) is each correction. *)
Record component := { scale : Q; level_behind : double; own_pieces : list piece; power : nat; corrections : list (nat * double) }.

(** Without a unit of length, the units are those in which the invader has diffusion and growth rate 1. *)
Record barrier := { speed : double; length_unit : option double; knots : list double; decay_length : positive; components : list component }.

Definition integral (p : list bigZ) : curve := over (A := polynomials integers) p 1%bigZ.
Definition raised (p : curve) n := Nat.iter n (mul p) (number 1).
Definition monomial n := integral (repeat 0%bigZ n ++ [1%bigZ]).

Definition bernstein : list curve :=
  map (fun '(k, binomial) => mul (number binomial) (mul (monomial k) (raised (integral [1; -1]%bigZ) (7 - k))))
    (combine (seq 0 8) [1; 7; 21; 35; 35; 21; 7; 1]%Q).

(** Seven times each control point has a power of two for its denominator, so these add without growing. *)
Definition polynomial_of (width : Q) (first : double) (own : piece) : curve :=
  let (first_slope, a, b, c, d, last_slope, last) := own in
  let seven x := mul (number 7) (constant x) in
  let rise slope := mul (number width) (constant slope) in
  let points := [seven first; add (seven first) (rise first_slope); seven a; seven b; seven c; seven d; sub (seven last) (rise last_slope); seven last] in
  mul (number (1 # 7)) (fold_left (fun total '(point, basis) => add total (mul point basis)) (combine points bernstein) (number 0)).

(** The value at which a component ends, after so many pieces. *)
Definition reached (own : component) (pieces : nat) : double :=
  last (map (fun '(Piece _ _ _ _ _ _ value) => value) (firstn pieces (own_pieces own))) (level_behind own).

Definition end_of (own : component) : curve :=
  fold_left (fun total '(k, b) => add total (mul (constant b) (sub (monomial (power own)) (monomial k))))
    (corrections own) (mul (constant (reached own (length (own_pieces own)))) (monomial (power own))).

Definition profile_of (P : typed) (B : barrier) : profile :=
  let densities (displacement : component -> curve) :=
    map (fun '(i, own) => add (number (origin P i)) (mul (number (scale own)) (displacement own)))
      (combine (seq 0 (count P)) (components B)) in
  let piece_of '(place, (lo, hi)) :=
    let width := Qred (rational hi - rational lo) in
    (width, densities (fun own =>
      match nth_error (own_pieces own) place with Some next => polynomial_of width (reached own place) next | None => number 0 end)) in
  let growth := edge_slope P 0 in
  {|
    area := Qred match length_unit B with Some unit => rational unit * rational unit | None => diffusivity P 0 / growth end;
    drift := Qred match length_unit B with Some unit => rational (speed B) / rational unit | None => rational (speed B) * growth end;
    behind := densities (fun own => constant (level_behind own));
    pieces := map piece_of (combine (seq 0 (length (knots B))) (combine (knots B) (tl (knots B))));
    decay := 1 # decay_length B;
    tail := densities end_of
  |}.
