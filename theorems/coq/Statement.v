(** What it means to have a barrier. This is the only file that a reader must check; Coq checks the rest.

    forall x, P -> Q    for all x, P implies Q          f x y         f(x, y)
    exists x, P /\ Q    for some x, P and Q             fun x => y    the function that takes x to y
    let x := y in P     P, where x stands for y         x <> y        x differs from y
    R, nat, 0%nat       reals, whole numbers, 0         Rabs x        |x|
    In i l              i is in the list l              nth i l x     entry i of l, or x past its end
    {| f := x; ... |}   a record whose field f is x
    Q2R {| Qnum := p; Qden := q |}                      the fraction p/q
    derivable_pt_lim f x s                              f has the derivative s at x *)

Require Import Reals List.
Open Scope R_scope.

(** A state gives a density to each species, counted from 0. A list of numbers is read as one. *)
Definition state := nat -> R.
Definition entry (numbers : list R) : state := fun i => nth i numbers 0.

(** Which way a species moves from its density ahead, as the invader arrives. *)
Inductive direction := Rises | Falls.

(** The system  w_t = D w_xx + F(w),  in the user's own variables and units. A report's F is a polynomial, and so smooth. *)
Record system := {
  diffusion : list R;
  reaction : state -> list R;
  ahead : list R;
  directions : list direction;
  invader : list nat  (* species 0, and any other stages of it *)
}.

(** A state for each real z, with its first two derivatives. *)
Record arc := { value : R -> state; slope : R -> state; bend : R -> state }.
Definition smooth (u : arc) := forall z i,
  derivable_pt_lim (fun y => value u y i) z (slope u z i) /\
  derivable_pt_lim (fun y => slope u y i) z (bend u z i).

(** Outside this section, its definitions take [model] as their first argument. *)
Section Barriers.
Variable model : system.

Definition species (i : nat) := (i < length (diffusion model))%nat.
Definition D := entry (diffusion model).
Definition F (w : state) := entry (reaction model w).
Definition a := entry (ahead model).
Definition sign (i : nat) := match nth i (directions model) Rises with Rises => 1 | Falls => -1 end.

(** The order of states, in which each species counts in its own direction. *)
Definition below (v w : state) := forall i, species i -> sign i * v i <= sign i * w i.
Definition same (v w : state) := forall i, species i -> v i = w i.

(** The derivative of F_i by w_j, at w, is s. *)
Definition partial (i j : nat) (w : state) (s : R) :=
  derivable_pt_lim (fun x => F (fun k => if Nat.eqb k j then x else w k) i) (w j) s.

(** The states from [a] to [corner] form a box that holds the invader, and at whose far corner nothing points outward. *)
Definition box (corner : state) :=
  below a corner /\ In 0%nat (invader model) /\
  (forall i, species i -> 0 <= D i /\ F a i = 0 /\ sign i * F corner i <= 0) /\
  (forall i, In i (invader model) -> species i /\ a i = 0 /\ 0 < corner i).

(** Each species, within the box, is helped by every other whose [top] is not its density ahead, for as long as those lie below [top]. *)
Definition cooperative (corner top : state) := forall i j w,
  species i -> species j -> i <> j -> top j <> a j ->
  below a w -> below w top -> sign i * w i <= sign i * corner i ->
  exists s, partial i j w s /\ 0 <= sign i * sign j * s.

(** On [lo, hi] the profile W is a smooth arc, and sign * (D W'' + c W' + F(W)) is 0 or has the sign of [side],
    which is 1 for a lower barrier and -1 for an upper one. *)
Definition follows (side c : R) (W : R -> state) (u : arc) (lo hi : R) :=
  smooth u /\ forall z, lo <= z <= hi ->
    same (W z) (value u z) /\
    forall i, species i -> 0 <= side * sign i * (D i * bend u z i + c * slope u z i + F (value u z) i).

(** That is so on each side of z, and any kink at z turns the same way. *)
Definition travels (side c : R) (W : R -> state) (z : R) := exists lo hi left right,
  lo < z < hi /\ follows side c W left lo z /\ follows side c W right z hi /\
  forall i, species i -> 0 <= side * sign i * D i * (slope right z i - slope left z i).

(** A subsolution W(x - c t) below [top]. It is constant and invaded behind, and uninvaded ahead. *)
Definition lower_barrier (corner top : state) (c : R) :=
  box corner /\ cooperative corner corner /\ below top corner /\
  exists W z0 z1,
    (forall z, travels 1 c W z /\ below a (W z) /\ below (W z) top) /\
    (forall z, z <= z0 -> same (W z) (W z0)) /\ (forall i, In i (invader model) -> 0 < W z0 i) /\
    (forall z, z1 <= z -> same (W z) a).

(** A supersolution W(x - c t). It is constant and above the box behind, and tends to [a] exponentially ahead. *)
Definition upper_barrier (corner : state) (c : R) :=
  box corner /\
  exists top W z0 z1 (K : state) rate,
    below corner top /\ cooperative corner top /\
    (forall z, travels (-1) c W z /\ below a (W z) /\ below (W z) top) /\
    (forall z, z <= z0 -> same (W z) (W z0)) /\ below corner (W z0) /\
    0 < rate /\ (forall z i, z1 <= z -> species i -> Rabs (W z i - a i) <= K i * exp (- rate * z)).

(** Every equilibrium in the box that holds the invader lies strictly above [top]. *)
Definition below_target (corner top : state) := forall w,
  below a w -> below w corner -> same (F w) (fun _ => 0) -> w 0%nat <> 0 ->
  forall i, species i -> sign i * top i < sign i * w i.

(** The invader has one stage and is absent ahead, where its equation linearises to w_t = D w_xx + g w. *)
Definition growth_rate (g : R) :=
  species 0 /\ a 0%nat = 0 /\ partial 0 0 a g /\ forall j, species j -> j <> 0%nat -> partial 0 j a 0.

Definition linear_speed (g : R) := 2 * sqrt (D 0%nat * g).

End Barriers.
