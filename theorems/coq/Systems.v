(** A polynomial system as data, and the checks on it that need no profile: the box, cooperativity, the target and the linear speed. *)

Require Import Reals List Lra Lia QArith Qabs Qreals.
Require Import Statement Polynomials Fractions Formulas.
Import ListNotations.
Open Scope R_scope.

Record typed := {
  diffusion_terms : list term; reaction_terms : list term; ahead_terms : list term;
  typed_directions : list direction; typed_invader : list nat
}.

(** By computation alone, this is the system as a theorem writes it. *)
Definition system_of (P : typed) : system := {|
  diffusion := map (fun x => read x (fun _ => 0)) (diffusion_terms P);
  reaction := fun w => map (fun x => read x w) (reaction_terms P);
  ahead := map (fun x => read x (fun _ => 0)) (ahead_terms P);
  directions := typed_directions P; invader := typed_invader P
|}.

Definition pick (numbers : list Q) (i : nat) : Q := nth i numbers 0%Q.
Definition state_of (numbers : list Q) : state := entry (map Q2R numbers).

Lemma state_of_spec numbers i : state_of numbers i = Q2R (pick numbers i).
Proof. unfold state_of, entry, pick. rewrite <- (map_nth Q2R). now rewrite Q2R_whole. Qed.

(** A speed x * sqrt y, which is how scaling leaves it. Speeds are compared by their signed squares. *)
Definition speed_of (c : Q * Q) := Q2R (fst c) * sqrt (Q2R (snd c)).
Definition square (c : Q * Q) := (fst c * Qabs (fst c) * snd c)%Q.
Definition compared (order : Q -> Q -> bool) c c' := at_most 0 (snd c) &&& at_most 0 (snd c') &&& order (square c) (square c').

Lemma square_spec c : at_most 0 (snd c) = true -> Q2R (square c) = speed_of c * Rabs (speed_of c).
Proof.
  intros H%at_most_spec. rewrite Q2R_whole in H. unfold square, speed_of. autorewrite with meaning.
  assert (E : Q2R (Qabs (fst c)) = Rabs (Q2R (fst c))).
  { apply Qabs_case; intros Hs%Qle_Rle; rewrite Q2R_whole in Hs; [now rewrite Rabs_pos_eq | now rewrite Q2R_opp, Rabs_left1]. }
  rewrite E, Rabs_mult, (Rabs_pos_eq (sqrt _)) by apply sqrt_pos. rewrite <- (sqrt_sqrt _ H) at 1. ring.
Qed.

Lemma no_faster c c' : compared at_most c c' = true -> speed_of c <= speed_of c'.
Proof.
  intros [[H H']%both E%at_most_spec]%both. rewrite !square_spec in E by easy. apply Rnot_lt_le. intros L.
  unfold Rabs in E. do 2 destruct Rcase_abs; nra.
Qed.

Lemma slower c c' : compared less c c' = true -> speed_of c < speed_of c'.
Proof.
  intros [[H H']%both E%less_spec]%both. rewrite !square_spec in E by easy. apply Rnot_le_lt. intros L.
  unfold Rabs in E. do 2 destruct Rcase_abs; nra.
Qed.

Lemma plain_speed q : Q2R q = speed_of (q, 1%Q).
Proof. unfold speed_of. simpl. rewrite Q2R_whole, sqrt_1. ring. Qed.

Lemma at_least_speed q c : compared at_most (q, 1%Q) c = true -> Q2R q <= speed_of c.
Proof. rewrite plain_speed. apply no_faster. Qed.
Lemma at_most_speed q c : compared at_most c (q, 1%Q) = true -> speed_of c <= Q2R q.
Proof. rewrite plain_speed. apply no_faster. Qed.
Lemma advancing c : compared less (0, 1)%Q c = true -> 0 < speed_of c.
Proof. intros H%slower. now rewrite <- plain_speed, Q2R_whole in H. Qed.
Lemma retreating c : compared less c (0, 1)%Q = true -> speed_of c < 0.
Proof. intros H%slower. now rewrite <- plain_speed, Q2R_whole in H. Qed.

Section System.
Variable P : typed.
Notation model := (system_of P).

Definition count := length (diffusion_terms P).
Definition formula (terms : list term) i := simplified (nth i terms (Int 0)).
Definition rate := formula (reaction_terms P).
Definition diffusivity i := exactly count (formula (diffusion_terms P) i) (fun _ => 0%Q).
Definition origin i := exactly count (formula (ahead_terms P) i) (fun _ => 0%Q).
Definition way i : Q := match nth i (typed_directions P) Rises with Rises => 1 | Falls => -1 end.

Definition is_sound := all (is_polynomial count) (diffusion_terms P ++ reaction_terms P ++ ahead_terms P).

Lemma species_spec i : species model i <-> (i < count)%nat.
Proof. unfold species. simpl. now rewrite map_length. Qed.

Lemma each_species test : each count test = true -> forall i, species model i -> test i = true.
Proof. intros H i Hi%species_spec. now apply (each_spec count). Qed.

Lemma sign_spec i : sign model i = Q2R (way i).
Proof. unfold sign, way. simpl. destruct (nth i _ _); now rewrite Q2R_whole. Qed.

Lemma sign_cases i : sign model i = 1 \/ sign model i = -1.
Proof. unfold sign. destruct (nth i _ _); auto. Qed.

Lemma formula_spec terms w i : is_sound = true -> incl terms (diffusion_terms P ++ reaction_terms P ++ ahead_terms P) ->
  entry (map (fun x => read x w) terms) i = eval count (formula terms i) w.
Proof.
  intros H Hin. unfold entry, formula. change 0 with ((fun x => read x w) (Int 0)). rewrite map_nth. apply simplified_spec.
  destruct (nth_in_or_default i terms (Int 0)) as [? | ->]; [apply (all_spec _ _ H); auto | easy].
Qed.

Lemma F_spec w i : is_sound = true -> F model w i = eval count (rate i) w.
Proof. intros H. apply formula_spec; auto with datatypes. Qed.

Lemma constant_spec x : Q2R (exactly count x (fun _ => 0%Q)) = eval count x (fun _ => 0).
Proof. rewrite exactly_spec. apply eval_same. intros. apply Q2R_whole. Qed.

Lemma D_spec i : is_sound = true -> D model i = Q2R (diffusivity i).
Proof. intros H. unfold diffusivity. rewrite constant_spec. apply formula_spec; auto with datatypes. Qed.

Lemma a_spec i : is_sound = true -> a model i = Q2R (origin i).
Proof. intros H. unfold origin. rewrite constant_spec. apply formula_spec; auto with datatypes. Qed.

Lemma at_origin x : is_sound = true -> Q2R (exactly count x origin) = eval count x (a model).
Proof. intros H. rewrite exactly_spec. apply eval_same. intros. now rewrite a_spec. Qed.

Lemma partial_spec i j w : is_sound = true -> species model j -> partial model i j w (eval count (by_species j (rate i)) w).
Proof.
  intros H Hj%species_spec. eapply same_derivative; [| reflexivity | now apply by_species_spec]. intros. now rewrite F_spec.
Qed.

(** ** The box *)

Definition is_below (v w : list Q) := each count (fun i => at_most (way i * pick v i) (way i * pick w i)).

Theorem is_below_sound v w : is_below v w = true -> below model (state_of v) (state_of w).
Proof.
  intros H i Hi. apply (each_species _ H), at_most_spec in Hi. autorewrite with meaning in Hi. now rewrite sign_spec, !state_of_spec.
Qed.

Definition is_box (corner : list Q) :=
  is_sound &&&
  each count (fun i =>
    at_most (way i * origin i) (way i * pick corner i) &&& at_most 0 (diffusivity i) &&&
    equal (exactly count (rate i) origin) 0 &&& at_most (way i * exactly count (rate i) (pick corner)) 0) &&&
  all (fun i => (i <? count) &&& equal (origin i) 0 &&& less 0 (pick corner i)) (typed_invader P) &&&
  (hd 1%nat (typed_invader P) =? 0).

Lemma is_box_sound corner : is_box corner = true -> is_sound = true /\ box model (state_of corner).
Proof.
  intros [[[Hs Heach]%both Hinvader]%both Hfirst%Nat.eqb_eq]%both. split; [easy|].
  assert (Hzero : In 0%nat (invader model)) by (cbn; destruct (typed_invader P); [discriminate | now left]).
  split; [|split; [exact Hzero | split]]; intros i Hi.
  1, 2: apply (each_species _ Heach) in Hi as [[[H1%at_most_spec H2%at_most_spec]%both H3%equal_spec]%both H4%at_most_spec]%both;
    autorewrite with meaning in H1, H2, H3, H4.
  - now rewrite sign_spec, a_spec, state_of_spec.
  - rewrite at_origin in H3 by easy. rewrite exactly_spec in H4. rewrite sign_spec, D_spec, !F_spec by easy.
    now rewrite (eval_same _ _ (state_of corner) _ (fun k _ => state_of_spec corner k)).
  - apply (all_spec _ _ Hinvader) in Hi as [[H1%Nat.ltb_lt H2%equal_spec]%both H3%less_spec]%both.
    autorewrite with meaning in H2, H3. now rewrite species_spec, a_spec, state_of_spec.
Qed.

(** The states from the one ahead to [far], with one species held to another limit. *)
Lemma inside_box far i limit w : is_sound = true ->
  below model (a model) w -> below model w (state_of far) -> sign model i * w i <= sign model i * Q2R limit ->
  inside count origin (moved (pick far) i limit) w.
Proof.
  intros Hs Hnear Hfar Hi k Hk%species_spec. specialize (Hnear k Hk). specialize (Hfar k Hk).
  rewrite a_spec in Hnear by easy. rewrite state_of_spec in Hfar. unfold between, moved.
  destruct (Nat.eqb_spec k i) as [<-|]; destruct (sign_cases k) as [E|E]; rewrite E in *; lra.
Qed.

Definition is_cooperative (corner top : list Q) :=
  each count (fun i => each count (fun j =>
    if orb (i =? j) (equal (pick top j) (origin j)) then true
    else holds_on count origin (moved (pick top) i (pick corner i)) (multiplied (Num (way i * way j)) (by_species j (rate i))))).

Lemma is_cooperative_sound corner top : is_sound = true -> is_cooperative corner top = true ->
  cooperative model (state_of corner) (state_of top).
Proof.
  intros Hs H i j w Hi Hj Hij Hmoves Hnear Hfar Hown. eexists. split; [now apply partial_spec|].
  pose proof (each_species _ (each_species _ H i Hi) j Hj) as Hsign. cbv beta in Hsign.
  apply Nat.eqb_neq in Hij. rewrite Hij in Hsign. rewrite state_of_spec in Hown, Hmoves. rewrite a_spec in Hmoves by easy.
  destruct (equal _ _) eqn:E; [now apply equal_spec in E|].
  apply (holds_on_spec _ _ _ _ w) in Hsign; [|now apply inside_box].
  rewrite multiplied_spec in Hsign. cbn [eval] in Hsign. now rewrite Q2R_mult, <- !sign_spec in Hsign.
Qed.

(** ** The target *)

Fixpoint without_invader (x : expr) : expr :=
  match x with
  | Var O => Num 0 | Add x y => added (without_invader x) (without_invader y)
  | Mul x y => multiplied (without_invader x) (without_invader y) | _ => x
  end.

(** A guess at the quotient by the invader's density. The check multiplies it out. *)
Fixpoint per_head (x : expr) : expr :=
  match x with
  | Var O => Num 1 | Add x y => added (per_head x) (per_head y)
  | Mul x y => added (multiplied (per_head x) y) (multiplied (without_invader x) (per_head y)) | _ => Num 0
  end.

Definition is_below_target (corner top : list Q) :=
  let own := per_head (rate 0) in
  let excess := Add (rate 0) (Mul (Num (-1)) (Mul (Var 0) own)) in
  is_sound &&& (0 <? count) &&&
  each count (fun i =>
    let far := moved (pick corner) i (pick top i) in
    holds_on count origin far excess &&& holds_on count origin far (Mul (Num (-1)) excess) &&&
    no_common_zero count (64 * count) (own :: map rate (seq 1 (count - 1))) origin far).

Theorem is_below_target_sound corner top : is_below_target corner top = true -> below_target model (state_of corner) (state_of top).
Proof.
  unfold is_below_target. generalize (per_head (rate 0)). intros own. cbv zeta.
  intros [[Hs Hcount]%both H]%both w Hnear Hfar Hrest Hinvader i Hi. apply Rnot_le_lt. rewrite state_of_spec. intros Hlow.
  pose proof (inside_box corner i (pick top i) w Hs Hnear Hfar Hlow) as Hw.
  apply (each_species _ H) in Hi as [[H1 H2]%both H3]%both.
  apply (holds_on_spec _ _ _ _ w) in H1, H2; auto. cbn [eval] in H1, H2. rewrite Hcount, Q2R_whole in H1, H2. apply Nat.ltb_lt in Hcount.
  destruct (no_common_zero_spec _ _ w _ _ _ H3 Hw) as (x & [<-|(k & <- & Hk%in_seq)%in_map_iff] & Hx); apply Hx.
  - rewrite <- F_spec, Hrest in H1, H2 by (auto; now apply species_spec). apply Rmult_eq_reg_l with (w 0%nat); [lra | easy].
  - rewrite <- F_spec by easy. apply Hrest, species_spec. lia.
Qed.

(** ** The linear speed *)

Definition edge_slope j := exactly count (by_species j (rate 0)) origin.
Definition linear : Q * Q := (2, diffusivity 0 * edge_slope 0)%Q.

Definition has_growth_rate :=
  is_sound &&& (0 <? count) &&& equal (origin 0) 0 &&& each count (fun j => orb (j =? 0) (equal (edge_slope j) 0)).

Theorem has_growth_rate_sound : has_growth_rate = true -> growth_rate model (Q2R (edge_slope 0)).
Proof.
  intros [[[Hs H0%Nat.ltb_lt%species_spec]%both Ha%equal_spec]%both Hothers]%both.
  rewrite Q2R_whole in Ha. unfold growth_rate. rewrite a_spec by easy. repeat split; try easy.
  - unfold edge_slope. rewrite at_origin by easy. now apply partial_spec.
  - intros j Hj Hj0%Nat.eqb_neq. pose proof (each_species _ Hothers j Hj) as E. cbv beta in E. rewrite Hj0 in E. apply equal_spec in E.
    unfold edge_slope in E. rewrite at_origin, Q2R_whole in E by easy. rewrite <- E. now apply partial_spec.
Qed.

Theorem linear_sound : is_sound = true -> speed_of linear = linear_speed model (Q2R (edge_slope 0)).
Proof. intros Hs. unfold speed_of, linear, linear_speed. cbn [fst snd]. rewrite D_spec by easy. now autorewrite with meaning. Qed.

Theorem grows : less 0 (edge_slope 0) = true -> 0 < Q2R (edge_slope 0).
Proof. intros H%less_spec. now rewrite Q2R_whole in H. Qed.

Theorem does_not_grow : at_most (edge_slope 0) 0 = true -> Q2R (edge_slope 0) <= 0.
Proof. intros H%at_most_spec. now rewrite Q2R_whole in H. Qed.

End System.
