(** The checker of barriers, and the proof that what it accepts is a barrier in the user's own units. *)

Require Import Reals List Lra Lia QArith Qreals.
From Bignums Require Import BigZ.
Require Import Statement Polynomials Fractions Formulas Gluing Systems.
Import ListNotations.
Open Scope R_scope.

(* Tactics must not try to run the test on unknown polynomials. *)
Local Opaque nonnegative.

(** Lengths are counted in the unit sqrt [area], and the speed is [drift] such units. Each species' density is a polynomial in a t from 0 to 1:
    behind, where t stays at 1; on each piece, along which t rises evenly; and ahead, where t is exp(-decay * length). *)
Record profile := {
  area : Q; drift : Q;
  behind : list curve;
  pieces : list (Q * list curve);  (* each with its width *)
  decay : Q; tail : list curve
}.

Definition pace_of (W : profile) := (drift W, area W).

(** A stretch of a profile. [pace] is the slope of t, as a polynomial in t, and [start] is where t begins. *)
Record segment := { pace : curve; start : bigZ; shape : list curve }.

Definition density (shape : list curve) i : curve := nth i shape (number 0).
Definition along (s : segment) (p : curve) := mul (pace s) (derivative p).
Definition identity : curve := over (variable 1 0) 1.

Lemma identity_spec x : identity @ x = x.
Proof. unfold identity. rewrite over_spec; rewrite real_1; [|lra]. rewrite (variable_spec 1) by lia. unfold everywhere. lra. Qed.

Lemma on_unit (p : curve) x : nonnegative p = true -> 0 <= x <= 1 -> 0 <= p @ x.
Proof. intros H Hx. apply nonnegative_spec; [exact H | intros k; exact Hx]. Qed.

Lemma cube_0 : in_cube (everywhere 0).
Proof. intros k. unfold everywhere. lra. Qed.

Section Checker.
Variable P : typed.
Variable W : profile.
Variable side : Q.
Variable top : list Q.
Notation model := (system_of P).

Definition is_ordered i (p q : curve) := nonnegative (mul (number (way P i)) (sub q p)).

Definition residual (s : segment) i : curve :=
  let slope := along s (density (shape s) i) in
  add (add (mul (number (Qred (diffusivity P i / area W))) (along s slope)) (mul (number (drift W)) slope))
    (composed (count P) (rate P i) (density (shape s))).

Definition segment_fits (s : segment) := each (count P) (fun i =>
  is_ordered i (number (origin P i)) (density (shape s) i) &&& is_ordered i (density (shape s) i) (number (pick top i)) &&&
  nonnegative (mul (number (side * way P i)) (residual s i))).

Definition segments_meet (s next : segment) := each (count P) (fun i =>
  let p := density (shape s) i in let q := density (shape next) i in
  vanishes (sub (at_whole 1 p) (at_whole (start next) q)) &&&
  nonnegative (mul (number (side * way P i * diffusivity P i)) (sub (at_whole (start next) (along next q)) (at_whole 1 (along s p))))).

Definition segment_behind := {| pace := number 0; start := 1; shape := behind W |}.
Definition segment_ahead := {| pace := mul (number (- decay W)) identity; start := 1; shape := tail W |}.
Definition first_of (rest : list (Q * list curve)) :=
  match rest with [] => segment_ahead | (width, own) :: _ => {| pace := number (/ width); start := 0; shape := own |} end.

Fixpoint pieces_fit (rest : list (Q * list curve)) : bool :=
  segment_fits (first_of rest) &&&
  match rest with [] => true | (width, _) :: later => less 0 width &&& segments_meet (first_of rest) (first_of later) &&& pieces_fit later end.

Definition profile_fits :=
  less 0 (area W) &&& less 0 (decay W) &&& segment_fits segment_behind &&& segments_meet segment_behind (first_of (pieces W)) &&& pieces_fit (pieces W).

(** ** From polynomials in t to functions of the user's z *)

Hypothesis Hsound : is_sound P = true.
Hypothesis Harea : 0 < Q2R (area W).

Let unit := sqrt (Q2R (area W)).
Let c := speed_of (pace_of W).

Lemma unit_positive : 0 < unit. Proof. now apply sqrt_lt_R0. Qed.

Definition arc_of (s : segment) (t : R -> R) : arc := {|
  value := fun z i => (density (shape s) i) @ (t z);
  slope := fun z i => (along s (density (shape s) i)) @ (t z) / unit;
  bend := fun z i => (along s (along s (density (shape s) i))) @ (t z) / (unit * unit)
|}.

Lemma arc_smooth s t : (forall z, derivable_pt_lim t z ((pace s) @ (t z) / unit)) -> smooth (arc_of s t).
Proof.
  intros Ht z i. pose proof unit_positive.
  assert (Hchain : forall p, derivable_pt_lim (fun y => p @ (t y)) z ((along s p) @ (t z) / unit)).
  { intros p. eapply same_derivative; [| | apply (derivable_pt_lim_comp _ _ _ _ _ (Ht z) (derivative_spec p (t z)))]; [easy|].
    unfold along. rewrite mul_spec. field. lra. }
  split; [apply Hchain|].
  eapply same_derivative; [| | apply (derivable_pt_lim_scal _ (/ unit) _ _ (Hchain (along s (density (shape s) i))))];
    unfold mult_real_fct; cbn [slope bend arc_of]; intros; field; lra.
Qed.

Lemma is_ordered_spec i p q x : is_ordered i p q = true -> 0 <= x <= 1 -> sign model i * p @ x <= sign model i * q @ x.
Proof. intros H Hx. apply (on_unit _ x) in H; [|easy]. autorewrite with meaning in H. rewrite sign_spec. lra. Qed.

Lemma arc_fits s t z : segment_fits s = true -> 0 <= t z <= 1 -> fits model (Q2R side) c (state_of top) (arc_of s t) z.
Proof.
  intros H Ht. split; [split|]; intros i Hi; apply (each_species _ _ H) in Hi as [[H1 H2]%both H3]%both; cbn [value slope bend arc_of].
  - apply (is_ordered_spec _ _ _ (t z)) in H1; [|easy]. rewrite number_spec in H1. now rewrite a_spec.
  - apply (is_ordered_spec _ _ _ (t z)) in H2; [|easy]. rewrite number_spec in H2. now rewrite state_of_spec.
  - apply (on_unit _ (t z)) in H3; [|easy]. unfold residual, Qdiv in H3. cbv zeta in H3. autorewrite with meaning in H3.
    rewrite composed_spec in H3. rewrite sign_spec, D_spec, F_spec by easy. eapply Rle_trans; [exact H3 | apply Req_le].
    pose proof unit_positive. unfold c, speed_of. cbn [fst snd pace_of]. fold unit.
    replace (Q2R (area W)) with (unit * unit) by (apply sqrt_sqrt; lra). field. lra.
Qed.

Lemma arcs_meet s next t t' z : segments_meet s next = true -> t z = 1 -> t' z = real (start next) ->
  meet model (Q2R side) (arc_of s t) (arc_of next t') z.
Proof.
  intros H Ht Ht'. split; intros i Hi; apply (each_species _ _ H) in Hi as [H1 H2]%both; cbn [value slope arc_of]; rewrite Ht, Ht'.
  - apply (vanishes_spec _ (everywhere 0)) in H1; [|apply cube_0]. rewrite sub_spec, !at_whole_spec, real_1 in H1. lra.
  - apply (nonnegative_spec _ (everywhere 0)) in H2; [|apply cube_0]. autorewrite with meaning in H2. rewrite !at_whole_spec, real_1 in H2.
    rewrite sign_spec, D_spec by easy. pose proof (Rinv_0_lt_compat _ unit_positive) as Hu.
    eapply Rle_trans; [apply (Rmult_le_pos _ _ H2 (Rlt_le _ _ Hu)) | apply Req_le; unfold Rdiv; ring].
Qed.

Lemma line_derivative k lo z : derivable_pt_lim (fun y => k * (y - lo)) z k.
Proof.
  eapply same_derivative; [| | apply (derivable_pt_lim_scal _ k _ _
    (derivable_pt_lim_minus _ _ z _ _ (derivable_pt_lim_id z) (derivable_pt_lim_const lo z)))]; [easy | ring].
Qed.

Definition fading (last z : R) := exp (- (Q2R (decay W) / unit) * (z - last)).

Lemma fading_range last z : 0 < Q2R (decay W) -> last <= z -> 0 <= fading last z <= 1.
Proof.
  intros Hd Hz. pose proof (Rdiv_lt_0_compat _ _ Hd unit_positive). split; [apply Rlt_le, exp_pos|]. unfold fading. rewrite <- exp_0.
  destruct Hz as [Hz| ->]; [apply Rlt_le, exp_increasing; nra | apply Req_le; f_equal; ring].
Qed.

Definition ends_from (U : R -> state) (last : R) := forall z i, last < z -> U z i = (density (tail W) i) @ (fading last z).

Lemma pieces_onward rest : 0 < Q2R (decay W) -> pieces_fit rest = true -> forall lo, exists U t last,
  onward model (Q2R side) c (state_of top) U (arc_of (first_of rest) t) lo /\ t lo = real (start (first_of rest)) /\ lo <= last /\ ends_from U last.
Proof.
  intros Hd. pose proof unit_positive as Hu. induction rest as [|[width own] later IH]; intros [Hfits H]%both lo.
  - exists (value (arc_of segment_ahead (fading lo))), (fading lo), lo. split; [|split; [|split; [lra | easy]]].
    + apply last_arc; [apply arc_smooth | intros; apply arc_fits; [easy | now apply fading_range]].
      intros z. eapply same_derivative; [| | apply (derivable_pt_lim_comp _ _ _ _ _
        (line_derivative (- (Q2R (decay W) / unit)) lo z) (derivable_pt_lim_exp _))]; [easy|].
      cbn [pace first_of segment_ahead]. rewrite mul_spec, number_spec, identity_spec, Q2R_opp. unfold fading. field. lra.
    + unfold fading. now rewrite Rminus_diag_eq, Rmult_0_r, exp_0.
  - apply both in H as [[Hw%less_spec Hmeet]%both Hlater]. rewrite Q2R_whole in Hw.
    set (span := Q2R width * unit). assert (Hspan : 0 < span) by (unfold span; nra).
    destruct (IH Hlater (lo + span)) as (U & t' & last & HU & Ht' & Hlast & Hend).
    set (t := fun z => / span * (z - lo)). set (s := first_of ((width, own) :: later)) in *.
    exists (glued (arc_of s t) (lo + span) U), t, last. split; [|split; [|split; [lra|]]].
    + eapply one_more_arc; [exact HU | apply arc_smooth | lra | | apply arcs_meet; auto; unfold t; field; lra].
      * intros z. eapply same_derivative; [| | apply (line_derivative (/ span) lo)]; [easy|].
        unfold s. cbn [pace first_of]. autorewrite with meaning. unfold span. field. lra.
      * intros z Hz. apply arc_fits; [easy|]. unfold t. pose proof (Rinv_0_lt_compat _ Hspan). pose proof (Rinv_l span). nra.
    + unfold t. change (real (start s)) with 0. ring.
    + intros z i Hz. rewrite glued_after by lra. now apply Hend.
Qed.

Lemma whole_profile : profile_fits = true -> 0 < Q2R (decay W) /\ exists U last,
  (forall z, travels model (Q2R side) c U z /\ bounded model (state_of top) (U z)) /\
  (forall z i, z <= 0 -> U z i = (density (behind W) i) @ 1) /\ ends_from U last.
Proof.
  intros [[[[_ Hd%less_spec]%both Hbehind]%both Hmeet]%both Hpieces]%both. rewrite Q2R_whole in Hd. split; [easy|].
  destruct (pieces_onward _ Hd Hpieces 0) as (U & t & last & HU & Ht & Hlast & Hend).
  exists (glued (arc_of segment_behind (fun _ => 1)) 0 U), last. split; [|split].
  - eapply first_arc; [exact HU | apply arc_smooth | intros; apply arc_fits; [easy | lra] | now apply arcs_meet].
    intros z. cbn [pace segment_behind]. rewrite number_spec, Q2R_whole. unfold Rdiv. rewrite Rmult_0_l. apply (derivable_pt_lim_const 1).
  - intros z i Hz. now rewrite glued_before.
  - intros z i Hz. rewrite glued_after by lra. now apply Hend.
Qed.

End Checker.

Lemma area_positive P W side top : profile_fits P W side top = true -> 0 < Q2R (area W).
Proof. intros H. unfold profile_fits in H. split_tests. apply less_spec in H. now rewrite Q2R_whole in H. Qed.

(** ** The two checkers, and their soundness *)

Definition check_lower (P : typed) (corner top : list Q) (W : profile) : bool :=
  is_box P corner &&& is_cooperative P corner corner &&& is_below P top corner &&&
  all (fun i => negb (nonnegative (mul (number (-1)) (at_whole 1 (density (behind W) i))))) (typed_invader P) &&&
  each (count P) (fun i => vanishes (sub (density (tail W) i) (number (origin P i)))) &&&
  profile_fits P W 1 top.

Definition check_upper (P : typed) (corner top : list Q) (W : profile) : bool :=
  is_box P corner &&& is_cooperative P corner top &&& is_below P corner top &&&
  each (count P) (fun i => is_ordered P i (number (pick corner i)) (density (behind W) i)) &&&
  each (count P) (fun i => vanishes (sub (at_whole 0 (density (tail W) i)) (number (origin P i)))) &&&
  profile_fits P W (-1) top.

Theorem check_lower_sound P corner top W : check_lower P corner top W = true ->
  lower_barrier (system_of P) (state_of corner) (state_of top) (speed_of (pace_of W)).
Proof.
  intros [[[[[[Hs Hbox]%is_box_sound Hhelps]%both Htop]%both Hbehind]%both Hahead]%both Hfits]%both.
  pose proof (area_positive _ _ _ _ Hfits) as Harea.
  destruct (whole_profile _ _ _ _ Hs Harea Hfits) as (Hd & U & last & HU & Hconstant & Hend). rewrite Q2R_whole in HU.
  split; [easy|]. split; [now apply is_cooperative_sound|]. split; [now apply is_below_sound|].
  exists U, 0, (last + 1). split; [exact HU|]. split; [|split].
  - intros z Hz i _. now rewrite !Hconstant by lra.
  - intros i Hi. apply (all_spec _ _ Hbehind), (not_nonnegative (everywhere 0)) in Hi. autorewrite with meaning in Hi.
    rewrite at_whole_spec, real_1 in Hi. rewrite Hconstant; lra.
  - intros z Hz i Hi. apply (each_species _ _ Hahead), (vanishes_spec _ (everywhere (fading W last z))) in Hi.
    + autorewrite with meaning in Hi. rewrite Hend, a_spec by (auto; lra). lra.
    + intros k. apply fading_range; auto; lra.
Qed.

Theorem check_upper_sound P corner top W : check_upper P corner top W = true ->
  upper_barrier (system_of P) (state_of corner) (speed_of (pace_of W)).
Proof.
  intros [[[[[[Hs Hbox]%is_box_sound Hhelps]%both Htop]%both Hbehind]%both Hahead]%both Hfits]%both.
  pose proof (area_positive _ _ _ _ Hfits) as Harea.
  destruct (whole_profile _ _ _ _ Hs Harea Hfits) as (Hd & U & last & HU & Hconstant & Hend). rewrite Q2R_whole in HU.
  set (rate := Q2R (decay W) / sqrt (Q2R (area W))).
  split; [easy|]. exists (state_of top), U, 0, (last + 1), (fun i => steepness (density (tail W) i) * exp (rate * last)), rate.
  split; [now apply is_below_sound|]. split; [now apply is_cooperative_sound|]. split; [exact HU|]. split; [|split; [|split]].
  - intros z Hz i _. now rewrite !Hconstant by lra.
  - intros i Hi. apply (each_species _ _ Hbehind), (is_ordered_spec _ _ _ _ 1) in Hi; [|lra].
    rewrite number_spec in Hi. now rewrite Hconstant, state_of_spec by lra.
  - apply Rdiv_lt_0_compat; [easy | now apply sqrt_lt_R0].
  - intros z i Hz Hi. apply (each_species _ _ Hahead), (vanishes_spec _ (everywhere 0)) in Hi; [|apply cube_0].
    autorewrite with meaning in Hi. rewrite at_whole_spec, real_0 in Hi. apply Rminus_diag_uniq in Hi.
    rewrite Hend, a_spec, <- Hi, Rmult_assoc, <- exp_plus by (auto; lra).
    replace (exp _) with (fading W last z) by (unfold fading; fold rate; f_equal; ring).
    apply steepness_spec, fading_range; auto; lra.
Qed.
