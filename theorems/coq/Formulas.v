(** The user's formulas, their partial derivatives, and their signs on a box. *)

Require Import Reals List Lra Lia QArith Qreals.
From Bignums Require Import BigZ.
Require Import Polynomials Fractions.
Import ListNotations.
Open Scope R_scope.

(** A formula as it stands in a theorem. *)
Inductive term :=
| Int (n : Z) | Decimal (q : Q) | Density (k : nat) | Minus (x : term) | Power (x : term) (n : nat)
| Plus (x y : term) | Less (x y : term) | Times (x y : term) | Over (x y : term).

Fixpoint read (x : term) (w : nat -> R) : R :=
  match x with
  | Int n => IZR n | Decimal q => Q2R q | Density k => w k | Minus x => - read x w | Power x n => read x w ^ n
  | Plus x y => read x w + read y w | Less x y => read x w - read y w
  | Times x y => read x w * read y w | Over x y => read x w / read y w
  end.

(** The same with fewer operations. *)
Inductive expr := Num (q : Q) | Var (k : nat) | Add (x y : expr) | Mul (x y : expr).

Lemma Q2R_whole n : Q2R (n # 1) = IZR n.
Proof. unfold Q2R. simpl. field. Qed.
Lemma Q2R_reduced q : Q2R (Qred q) = Q2R q.
Proof. apply Qeq_eqR, Qred_correct. Qed.
Lemma Q2R_inverse q : Q2R (/ q) = / Q2R q.
Proof.
  destruct (Qeq_dec q 0) as [E|E]; [|now apply Q2R_inv].
  rewrite (Qeq_eqR _ _ E), (Qeq_eqR (/ q) 0), Q2R_whole, Rinv_0 by (now rewrite E). easy.
Qed.
Global Hint Rewrite Q2R_whole Q2R_reduced Q2R_inverse : meaning.

Definition at_most (p q : Q) := Qle_bool p q.
Definition less (p q : Q) := negb (Qle_bool q p).
Definition equal (p q : Q) := Qeq_bool p q.

Lemma at_most_spec p q : at_most p q = true -> Q2R p <= Q2R q.
Proof. intros H. now apply Qle_Rle, Qle_bool_iff. Qed.
Lemma less_spec p q : less p q = true -> Q2R p < Q2R q.
Proof. intros H. apply Qlt_Rlt, Qnot_le_lt. intros E%Qle_bool_iff. unfold less in H. now rewrite E in H. Qed.
Lemma equal_spec p q : equal p q = true -> Q2R p = Q2R q.
Proof. intros H. now apply Qeq_eqR, Qeq_bool_iff. Qed.

Section Species.
Variable count : nat.

Definition each (test : nat -> bool) := all test (seq 0 count).
Lemma each_spec test : each test = true -> forall i, (i < count)%nat -> test i = true.
Proof. intros H i Hi. apply (all_spec _ _ H), in_seq. lia. Qed.

Fixpoint eval (x : expr) (w : nat -> R) : R :=
  match x with
  | Num q => Q2R q | Var k => if k <? count then w k else 0
  | Add x y => eval x w + eval y w | Mul x y => eval x w * eval y w
  end.

Lemma eval_same x v w : (forall k, (k < count)%nat -> v k = w k) -> eval x v = eval x w.
Proof. intros H. induction x; simpl; try congruence. destruct (Nat.ltb_spec k count); auto. Qed.

(** These fold constants. *)
Definition added x y := match x, y with Num p, Num q => Num (Qred (p + q)) | _, _ => Add x y end.
Definition is_zero x := match x with Num q => equal q 0 | _ => false end.
Definition multiplied x y :=
  if orb (is_zero x) (is_zero y) then Num 0 else match x, y with Num p, Num q => Num (Qred (p * q)) | _, _ => Mul x y end.

Lemma added_spec x y w : eval (added x y) w = eval x w + eval y w.
Proof. destruct x, y; cbn [added eval]; now autorewrite with meaning. Qed.
Lemma is_zero_spec x w : is_zero x = true -> eval x w = 0.
Proof. destruct x; try easy. intros H%equal_spec. simpl. now rewrite H, Q2R_whole. Qed.
Lemma multiplied_spec x y w : eval (multiplied x y) w = eval x w * eval y w.
Proof.
  unfold multiplied. destruct (is_zero x) eqn:Ex; [|destruct (is_zero y) eqn:Ey]; cbn [orb].
  - rewrite (is_zero_spec x w Ex). simpl. rewrite Q2R_whole. ring.
  - rewrite (is_zero_spec y w Ey). simpl. rewrite Q2R_whole. ring.
  - destruct x, y; cbn [eval]; now autorewrite with meaning.
Qed.

Fixpoint simplified (x : term) : expr :=
  match x with
  | Int n => Num (n # 1) | Decimal q => Num q | Density k => Var k | Minus x => multiplied (Num (-1)) (simplified x)
  | Power x n => Nat.iter n (multiplied (simplified x)) (Num 1)
  | Plus x y => added (simplified x) (simplified y)
  | Less x y => added (simplified x) (multiplied (Num (-1)) (simplified y))
  | Times x y => multiplied (simplified x) (simplified y)
  | Over x y => match simplified y with Num q => multiplied (simplified x) (Num (/ q)) | _ => Num 0 end
  end.

(** It names only the species that there are, and divides only by numbers other than 0. *)
Fixpoint is_polynomial (x : term) : bool :=
  match x with
  | Int _ | Decimal _ => true | Density k => k <? count | Minus x | Power x _ => is_polynomial x
  | Plus x y | Less x y | Times x y => is_polynomial x &&& is_polynomial y
  | Over x y => is_polynomial x &&& is_polynomial y &&& match simplified y with Num q => negb (equal q 0) | _ => false end
  end.

Lemma simplified_spec x w : is_polynomial x = true -> read x w = eval (simplified x) w.
Proof.
  induction x; cbn [is_polynomial read simplified]; intros H; split_tests;
    rewrite ?added_spec, ?multiplied_spec, ?IHx, ?IHx1, ?IHx2 by easy; cbn [eval]; rewrite ?Q2R_whole, ?H; try ring.
  - induction n; [simpl; now rewrite Q2R_whole|]. cbn [pow]. rewrite IHn. symmetry. apply multiplied_spec.
  - destruct (simplified x2); try easy. rewrite multiplied_spec. simpl. now rewrite Q2R_inverse.
Qed.

Fixpoint by_species (j : nat) (x : expr) : expr :=
  match x with
  | Num _ => Num 0 | Var k => Num (if k =? j then 1 else 0)
  | Add x y => added (by_species j x) (by_species j y)
  | Mul x y => added (multiplied (by_species j x) y) (multiplied x (by_species j y))
  end.

Lemma by_species_spec j x w : (j < count)%nat ->
  derivable_pt_lim (fun y => eval x (fun k => if k =? j then y else w k)) (w j) (eval (by_species j x) w).
Proof.
  intros Hj. induction x; cbn [by_species]; rewrite ?added_spec, ?multiplied_spec; cbn [eval].
  - rewrite Q2R_whole. apply derivable_pt_lim_const.
  - destruct (Nat.eqb_spec k j) as [->|]; rewrite Q2R_whole; [|apply (derivable_pt_lim_const (if k <? count then w k else 0))].
    apply Nat.ltb_lt in Hj. rewrite Hj. apply derivable_pt_lim_id.
  - apply (derivable_pt_lim_plus _ _ _ _ _ IHx1 IHx2).
  - eapply same_derivative; [| | apply (derivable_pt_lim_mult _ _ _ _ _ IHx1 IHx2)]; [easy|]. cbv beta.
    rewrite !(eval_same _ (fun k => if k =? j then w j else w k) w); try easy; intros k _; destruct (Nat.eqb_spec k j); congruence.
Qed.

(** A formula with a polynomial put in for each species. *)
Fixpoint composed {A} (x : expr) (p : nat -> fraction A) : fraction A :=
  match x with
  | Num q => number q | Var k => if k <? count then p k else number 0
  | Add x y => add (composed x p) (composed y p) | Mul x y => mul (composed x p) (composed y p)
  end.

Lemma composed_spec {A} t x (p : nat -> fraction A) : val t (composed x p) = eval x (fun k => val t (p k)).
Proof. induction x; cbn [composed eval]; try destruct (k <? count); autorewrite with meaning; congruence. Qed.

Fixpoint exactly (x : expr) (w : nat -> Q) : Q :=
  match x with
  | Num q => q | Var k => if k <? count then w k else 0
  | Add x y => Qred (exactly x w + exactly y w) | Mul x y => Qred (exactly x w * exactly y w)
  end.

Lemma exactly_spec x w : Q2R (exactly x w) = eval x (fun k => Q2R (w k)).
Proof. induction x; cbn [exactly eval]; try destruct (k <? count); autorewrite with meaning; congruence. Qed.

(** A box has two opposite corners, in any order. *)
Definition between (x y z : R) := x <= y <= z \/ z <= y <= x.
Definition inside (near far : nat -> Q) (w : nat -> R) := forall k, (k < count)%nat -> between (Q2R (near k)) (w k) (Q2R (far k)).

Definition holds_on (near far : nat -> Q) (x : expr) : bool :=
  nonnegative (composed x (fun k =>
    add (number (near k)) (mul (number (Qred (far k - near k))) (over (variable count k) 1)))).

Definition share (x y z : R) := Rmax 0 (Rmin 1 ((y - x) / (z - x))).

Lemma share_spec x y z : between x y z -> x + (z - x) * share x y z = y.
Proof.
  unfold between, share. intros H. destruct (Req_dec z x) as [->|E]; [rewrite Rminus_diag_eq; lra|].
  assert (Hs : (z - x) * ((y - x) / (z - x)) = y - x) by (field; lra). revert Hs. generalize ((y - x) / (z - x)). intros s Hs.
  assert (0 <= s <= 1) by (destruct (Rlt_dec x z); [|assert (z < x) by lra]; nra).
  rewrite Rmin_right, Rmax_right; lra.
Qed.

Lemma holds_on_spec near far x w : holds_on near far x = true -> inside near far w -> 0 <= eval x w.
Proof.
  intros H Hw. apply (nonnegative_spec _ (fun k => share (Q2R (near k)) (w k) (Q2R (far k)))) in H.
  - rewrite composed_spec in H. erewrite eval_same; [exact H|]. intros k Hk. cbv beta. autorewrite with meaning.
    rewrite over_spec, variable_spec; rewrite ?real_1; try easy; try lra. unfold Rdiv. now rewrite Rinv_1, Rmult_1_r, share_spec by auto.
  - intros k. unfold share. split; [apply Rmax_l | apply Rmax_lub; [lra | apply Rmin_l]].
Qed.

(** Whether the formulas have no common zero in a box. It is halved, along each species in turn, until one of them keeps a sign. *)
Definition margin : Q := 1 # 2 ^ 200.
Definition avoids_zero near far x :=
  if holds_on near far (Add x (Num (- margin))) then true else holds_on near far (Add (Mul (Num (-1)) x) (Num (- margin))).
Definition moved (corner : nat -> Q) (j : nat) (q : Q) := fun k => if k =? j then q else corner k.

Fixpoint no_common_zero (depth : nat) (formulas : list expr) (near far : nat -> Q) : bool :=
  if existsb (avoids_zero near far) formulas then true else
  match depth with
  | O => false
  | S less =>
    let j := (less mod count)%nat in let middle := Qred ((near j + far j) * (1 # 2)) in
    no_common_zero less formulas (moved near j middle) far &&& no_common_zero less formulas near (moved far j middle)
  end.

Lemma avoids_zero_spec near far x w : avoids_zero near far x = true -> inside near far w -> eval x w <> 0.
Proof.
  assert (Hm : Q2R (- margin) < Q2R 0) by now apply less_spec. rewrite Q2R_whole in Hm.
  unfold avoids_zero. intros H Hw. destruct (holds_on _ _ (Add x _)) eqn:E.
  - apply (holds_on_spec _ _ _ w) in E; auto. cbn [eval] in E. lra.
  - apply (holds_on_spec _ _ _ w) in H; auto. cbn [eval] in H. rewrite Q2R_whole in H. lra.
Qed.

Lemma no_common_zero_spec formulas w depth : forall near far,
  no_common_zero depth formulas near far = true -> inside near far w -> exists x, In x formulas /\ eval x w <> 0.
Proof.
  induction depth; intros near far; cbn [no_common_zero]; destruct (existsb _ _) eqn:E; try easy;
    try (intros _ Hw; apply existsb_exists in E as (x & ? & ?); exists x; split; [easy | eapply avoids_zero_spec; eauto]).
  cbv zeta. generalize (depth mod count)%nat. intros j. generalize (Qred ((near j + far j) * (1 # 2))). intros middle [Hfar Hnear]%both Hw.
  assert (Hcase : (j < count)%nat /\ between (Q2R (near j)) (w j) (Q2R middle) \/ ((j < count)%nat -> between (Q2R middle) (w j) (Q2R (far j)))).
  { destruct (lt_dec j count) as [Hj|]; [|now right]. specialize (Hw j Hj). unfold between in *.
    assert (Hor : between (Q2R (near j)) (w j) (Q2R middle) \/ between (Q2R middle) (w j) (Q2R (far j))) by (unfold between; lra).
    destruct Hor; auto. }
  destruct Hcase as [[_ Hj]|Hj]; [apply (IHdepth _ _ Hnear) | apply (IHdepth _ _ Hfar)];
    intros k Hk; unfold moved; destruct (Nat.eqb_spec k j) as [->|]; auto.
Qed.

End Species.
