(** Polynomials with integer coefficients in any number of variables, and a test of their sign on the unit cube. *)

Require Import Reals List Lra Lia Bool.
From Bignums Require Import BigZ.
Import ListNotations.
Open Scope R_scope.

(** [vm_compute] evaluates both arguments of [&&]. These stop at the first failure. *)
Notation "x &&& y" := (if x then y else false) (at level 40, left associativity).

Fixpoint all {T} (test : T -> bool) (items : list T) : bool :=
  match items with [] => true | x :: rest => test x &&& all test rest end.

Lemma both (x y : bool) : x &&& y = true -> x = true /\ y = true.
Proof. now destruct x. Qed.

Lemma all_spec {T} (test : T -> bool) items : all test items = true -> forall x, In x items -> test x = true.
Proof. induction items; simpl; [easy|]. intros [? ?]%both x [<-|]; auto. Qed.

Ltac split_tests := repeat match goal with H : _ &&& _ = true |- _ => apply both in H; destruct H as [H ?] end.

Definition point := nat -> R.
Definition in_cube (t : point) := forall k, 0 <= t k <= 1.
Definition real (n : bigZ) := IZR (BigZ.to_Z n).

Lemma real_add m n : real (m + n) = real m + real n.
Proof. unfold real. now rewrite BigZ.spec_add, plus_IZR. Qed.
Lemma real_mul m n : real (m * n) = real m * real n.
Proof. unfold real. now rewrite BigZ.spec_mul, mult_IZR. Qed.
Lemma real_0 : real 0 = 0. Proof. reflexivity. Qed.
Lemma real_1 : real 1 = 1. Proof. reflexivity. Qed.

(** Data that stand for real functions of a point, with a test that passes only those which are not negative on the cube. *)
Record algebra := {
  carrier :> Type;
  whole : bigZ -> carrier;
  plus : carrier -> carrier -> carrier;
  times : carrier -> carrier -> carrier;
  is_null : carrier -> bool;
  passes : carrier -> bool;
  meaning : point -> carrier -> R;
  whole_spec : forall t n, meaning t (whole n) = real n;
  plus_spec : forall t x y, meaning t (plus x y) = meaning t x + meaning t y;
  times_spec : forall t x y, meaning t (times x y) = meaning t x * meaning t y;
  is_null_spec : forall x, is_null x = true -> forall t, meaning t x = 0;
  passes_spec : forall x, passes x = true -> forall t, in_cube t -> 0 <= meaning t x
}.

Lemma leb_nonnegative n : BigZ.leb 0 n = true -> forall t, in_cube t -> 0 <= real n.
Proof. rewrite BigZ.spec_leb. intros H _ _. now apply IZR_le, Z.leb_le. Qed.

Lemma eqb_null n : BigZ.eqb 0 n = true -> point -> real n = 0.
Proof. rewrite BigZ.spec_eqb. intros H%Z.eqb_eq _. unfold real. now rewrite <- H. Qed.

Definition integers : algebra :=
  Build_algebra bigZ (fun n => n) BigZ.add BigZ.mul (BigZ.eqb 0) (BigZ.leb 0) (fun _ => real)
    (fun _ _ => eq_refl) (fun _ => real_add) (fun _ => real_mul) eqb_null leb_nonnegative.

(** A polynomial in one more variable is the list of its coefficients, from the constant up. *)
Section OneMore.
Variable A : algebra.

Fixpoint horner (t : point) (p : list A) (x : R) : R :=
  match p with [] => 0 | c :: q => meaning A t c + x * horner t q x end.

Fixpoint sum (p q : list A) : list A :=
  match p, q with [], _ => q | _, [] => p | c :: p', d :: q' => plus A c d :: sum p' q' end.

(** The end of a barrier has a high degree and few terms, so zeros are passed over. *)
Fixpoint product (p q : list A) : list A :=
  match p with
  | [] => []
  | [c] => map (times A c) q
  | c :: p' => sum (if is_null A c then [] else map (times A c) q) (whole A 0 :: product p' q)
  end.

(** p(x + 1), by Horner's rule. *)
Fixpoint shifted (p : list A) : list A :=
  match p with [] => [] | c :: q => let r := shifted q in sum (c :: r) r end.

(** factor * p(2x). *)
Fixpoint stretched (factor : bigZ) (p : list A) : list A :=
  match p with [] => [] | c :: q => times A (whole A factor) c :: stretched (factor + factor) q end.

Lemma sum_spec t x p : forall q, horner t (sum p q) x = horner t p x + horner t q x.
Proof. induction p; intros [|]; simpl; rewrite ?IHp, ?plus_spec; ring. Qed.

Lemma multiple_spec t x c q : horner t (map (times A c) q) x = meaning A t c * horner t q x.
Proof. induction q; simpl; rewrite ?IHq, ?times_spec; ring. Qed.

Lemma product_spec t x p q : horner t (product p q) x = horner t p x * horner t q x.
Proof.
  induction p as [|c [|d p] IH]; [simpl; ring | simpl; rewrite multiple_spec; ring |].
  change (product (c :: d :: p) q) with (sum (if is_null A c then [] else map (times A c) q) (whole A 0 :: product (d :: p) q)).
  rewrite sum_spec. destruct (is_null A c) eqn:E; rewrite ?multiple_spec; cbn [horner] in *;
    rewrite IH, whole_spec, real_0, ?(is_null_spec A c E); ring.
Qed.

Lemma null_spec t x p : all (is_null A) p = true -> horner t p x = 0.
Proof. induction p; simpl; [easy|]. intros [Hc H]%both. rewrite (is_null_spec A _ Hc), IHp by easy. ring. Qed.

Lemma shifted_spec t x p : horner t (shifted p) x = horner t p (x + 1).
Proof. induction p; [easy|]. cbn [shifted]. cbv zeta. rewrite sum_spec. simpl. rewrite IHp. ring. Qed.

Lemma stretched_spec t x p : forall factor, horner t (stretched factor p) x = real factor * horner t p (2 * x).
Proof. induction p; intros; simpl; rewrite ?IHp, ?times_spec, ?whole_spec, ?real_add; ring. Qed.

Lemma append_spec t x p c : horner t (p ++ [c]) x = horner t p x + x ^ length p * meaning A t c.
Proof. induction p; simpl; rewrite ?IHp; ring. Qed.

Lemma reversed_spec t x p : x <> 0 -> x * horner t p x = x ^ length p * horner t (rev p) (/ x).
Proof.
  intros Hx. induction p as [|c p IH]; simpl; [ring|].
  rewrite IH, append_spec, rev_length, pow_inv. field. now apply pow_nonzero.
Qed.

Definition on_half_line (p : list A) := forall t x, in_cube t -> 0 <= x -> 0 <= horner t p x.
Definition on_interval (p : list A) := forall t x, in_cube t -> 0 <= x <= 1 -> 0 <= horner t p x.

(** The map x -> 1/(2y + 1) takes the half-line onto (0, 1]. It turns the coefficients into multiples of Bernstein's. *)
Definition through (half_line : list A -> bool) (p : list A) : bool :=
  match p with [] => true | [c] => passes A c | c :: _ => passes A c &&& half_line (stretched 1 (shifted (rev p))) end.

(** Either no coefficient is negative, or the half-line is cut at 1. *)
Fixpoint half_line_test (depth : nat) (p : list A) : bool :=
  if all (passes A) p then true else
  match depth with
  | O => false
  | S less => through (half_line_test less) p &&& half_line_test less (stretched 1 (shifted p))
  end.

Lemma beyond_one p t x : on_half_line (stretched 1 (shifted p)) -> in_cube t -> 1 <= x -> 0 <= horner t p x.
Proof.
  intros H Ht Hx. specialize (H t ((x - 1) / 2) Ht ltac:(lra)).
  rewrite stretched_spec, shifted_spec, real_1 in H. replace (2 * ((x - 1) / 2) + 1) with x in H; lra.
Qed.

Lemma through_spec test : (forall p, test p = true -> on_half_line p) -> forall p, through test p = true -> on_interval p.
Proof.
  intros Htest [|c [|d q]] H t x Ht Hx; [simpl; lra | pose proof (passes_spec A c H t Ht); simpl; lra |]. apply both in H as [Hc H].
  destruct (Req_dec x 0) as [->|Hx0].
  - simpl. pose proof (passes_spec A c Hc t Ht). lra.
  - assert (1 <= / x) by (rewrite <- Rinv_1; apply Rinv_le_contravar; lra).
    apply Rmult_le_reg_l with x; [lra|]. rewrite reversed_spec, Rmult_0_r by easy.
    apply Rmult_le_pos; [apply pow_le; lra | apply beyond_one; auto].
Qed.

Lemma coefficients_spec p : all (passes A) p = true -> on_half_line p.
Proof.
  intros H t x Ht Hx. induction p as [|c p IH]; simpl in *; [lra|]. apply both in H as [Hc H].
  pose proof (passes_spec A c Hc t Ht). specialize (IH H). nra.
Qed.

Lemma half_line_spec depth : forall p, half_line_test depth p = true -> on_half_line p.
Proof.
  induction depth; intros p; simpl; destruct (all (passes A) p) eqn:E; try easy; try (intros _; now apply coefficients_spec).
  intros [Hnear Hfar]%both t x Ht Hx. destruct (Rle_dec x 1).
  - apply (through_spec _ IHdepth); auto.
  - apply beyond_one; auto; lra.
Qed.

Definition rest (t : point) : point := fun k => t (S k).

Definition polynomials : algebra.
Proof.
  refine (Build_algebra (list A) (fun n => [whole A n]) sum product (all (is_null A)) (through (half_line_test 40))
    (fun t p => horner (rest t) p (t O)) _ _ _ _ _).
  - abstract (intros; simpl; rewrite whole_spec; ring).
  - intros; apply sum_spec.
  - intros; apply product_spec.
  - intros; now apply null_spec.
  - abstract (intros p H t Ht; apply (through_spec _ (half_line_spec 40) p H); [intros k|]; apply Ht).
Defined.

End OneMore.

Fixpoint tower (variables : nat) : algebra :=
  match variables with O => integers | S fewer => polynomials (tower fewer) end.

Fixpoint variable (count k : nat) : tower count :=
  match count with
  | O => 0%bigZ
  | S fewer => match k with O => [whole _ 0; whole _ 1] | S j => [variable fewer j] end
  end.

Lemma variable_spec count : forall k t, (k < count)%nat -> meaning (tower count) t (variable count k) = t k.
Proof.
  induction count; intros [|k] t H; try lia; simpl.
  - rewrite !whole_spec, real_0, real_1. ring.
  - rewrite IHcount by lia. unfold rest. ring.
Qed.
