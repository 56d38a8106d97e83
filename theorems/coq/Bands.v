(** A polynomial with rounded coefficients, and a proved bound on what the rounding can change on [0, 1].
    Exact coefficients grow with every product, and these do not. *)

Require Import Reals List Lra Lia QArith Qreals.
From Bignums Require Import BigZ.
Require Import Polynomials Fractions Formulas.
Import ListNotations.
Open Scope R_scope.

Local Opaque never_negative.

Lemma within_product x y m n : within m x -> within n y -> within (m * n) (x * y).
Proof. unfold within. intros. split; nra. Qed.

Lemma within_inverse x : 0 < x -> within (/ x) (/ x).
Proof. intros H%Rinv_0_lt_compat. unfold within. lra. Qed.

Lemma real_opp n : real (- n) = - real n.
Proof. unfold real. now rewrite BigZ.spec_opp, opp_IZR. Qed.

Lemma floor_spec m n : (0 < n)%Z -> within 1 (IZR (m / n) - IZR m / IZR n).
Proof.
  intros Hn. destruct (Z.mod_pos_bound m n Hn) as [H0%IZR_le H1%IZR_lt]. rewrite (Z.div_mod m n) at 2 by lia.
  rewrite plus_IZR, mult_IZR. replace (_ - _) with (- (IZR (m mod n) * / IZR n)) by (field; lra).
  pose proof (Rinv_r (IZR n)). pose proof (Rinv_0_lt_compat (IZR n)). unfold within. nra.
Qed.

(** Rounds each coefficient, and drops those at the end that are each 1 or less in size. *)
Fixpoint coarse (round : bigZ -> bigZ) (p : list bigZ) : list bigZ :=
  match p with
  | [] => []
  | c :: q => let d := round c in match coarse round q with [] => if BigZ.leb (BigZ.abs d) 1 then [] else [d] | later => d :: later end
  end.

(** 1 for rounding each coefficient, and 1 for dropping it. *)
Definition loss (p : list bigZ) : bigZ := BigZ.of_Z (2 * Z.of_nat (length p)).

Lemma coarse_spec round k p x : 0 <= x <= 1 -> (forall c, within 1 (real (round c) - k * real c)) ->
  within (real (loss p)) (plain (coarse round p) x - k * plain p x).
Proof.
  intros Hx Hround. unfold loss, real at 1. rewrite BigZ.spec_of_Z, mult_IZR, <- INR_IZR_INZ.
  induction p as [|c q IH]; [unfold within, plain; simpl; lra|].
  assert (Hdrop : within 1 (plain (coarse round (c :: q)) x - plain (round c :: coarse round q) x)).
  { cbn [coarse]. cbv zeta. destruct (coarse round q); [destruct (BigZ.leb _ _) eqn:E|]; try (unfold within; lra).
    rewrite BigZ.spec_leb in E. apply Z.leb_le, IZR_le in E. change (real (BigZ.abs (round c)) <= 1) in E.
    pose proof (within_abs (round c)). unfold within, plain in *. simpl. lra. }
  specialize (Hround c). cbn [length]. rewrite S_INR. rewrite plain_cons in *. unfold within in *. nra.
Qed.

Definition lowered (bits : bigN) (n : bigZ) := BigZ.shiftr n (BigZ.Pos bits).
Definition two_to (bits : bigN) := IZR (2 ^ BigN.to_Z bits).

Lemma two_to_positive bits : 0 < two_to bits.
Proof. apply IZR_lt, Z.pow_pos_nonneg; [easy | apply BigN.spec_pos]. Qed.

Lemma lowered_spec bits n : within 1 (real (lowered bits n) - / two_to bits * real n).
Proof.
  unfold lowered, real. rewrite BigZ.spec_shiftr, Z.shiftr_div_pow2, Rmult_comm by apply BigN.spec_pos.
  apply floor_spec, lt_IZR, two_to_positive.
Qed.

(** A band holds y at x if its centre, a polynomial, differs there from y by no more than its slack. *)
Record band := { centre : list bigZ; slack : bigZ }.
Definition holds (b : band) (x y : R) := within (real (slack b)) (plain (centre b) x - y).
Definition size_of (b : band) := (norm (centre b) + slack b)%bigZ.

Lemma size_of_spec b x y : 0 <= x <= 1 -> holds b x y -> within (real (size_of b)) y.
Proof. intros Hx. pose proof (norm_spec (centre b) x Hx). unfold size_of, holds, within in *. rewrite real_add. lra. Qed.

Definition only_slack (bound : bigZ) := {| centre := []; slack := bound |}.

Lemma only_slack_spec bound x y : within (real bound) y -> holds (only_slack bound) x y.
Proof. unfold holds, within, plain. simpl. lra. Qed.

(** The band divided by 2^bits. *)
Definition shrunk (bits : bigN) (b : band) : band :=
  {| centre := coarse (lowered bits) (centre b); slack := lowered bits (slack b) + 1 + loss (centre b) |}.

Lemma shrunk_spec bits b x y : 0 <= x <= 1 -> holds b x y -> holds (shrunk bits b) x (/ two_to bits * y).
Proof.
  intros Hx Hb. pose proof (coarse_spec _ _ (centre b) x Hx (lowered_spec bits)). pose proof (lowered_spec bits (slack b)).
  pose proof (within_product _ _ _ _ (within_inverse _ (two_to_positive bits)) Hb).
  unfold holds, shrunk. cbn [centre slack]. rewrite !real_add, real_1. unfold within in *. lra.
Qed.

Definition whole_multiple (k : bigZ) (b : band) : band := {| centre := map (times integers k) (centre b); slack := BigZ.abs k * slack b |}.

Lemma whole_multiple_spec k b x y : holds b x y -> holds (whole_multiple k b) x (real k * y).
Proof.
  intros Hb. pose proof (within_product _ _ _ _ (within_abs k) Hb). unfold holds, whole_multiple, plain, within in *. cbn [centre slack].
  rewrite (multiple_spec integers), real_mul. cbn [meaning integers]. lra.
Qed.

(** The band times above/below. Division is slow, so it is done once, to about as many binary places as the band has digits. *)
Definition multiple (above below : bigZ) (b : band) : band :=
  let places := BigZ.to_N (BigZ.log2 (size_of b)) in
  let near := whole_multiple (BigZ.shiftl above (BigZ.Pos places) / below) b in
  shrunk places {| centre := centre near; slack := slack near + size_of b |}.

Lemma multiple_holds above below b x y : 0 < real below -> 0 <= x <= 1 -> holds b x y ->
  holds (multiple above below b) x (real above / real below * y).
Proof.
  intros Hbelow Hx Hb. unfold multiple. generalize (BigZ.to_N (BigZ.log2 (size_of b))). intros places. cbv zeta.
  pose proof (two_to_positive places). set (k := (_ / below)%bigZ).
  assert (Hk : within 1 (real k - real above * two_to places / real below)).
  { unfold k, real, two_to. rewrite BigZ.spec_div, BigZ.spec_shiftl, Z.shiftl_mul_pow2, <- mult_IZR by apply BigN.spec_pos.
    now apply floor_spec, lt_IZR. }
  replace (_ * y) with (/ two_to places * (real above * two_to places / real below * y)) by (field; lra). apply shrunk_spec; [easy|].
  pose proof (whole_multiple_spec k _ _ _ Hb). pose proof (within_product _ _ _ _ Hk (size_of_spec _ _ _ Hx Hb)).
  unfold holds, within in *. cbn [centre slack]. rewrite real_add. lra.
Qed.

Definition times_number (q : Q) (b : band) : band :=
  match q with
  | Z0 # _ => only_slack 0 | Zpos 1 # 1 => b | n # 1 => whole_multiple (BigZ.of_Z n) b
  | n # d => multiple (BigZ.of_Z n) (BigZ.of_Z (Zpos d)) b
  end.

Lemma times_number_spec q b x y : 0 <= x <= 1 -> holds b x y -> holds (times_number q b) x (Q2R q * y).
Proof.
  intros Hx Hb. assert (Hreal : forall n, real (BigZ.of_Z n) = IZR n) by (intros; unfold real; now rewrite BigZ.spec_of_Z).
  assert (Hwhole : forall n, holds (whole_multiple (BigZ.of_Z n) b) x (Q2R (n # 1) * y)).
  { intros n. rewrite Q2R_whole, <- Hreal. now apply whole_multiple_spec. }
  assert (Hany : forall n d, holds (multiple (BigZ.of_Z n) (BigZ.of_Z (Zpos d)) b) x (Q2R (n # d) * y)).
  { intros n d. unfold Q2R. cbn [Qnum Qden]. rewrite <- !Hreal. apply multiple_holds; auto. rewrite Hreal. now apply IZR_lt. }
  destruct q as [[|[| |]|] [| |]]; cbn [times_number]; auto; try (apply only_slack_spec; unfold within, Q2R; cbn [Qnum]; rewrite real_0; lra).
  now rewrite Q2R_whole, Rmult_1_l.
Qed.

Definition band_sum (a b : band) : band := {| centre := sum integers (centre a) (centre b); slack := slack a + slack b |}.

Lemma band_sum_spec a b x y z : holds a x y -> holds b x z -> holds (band_sum a b) x (y + z).
Proof. unfold holds, within, plain. cbn [centre slack band_sum]. rewrite (sum_spec integers), real_add. lra. Qed.

(** With errors e and f, AB - (A - e)(B - f) = Af + (B - f)e. *)
Definition band_product (a b : band) : band :=
  {| centre := product integers (centre a) (centre b); slack := norm (centre a) * slack b + size_of b * slack a |}.

Lemma band_product_spec a b x y z : 0 <= x <= 1 -> holds a x y -> holds b x z -> holds (band_product a b) x (y * z).
Proof.
  intros Hx Ha Hb. pose proof (within_product _ _ _ _ (norm_spec (centre a) x Hx) Hb).
  pose proof (within_product _ _ _ _ (size_of_spec _ _ _ Hx Hb) Ha). unfold holds, band_product, plain, within in *. cbn [centre slack].
  rewrite (product_spec integers), real_add, !real_mul. lra.
Qed.

(** True only if, on [0, 1], the whole band is at least 0, or for a negative [way] at most 0. *)
Definition keeps_to (way : Q) (b : band) : bool :=
  let turned := if at_most 0 way then b else whole_multiple (-1) b in
  never_negative (over (A := polynomials integers) (sum integers [BigZ.opp (slack turned)] (centre turned)) 1).

Lemma keeps_to_spec way b x y : keeps_to way b = true -> 0 <= x <= 1 -> holds b x y -> 0 <= Q2R way * y.
Proof.
  intros H Hx Hb. apply (never_negative_spec _ x) in H; [|easy].
  rewrite curve_spec in H. cbn [numerator] in H. change (real (denominator _)) with 1 in H. unfold plain in H.
  rewrite (sum_spec integers) in H. cbn [horner meaning integers] in H. rewrite real_opp in H. destruct (at_most 0 way) eqn:E.
  - apply at_most_spec in E. rewrite Q2R_whole in E. unfold holds, within, plain in Hb. assert (0 <= y) by lra. nra.
  - assert (Hway : less way 0 = true) by (unfold less; fold (at_most 0 way); now rewrite E).
    apply less_spec in Hway. rewrite Q2R_whole in Hway. apply (whole_multiple_spec (-1)) in Hb. change (real (-1)) with (-1) in Hb.
    unfold holds, within, plain in Hb. assert (y <= 0) by lra. nra.
Qed.

(** From here on a band counts in units of 2^-bits. *)
Section Precision.
Variable bits : bigN.

Definition encloses (b : band) (x y : R) := holds b x (two_to bits * y).

Definition band_of (p : curve) : band :=
  multiple (BigZ.shiftl 1 (BigZ.Pos bits)) (denominator p) {| centre := numerator p; slack := 0 |}.

Lemma band_of_spec (p : curve) x : 0 <= x <= 1 -> encloses (band_of p) x p @ x.
Proof.
  intros Hx. pose proof (denominator_positive p). unfold encloses. rewrite curve_spec.
  replace (two_to bits) with (real (BigZ.shiftl 1 (BigZ.Pos bits))) by (unfold real; now rewrite BigZ.spec_shiftl, Z.shiftl_1_l).
  replace (_ * _) with (real (BigZ.shiftl 1 (BigZ.Pos bits)) / real (denominator p) * plain (numerator p) x) by (field; lra).
  apply multiple_holds; auto. unfold holds, within. cbn [centre slack]. rewrite real_0. lra.
Qed.

Lemma encloses_sum a b x y z : encloses a x y -> encloses b x z -> encloses (band_sum a b) x (y + z).
Proof. unfold encloses. rewrite Rmult_plus_distr_l. apply band_sum_spec. Qed.

Lemma encloses_times q b x y : 0 <= x <= 1 -> encloses b x y -> encloses (times_number q b) x (Q2R q * y).
Proof. intros. unfold encloses. replace (_ * _) with (Q2R q * (two_to bits * y)) by ring. now apply times_number_spec. Qed.

Lemma encloses_sign way b x y : keeps_to way b = true -> 0 <= x <= 1 -> encloses b x y -> 0 <= Q2R way * y.
Proof. intros H Hx Hb. pose proof (keeps_to_spec _ _ _ _ H Hx Hb). pose proof (two_to_positive bits). nra. Qed.

(** Far ahead of the front, a product is less than one unit and need not be multiplied out. *)
Definition rounded_product (a b : band) : band :=
  let bound := (size_of a * size_of b)%bigZ in
  shrunk bits (if BigZ.eqb 0 (lowered bits bound) then only_slack bound else band_product a b).

Lemma encloses_product a b x y z : 0 <= x <= 1 -> encloses a x y -> encloses b x z -> encloses (rounded_product a b) x (y * z).
Proof.
  intros Hx Ha Hb. pose proof (two_to_positive bits). unfold encloses.
  replace (_ * _) with (/ two_to bits * (two_to bits * y * (two_to bits * z))) by (field; lra). apply shrunk_spec; [easy|].
  destruct (BigZ.eqb _ _); [|now apply band_product_spec].
  apply only_slack_spec. rewrite real_mul. apply within_product; eapply size_of_spec; eauto.
Qed.

(** The value of a formula, as an exact level and a band about it. A small displacement from a level of 1 then takes few digits. *)
Fixpoint roughly (count : nat) (formula : expr) (p : nat -> Q * band) : Q * band :=
  match formula with
  | Num q => (q, only_slack 0) | Var k => if k <? count then p k else (0%Q, only_slack 0)
  | Add x y => let (m, a) := roughly count x p in let (n, b) := roughly count y p in (Qred (m + n), band_sum a b)
  | Mul x y => let (m, a) := roughly count x p in let (n, b) := roughly count y p in
    (Qred (m * n), band_sum (band_sum (times_number m b) (times_number n a)) (rounded_product a b))
  end.

Definition surrounds (own : Q * band) (x y : R) := encloses (snd own) x (y - Q2R (fst own)).

Lemma roughly_spec count formula p x w : 0 <= x <= 1 -> (forall k, surrounds (p k) x (w k)) ->
  surrounds (roughly count formula p) x (eval count formula w).
Proof.
  intros Hx Hp. assert (Hnumber : forall q, surrounds (q, only_slack 0) x (Q2R q)).
  { intros q. apply only_slack_spec. cbn [fst]. rewrite real_0. unfold within. lra. }
  induction formula as [q|k|f IHf g IHg|f IHf g IHg]; cbn [roughly eval];
    [easy | destruct (k <? count); [easy | now rewrite <- (Q2R_whole 0)] | |];
    destruct (roughly count f p) as [m a], (roughly count g p) as [n b]; unfold surrounds in *; cbn [fst snd] in *;
    autorewrite with meaning; set (y := eval count f w) in *; set (z := eval count g w) in *.
  - replace (_ - _) with (y - Q2R m + (z - Q2R n)) by ring. now apply encloses_sum.
  - replace (_ - _) with (Q2R m * (z - Q2R n) + Q2R n * (y - Q2R m) + (y - Q2R m) * (z - Q2R n)) by ring.
    auto using encloses_sum, encloses_times, encloses_product.
Qed.

Definition flattened (own : Q * band) : band :=
  if equal (fst own) 0 then snd own else band_sum (band_of (number (fst own))) (snd own).

Lemma flattened_spec own x y : 0 <= x <= 1 -> surrounds own x y -> encloses (flattened own) x y.
Proof.
  unfold flattened, surrounds. intros Hx H. destruct (equal _ _) eqn:E.
  - apply equal_spec in E. now rewrite E, Q2R_whole, Rminus_0_r in H.
  - replace y with ((number (fst own) : curve) @ x + (y - Q2R (fst own))) by (rewrite number_spec; ring).
    auto using encloses_sum, band_of_spec.
Qed.

End Precision.

(** 80 bits beyond the least change along any of these curves. Any number is sound: with too few, exact arithmetic decides. *)
Definition precision_for (curves : list curve) : bigN :=
  let smallness (p : curve) :=
    let change := norm (tl (numerator p)) in if BigZ.eqb 0 change then 0%bigZ else (BigZ.log2 (denominator p) - BigZ.log2 change)%bigZ in
  BigZ.to_N (80 + fold_right (fun p => BigZ.max (smallness p)) 0 curves)%bigZ.
