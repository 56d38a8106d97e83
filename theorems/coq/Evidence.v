(** Turns the barrier of a report into a profile. Nothing is proved of this, and nothing need be: the checker judges what comes out. *)

Require Import List Uint63 QArith.
From Bignums Require Import BigZ.
Require Import Polynomials Fractions Formulas Systems Checker.
Import ListNotations.

(** The sign of a double, and its other 63 bits as IEEE 754 lays them out. Coq reads these far faster than any other numbers. *)
Inductive double := Up (bits : Uint63.int) | Down (bits : Uint63.int).
Arguments Up bits%uint63. Arguments Down bits%uint63.

(** mantissa * 2^exponent. *)
Record dyadic := { mantissa : bigZ; exponent : bigZ }.

Definition decoded (x : double) : dyadic :=
  let (signed, bits) := match x with Up bits => (BigZ.Pos, bits) | Down bits => (BigZ.Neg, bits) end in
  let biased := (bits >> 52)%uint63 in
  let fraction := (bits land 0xfffffffffffff)%uint63 in
  if (bits =? 0)%uint63 then {| mantissa := 0; exponent := 0 |}
  else if (biased =? 0)%uint63 then {| mantissa := signed (BigN.N0 fraction); exponent := -1074 |}
  else {| mantissa := signed (BigN.N0 (fraction + 0x10000000000000)%uint63); exponent := BigZ.Pos (BigN.N0 biased) - 1075 |}.

Definition dyadic_product (x y : dyadic) := {| mantissa := mantissa x * mantissa y; exponent := exponent x + exponent y |}.

(** The least exponent among them, and no more than 0. *)
Definition finest (numbers : list dyadic) : bigZ := fold_right (fun x => BigZ.min (exponent x)) 0%bigZ numbers.
Definition in_units (unit : bigZ) (x : dyadic) : bigZ := BigZ.shiftl (mantissa x) (exponent x - unit).
Definition per (unit : bigZ) : bigZ := BigZ.shiftl 1 (- unit).

Definition constant (x : double) : curve :=
  let x := decoded x in let unit := finest [x] in over (A := polynomials integers) [in_units unit x] (per unit).

(** top/bottom in lowest terms, if bottom is a power of 2. *)
Fixpoint halved (top bottom : positive) : Q :=
  match top, bottom with xO top', xO bottom' => halved top' bottom' | _, _ => Zpos top # bottom end.

Definition fraction_of (x : dyadic) : Q :=
  let unit := finest [x] in
  let bottom := Pos.shiftl 1 (Z.to_N (- BigZ.to_Z unit)) in
  match BigZ.to_Z (in_units unit x) with Z0 => 0 | Zpos top => halved top bottom | Zneg top => - halved top bottom end.

Definition rational (x : double) : Q := fraction_of (decoded x).

Definition distance (lo hi : double) : dyadic :=
  let (lo, hi) := (decoded lo, decoded hi) in let unit := finest [lo; hi] in
  {| mantissa := in_units unit hi - in_units unit lo; exponent := unit |}.

(** Of degree 7: its slopes at both ends, the four Bernstein control points that those do not fix, and its last value. *)
Inductive piece := Piece (first_slope a b c d last_slope last_value : double).

(** A displacement W from the state ahead, which stands for the density [ahead + scale * W]. Ahead of the last knot it is
    y * s^power + b * (s^power - s^k), where y is its last value, (k, b) is each correction, and s = exp(-distance / decay_length). *)
Record component := { scale : Q; level_behind : double; own_pieces : list piece; power : nat; corrections : list (nat * double) }.

(** Without a unit of length, the units are those in which the invader has diffusion and growth rate 1. *)
Record barrier := { speed : double; length_unit : option double; knots : list double; decay_length : positive; components : list component }.

Definition monomial n : curve := over (A := polynomials integers) (repeat 0%bigZ n ++ [1%bigZ]) 1%bigZ.

(** The coefficient of t^k is a binomial times the k-th difference of the control points. *)
Fixpoint from_points (binomials points : list bigZ) : list bigZ :=
  match binomials, points with
  | binomial :: later, first :: rest => BigZ.mul binomial first :: from_points later (map (fun '(x, y) => BigZ.sub y x) (combine points rest))
  | _, _ => []
  end.

(** Seven times each control point is a whole number of units. *)
Definition polynomial_of (width : dyadic) (first : double) (own : piece) : curve :=
  let (first_slope, a, b, c, d, last_slope, last) := own in
  let values := map decoded [first; a; b; c; d; last] in
  let rises := map (fun slope => dyadic_product width (decoded slope)) [first_slope; last_slope] in
  let unit := finest (values ++ rises) in
  match map (fun x => 7 * in_units unit x)%bigZ values, map (in_units unit) rises with
  | [first; a; b; c; d; last], [first_rise; last_rise] =>
    over (A := polynomials integers)
      (from_points [1; 7; 21; 35; 35; 21; 7; 1] [first; first + first_rise; a; b; c; d; last - last_rise; last])%bigZ (7 * per unit)%bigZ
  | _, _ => number 0
  end.

Definition last_value_of (own : piece) := let (_, _, _, _, _, _, value) := own in value.

Fixpoint polynomials_of (widths : list dyadic) (first : double) (own : list piece) : list curve :=
  match widths, own with
  | width :: later, next :: rest => polynomial_of width first next :: polynomials_of later (last_value_of next) rest
  | _, _ => []
  end.

Definition end_of (own : component) : curve :=
  fold_left (fun total '(k, b) => add total (mul (constant b) (sub (monomial (power own)) (monomial k))))
    (corrections own) (mul (constant (last (map last_value_of (own_pieces own)) (level_behind own))) (monomial (power own))).

(** From a list of curves for each species to a list for each piece. *)
Fixpoint by_piece (widths : list dyadic) (columns : list (list curve)) : list (Q * list curve) :=
  match widths with
  | [] => []
  | width :: later => (fraction_of width, map (hd (number 0)) columns) :: by_piece later (map (@tl curve) columns)
  end.

Definition profile_of (P : typed) (B : barrier) : profile :=
  let densities (displacements : component -> list curve) :=
    map (fun '(i, own) =>
      let ahead := number (origin P i) in let scale := number (scale own) in
      map (fun displacement => add ahead (mul scale displacement)) (displacements own))
      (combine (seq 0 (count P)) (components B)) in
  let widths := map (fun '(lo, hi) => distance lo hi) (combine (knots B) (tl (knots B))) in
  let growth := edge_slope P 0 in
  {|
    area := Qred match length_unit B with Some unit => rational unit * rational unit | None => diffusivity P 0 / growth end;
    drift := Qred match length_unit B with Some unit => rational (speed B) / rational unit | None => rational (speed B) * growth end;
    behind := concat (densities (fun own => [constant (level_behind own)]));
    pieces := by_piece widths (densities (fun own => polynomials_of widths (level_behind own) (own_pieces own)));
    decay := 1 # decay_length B;
    tail := concat (densities (fun own => [end_of own]))
  |}.
