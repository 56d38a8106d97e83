(** Joins arcs into one profile, from the front backwards. *)

Require Import Reals Lra.
Require Import Statement.
Open Scope R_scope.

Section Gluing.
Variable model : system.
Variables side c : R.
Variable top : state.

Definition bounded (w : state) := below model (a model) w /\ below model w top.

(** What is asked of an arc at one place, and of two that meet there. *)
Definition fits (u : arc) (z : R) :=
  bounded (value u z) /\
  forall i, species model i ->
    0 <= side * sign model i * (D model i * bend u z i + c * slope u z i + F model (value u z) i).

Definition meet (u v : arc) (z : R) :=
  same model (value u z) (value v z) /\
  forall i, species model i -> 0 <= side * sign model i * D model i * (slope v z i - slope u z i).

(** From [lo] on, W is a barrier that starts with the arc u. *)
Definition onward (W : R -> state) (u : arc) (lo : R) :=
  (forall z, lo < z -> travels model side c W z /\ bounded (W z)) /\
  exists hi, lo < hi /\ follows model side c W u lo hi.

Definition glued (u : arc) (knot : R) (W : R -> state) := fun z => if Rle_dec z knot then value u z else W z.

Lemma glued_before u knot W z : z <= knot -> glued u knot W z = value u z.
Proof. unfold glued. now destruct (Rle_dec z knot). Qed.

Lemma glued_after u knot W z : knot < z -> glued u knot W z = W z.
Proof. unfold glued. destruct (Rle_dec z knot); [lra | easy]. Qed.

Lemma follows_arc W u lo hi :
  smooth u -> (forall z, lo <= z <= hi -> W z = value u z /\ fits u z) -> follows model side c W u lo hi.
Proof. intros Hu H. split; [easy|]. intros z Hz. destruct (H z Hz) as (-> & _ & ?). now split. Qed.

Lemma travels_within W u lo hi z :
  smooth u -> lo < z < hi -> (forall y, lo <= y <= hi -> W y = value u y /\ fits u y) -> travels model side c W z /\ bounded (W z).
Proof.
  intros Hu Hz H. split; [|destruct (H z) as (-> & ? & _); [lra | easy]].
  exists lo, hi, u, u. split; [easy|]. split; [|split]; try (apply follows_arc; [easy|]; intros; apply H; lra).
  intros. apply Req_le. ring.
Qed.

Lemma last_arc u lo : smooth u -> (forall z, lo <= z -> fits u z) -> onward (value u) u lo.
Proof.
  intros Hu H. split.
  - intros z Hz. apply (travels_within _ u lo (z + 1)); [easy | lra |]. intros. split; [easy | apply H; lra].
  - exists (lo + 1). split; [lra|]. apply follows_arc; [easy|]. intros. split; [easy | apply H; lra].
Qed.

Lemma one_more_arc W u v lo knot :
  onward W v knot -> smooth u -> lo < knot -> (forall z, lo <= z <= knot -> fits u z) -> meet u v knot ->
  onward (glued u knot W) u lo.
Proof.
  intros (Hafter & hi & Hhi & Hv & Hfollows) Hu Hlo Hfits (Hvalues & Hturn).
  assert (Hbefore : forall z, lo <= z <= knot -> glued u knot W z = value u z /\ fits u z)
    by (intros; split; [apply glued_before; lra | auto]).
  split; [|exists knot; split; [easy | now apply follows_arc]].
  intros z Hz. destruct (Rtotal_order z knot) as [Hless|[->|Hmore]].
  - apply (travels_within _ u lo knot); auto.
  - split; [|destruct (Hbefore knot) as (-> & ? & _); [lra | easy]].
    exists lo, hi, u, v. split; [lra|]. split; [now apply follows_arc|]. split; [|easy]. split; [easy|].
    intros y Hy. destruct (Hfollows y Hy) as [Hsame Hsign]. split; [|easy].
    destruct (Req_dec y knot) as [->|]; [now rewrite glued_before by lra | now rewrite glued_after by lra].
  - rewrite glued_after by easy. destruct (Hafter z Hmore) as ((l & h & left & right & Hlh & [Hl Hleft] & [Hr Hright] & Hkink) & ?).
    split; [|easy]. exists (Rmax l ((knot + z) / 2)), h, left, right.
    pose proof (Rmax_l l ((knot + z) / 2)). pose proof (Rmax_r l ((knot + z) / 2)).
    split; [split; [apply Rmax_lub_lt|]; lra|].
    split; [|split; [|easy]]; (split; [easy|]); intros y Hy; rewrite glued_after by lra; [apply Hleft | apply Hright]; lra.
Qed.

Lemma first_arc W u v knot :
  onward W v knot -> smooth u -> (forall z, fits u z) -> meet u v knot ->
  forall z, travels model side c (glued u knot W) z /\ bounded (glued u knot W z).
Proof.
  intros HW Hu Hfits Hmeet z. pose proof (Rmin_l z knot). pose proof (Rmin_r z knot).
  apply (one_more_arc W u v (Rmin z knot - 1) knot); auto; lra.
Qed.

End Gluing.
