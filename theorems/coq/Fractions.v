(** Polynomials over one common denominator. No greatest common divisor is ever taken, which is what makes the check quick. *)

Require Import Reals List Lra Lia QArith Qreals.
From Bignums Require Import BigZ.
Require Import Polynomials.
Import ListNotations.
Open Scope R_scope.

Record fraction (A : algebra) := over { numerator : A; stored : bigZ }.
Arguments over {A}. Arguments numerator {A}. Arguments stored {A}.

(** Whatever is stored, the denominator is positive. *)
Definition denominator {A} (f : fraction A) := BigZ.max 1 (stored f).
Definition val {A : algebra} (t : point) (f : fraction A) := meaning A t (numerator f) / real (denominator f).

Lemma denominator_positive {A} (f : fraction A) : 0 < real (denominator f).
Proof. apply IZR_lt. unfold denominator. rewrite BigZ.spec_max. change (BigZ.to_Z 1) with 1%Z. lia. Qed.

Lemma over_spec {A : algebra} t (x : A) d : 0 < real d -> val t (over x d) = meaning A t x / real d.
Proof.
  intros H%lt_IZR. unfold val, denominator, real. simpl stored. rewrite BigZ.spec_max. change (BigZ.to_Z 1) with 1%Z.
  now rewrite Z.max_r by lia.
Qed.

Section Arithmetic.
Context {A : algebra}.

Definition number (q : Q) : fraction A := over (whole A (BigZ.of_Z (Qnum q))) (BigZ.of_Z (Zpos (Qden q))).
Definition mul (f g : fraction A) := over (times A (numerator f) (numerator g)) (denominator f * denominator g).
Definition scaled (k : bigZ) (f : fraction A) := times A (whole A k) (numerator f).

(** If the denominator of f divides that of g, the latter serves for the sum. *)
Definition add_within (f g : fraction A) : option (fraction A) :=
  let k := (denominator g / denominator f)%bigZ in
  if BigZ.eqb (k * denominator f) (denominator g) then Some (over (plus A (scaled k f) (numerator g)) (denominator g)) else None.

Definition add (f g : fraction A) :=
  match add_within f g with Some h => h | None =>
  match add_within g f with Some h => h | None =>
    over (plus A (scaled (denominator g) f) (scaled (denominator f) g)) (denominator f * denominator g)
  end end.

Definition sub (f g : fraction A) := add f (mul (number (-1)) g).
Definition nonnegative (f : fraction A) := passes A (numerator f).
Definition vanishes (f : fraction A) := nonnegative f &&& nonnegative (mul (number (-1)) f).

Lemma number_spec t q : val t (number q) = Q2R q.
Proof.
  unfold number. rewrite over_spec, whole_spec; unfold real; rewrite !BigZ.spec_of_Z; [easy | now apply IZR_lt].
Qed.

Lemma mul_spec t f g : val t (mul f g) = val t f * val t g.
Proof.
  pose proof (denominator_positive f). pose proof (denominator_positive g).
  unfold mul. rewrite over_spec; rewrite real_mul; [|nra]. rewrite times_spec. unfold val. field. lra.
Qed.

Lemma add_within_spec t f g h : add_within f g = Some h -> val t h = val t f + val t g.
Proof.
  pose proof (denominator_positive f) as Hf. pose proof (denominator_positive g) as Hg.
  unfold add_within. generalize (denominator g / denominator f)%bigZ. intros k. cbv zeta.
  destruct (BigZ.eqb _ _) eqn:E; [|easy]. intros [= <-].
  rewrite BigZ.spec_eqb in E. apply Z.eqb_eq, (f_equal IZR) in E. change (real (k * denominator f) = real (denominator g)) in E.
  rewrite over_spec by easy. unfold scaled, val. rewrite plus_spec, times_spec, whole_spec, <- E, real_mul in *. field. nra.
Qed.

Lemma add_spec t f g : val t (add f g) = val t f + val t g.
Proof.
  unfold add. destruct (add_within f g) eqn:E; [now apply add_within_spec|].
  destruct (add_within g f) eqn:E'; [rewrite Rplus_comm; now apply add_within_spec|].
  pose proof (denominator_positive f). pose proof (denominator_positive g).
  rewrite over_spec; rewrite real_mul; [|nra]. unfold scaled, val. rewrite plus_spec, !times_spec, !whole_spec. field. lra.
Qed.

Lemma sub_spec t f g : val t (sub f g) = val t f - val t g.
Proof. unfold sub. rewrite add_spec, mul_spec, number_spec. unfold Q2R. simpl. lra. Qed.

Lemma nonnegative_spec f t : nonnegative f = true -> in_cube t -> 0 <= val t f.
Proof.
  intros H Ht. apply Rmult_le_pos; [now apply passes_spec | apply Rlt_le, Rinv_0_lt_compat, denominator_positive].
Qed.

Lemma vanishes_spec f t : vanishes f = true -> in_cube t -> val t f = 0.
Proof.
  intros [H1 H2]%both Ht. apply (nonnegative_spec _ t) in H1, H2; auto.
  rewrite mul_spec, number_spec in H2. unfold Q2R in H2. simpl in H2. lra.
Qed.

End Arithmetic.

Global Hint Rewrite @number_spec @mul_spec @add_spec @sub_spec Q2R_mult Q2R_plus Q2R_minus : meaning.

(** For a plain number the test is exact. *)
Lemma not_nonnegative t (f : fraction integers) : negb (nonnegative f) = true -> val t f < 0.
Proof.
  unfold nonnegative, val. simpl. rewrite BigZ.spec_leb. intros H%Bool.negb_true_iff%Z.leb_gt%IZR_lt.
  pose proof (Rinv_0_lt_compat _ (denominator_positive f)). change (real (numerator f) < 0) in H. unfold Rdiv. nra.
Qed.

(** Polynomials in one variable: their derivatives, and their values at whole numbers. *)
Definition curve := fraction (polynomials integers).
Definition everywhere (x : R) : point := fun _ => x.
Notation "p @ x" := (val (everywhere x) p) (at level 9).

Fixpoint derived (p : list bigZ) : list bigZ :=
  match p with [] => [] | [_] => [] | _ :: q => sum integers q (0%bigZ :: derived q) end.
Definition derivative (p : curve) : curve := over (A := polynomials integers) (derived (numerator p)) (stored p).

Definition at_whole (x : bigZ) (p : curve) : fraction integers :=
  over (A := integers) (fold_right (fun c sum => c + x * sum)%bigZ 0%bigZ (numerator p)) (stored p).

Definition plain (p : list bigZ) (x : R) := horner integers (everywhere 0) p x.

Lemma curve_spec (p : curve) x : p @ x = plain (numerator p) x / real (denominator p).
Proof. unfold val. f_equal. simpl. induction (numerator p) as [|c q IH]; [easy|]. unfold plain in *. simpl. now rewrite IH. Qed.

Lemma derived_spec p x : derivable_pt_lim (plain p) x (plain (derived p) x).
Proof.
  induction p as [|c q IH]; [apply (derivable_pt_lim_const 0)|].
  replace (plain (derived (c :: q)) x) with (0 + (1 * plain q x + x * plain (derived q) x)).
  - apply (derivable_pt_lim_plus (fun _ => real c) (fun y => y * plain q y)); [apply derivable_pt_lim_const|].
    apply (derivable_pt_lim_mult (fun y => y)); [apply derivable_pt_lim_id | easy].
  - destruct q as [|d q]; [unfold plain; simpl; ring|].
    change (derived (c :: d :: q)) with (sum integers (d :: q) (0%bigZ :: derived (d :: q))).
    unfold plain. rewrite (sum_spec integers). generalize (derived (d :: q)). intros r. simpl. rewrite real_0. ring.
Qed.

Lemma same_derivative f g x s s' : (forall y, f y = g y) -> s = s' -> derivable_pt_lim f x s -> derivable_pt_lim g x s'.
Proof. intros E <- H eps Heps. destruct (H eps Heps) as [d Hd]. exists d. intros h. rewrite <- !E. apply Hd. Qed.

Lemma derivative_spec (p : curve) x : derivable_pt_lim (fun y => p @ y) x (derivative p) @ x.
Proof.
  eapply same_derivative; [| | apply (derivable_pt_lim_scal _ (/ real (denominator p)) _ _ (derived_spec (numerator p) x))].
  - intros y. rewrite curve_spec. unfold mult_real_fct, Rdiv. ring.
  - rewrite curve_spec. unfold Rdiv. apply Rmult_comm.
Qed.

Lemma at_whole_spec t x p : val t (at_whole x p) = p @ (real x).
Proof.
  rewrite curve_spec. unfold val. f_equal. simpl.
  induction (numerator p) as [|c q IH]; [easy|]. unfold plain in *. simpl. now rewrite real_add, real_mul, IH.
Qed.

(** Abel's summation: if no partial sum of the coefficients is negative, then neither is the polynomial on [0, 1].
    This takes one pass, where Bernstein's coefficients take one for each degree. *)
Fixpoint sums_pass (total : bigZ) (p : list bigZ) : bool :=
  BigZ.leb 0 total &&& match p with [] => true | c :: q => sums_pass (total + c) q end.

Lemma sums_pass_spec x p : 0 <= x <= 1 -> forall total, sums_pass total p = true -> 0 <= real total + plain p x.
Proof.
  intros Hx. assert (Hcube : in_cube (everywhere x)) by now intros k.
  induction p as [|c q IH]; intros total [H0 H]%both; pose proof (leb_nonnegative _ H0 _ Hcube); unfold plain in *; simpl; [lra|].
  assert (Hnext : 0 <= real (total + c)) by (destruct q; apply both in H as [H _]; exact (leb_nonnegative _ H _ Hcube)).
  specialize (IH _ H). rewrite real_add in IH, Hnext. nra.
Qed.

Definition never_negative (p : curve) := if sums_pass 0 (numerator p) then true else nonnegative p.

Lemma never_negative_spec (p : curve) x : never_negative p = true -> 0 <= x <= 1 -> 0 <= p @ x.
Proof.
  unfold never_negative. intros H Hx. destruct (sums_pass _ _) eqn:E; [|apply nonnegative_spec; [exact H | now intros k]].
  apply (sums_pass_spec x) in E; [|easy]. rewrite real_0, Rplus_0_l in E. rewrite curve_spec.
  apply Rmult_le_pos; [easy | apply Rlt_le, Rinv_0_lt_compat, denominator_positive].
Qed.

Definition within (bound x : R) := - bound <= x <= bound.

Lemma within_abs n : within (real (BigZ.abs n)) (real n).
Proof. unfold within, real. rewrite BigZ.spec_abs, <- opp_IZR. split; apply IZR_le; lia. Qed.

Lemma plain_cons c p x : plain (c :: p) x = real c + x * plain p x.
Proof. reflexivity. Qed.

(** A bound on the size of a polynomial on [0, 1]. *)
Definition norm (p : list bigZ) : bigZ := fold_right (fun c total => BigZ.abs c + total)%bigZ 0%bigZ p.

Lemma norm_spec p x : 0 <= x <= 1 -> within (real (norm p)) (plain p x).
Proof.
  intros Hx. induction p as [|c q IH]; [change (within 0 0); unfold within; lra|].
  change (norm (c :: q)) with (BigZ.abs c + norm q)%bigZ. rewrite plain_cons, real_add.
  pose proof (within_abs c). unfold within in *. nra.
Qed.

(** On [0, 1], a polynomial differs from its value at 0 by at most a multiple of x. *)
Definition steepness (p : curve) := real (norm (tl (numerator p))) / real (denominator p).

Lemma steepness_spec (p : curve) x : 0 <= x <= 1 -> Rabs (p @ x - p @ 0) <= steepness p * x.
Proof.
  intros Hx. pose proof (Rinv_0_lt_compat _ (denominator_positive p)) as Hd. rewrite !curve_spec. unfold steepness.
  replace (plain (numerator p) x / _ - _) with (x * / real (denominator p) * plain (tl (numerator p)) x)
    by (destruct (numerator p); unfold plain, Rdiv; simpl; ring).
  rewrite Rabs_mult, Rabs_pos_eq by nra. pose proof (Rabs_le _ _ (norm_spec (tl (numerator p)) x Hx)).
  assert (0 <= x * / real (denominator p)) by nra. unfold Rdiv. nra.
Qed.
