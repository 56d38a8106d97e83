(** The checker of barriers, and the proof that what it accepts is a barrier in the user's own units. *)

Require Import Reals List Lra Lia QArith Qreals.
From Bignums Require Import BigZ.
Require Import Statement Polynomials Fractions Formulas Bands Gluing Systems.
Import ListNotations.
Open Scope R_scope.

(* Tactics must not try to run the test on unknown polynomials. *)
Local Opaque nonnegative never_negative keeps_to.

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

(** The same function, with its first values worked out once. *)
Definition tabulated {T} (count : nat) (f : nat -> T) : nat -> T :=
  let table := map f (seq 0 count) in fun i => match nth_error table i with Some known => known | None => f i end.

Lemma tabulated_spec {T} count (f : nat -> T) i : tabulated count f i = f i.
Proof.
  unfold tabulated. cbv zeta. rewrite nth_error_map. destruct (nth_error _ i) eqn:E; [|easy].
  assert (Hi : (i < length (seq 0 count))%nat) by (apply nth_error_Some; congruence). rewrite seq_length in Hi.
  apply nth_error_nth with (d := O) in E. rewrite seq_nth in E by easy. now subst.
Qed.

(** The band is quick to test. The exact polynomial is worked out only if the band does not settle the sign. *)
Definition has_sign (way : Q) (rough : band) (exact : unit -> curve) :=
  if keeps_to way rough then true else never_negative (mul (number way) (exact tt)).

Lemma has_sign_spec bits way rough exact x : has_sign way rough exact = true ->
  0 <= x <= 1 -> encloses bits rough x (exact tt) @ x -> 0 <= Q2R way * (exact tt) @ x.
Proof.
  unfold has_sign. intros H Hx Hrough. destruct (keeps_to _ _) eqn:E; [eapply encloses_sign; eauto|].
  apply (never_negative_spec _ x) in H; [|easy]. now autorewrite with meaning in H.
Qed.

(** What is the same for a species on every segment. *)
Record constants := {
  level : Q; less_level : curve; level_less_top : Q;  (* its density ahead, minus that, and that minus its top *)
  spread : curve; travel : curve; own_rate : expr;    (* its diffusion and the speed, in the profile's unit of length, and its reaction *)
  kink : fraction integers                            (* a jump in its slope, times this, must not be negative *)
}.

Lemma cube_0 : in_cube (everywhere 0).
Proof. intros k. unfold everywhere. lra. Qed.

Section Checker.
Variable P : typed.
Variable W : profile.
Variable side : Q.
Variable top : list Q.
Notation model := (system_of P).

Definition is_ordered i (p q : curve) := never_negative (mul (number (way P i)) (sub q p)).

Definition constants_of i := {|
  level := origin P i; less_level := number (- origin P i); level_less_top := Qred (origin P i - pick top i);
  spread := number (Qred (diffusivity P i / area W)); travel := number (drift W);
  own_rate := rate P i; kink := number (side * way P i * diffusivity P i)
|}.

Section Segments.
Variable known : nat -> constants.

Definition segment_fits (s : segment) :=
  let bits := precision_for (shape s) in
  let displacement i := add (less_level (known i)) (density (shape s) i) in
  let bands := tabulated (count P) (fun i => (level (known i), band_of bits (displacement i))) in
  each (count P) (fun i =>
    let own := known i in let slope := along s (density (shape s) i) in
    let movement := add (mul (spread own) (along s slope)) (mul (travel own) slope) in
    has_sign (way P i) (snd (bands i)) (fun _ => displacement i) &&&
    has_sign (- way P i) (flattened bits (level_less_top own, snd (bands i))) (fun _ => add (number (level_less_top own)) (displacement i)) &&&
    has_sign (side * way P i)
      (band_sum (band_of bits movement) (flattened bits (roughly bits (count P) (own_rate own) bands)))
      (fun _ => add movement (composed (count P) (own_rate own) (density (shape s))))).

Definition segments_meet (s next : segment) := each (count P) (fun i =>
  let p := density (shape s) i in let q := density (shape next) i in
  vanishes (sub (at_whole 1 p) (at_whole (start next) q)) &&&
  nonnegative (mul (kink (known i)) (sub (at_whole (start next) (along next q)) (at_whole 1 (along s p))))).

Definition segment_behind := {| pace := number 0; start := 1; shape := behind W |}.
Definition segment_ahead := {| pace := mul (number (- decay W)) identity; start := 1; shape := tail W |}.
Definition first_of (rest : list (Q * list curve)) :=
  match rest with [] => segment_ahead | (width, own) :: _ => {| pace := number (/ width); start := 0; shape := own |} end.

Fixpoint pieces_fit (rest : list (Q * list curve)) : bool :=
  segment_fits (first_of rest) &&&
  match rest with [] => true | (width, _) :: later => less 0 width &&& segments_meet (first_of rest) (first_of later) &&& pieces_fit later end.

End Segments.

Definition profile_fits :=
  let known := tabulated (count P) constants_of in
  less 0 (area W) &&& less 0 (decay W) &&& segment_fits known segment_behind &&&
  segments_meet known segment_behind (first_of (pieces W)) &&& pieces_fit known (pieces W).

(** ** From polynomials in t to functions of the user's z *)

Hypothesis Hsound : is_sound P = true.
Hypothesis Harea : 0 < Q2R (area W).

Notation known := (tabulated (count P) constants_of).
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
Proof. intros H Hx. apply (never_negative_spec _ x) in H; [|easy]. autorewrite with meaning in H. rewrite sign_spec. lra. Qed.

Lemma arc_fits s t z : segment_fits known s = true -> 0 <= t z <= 1 -> fits model (Q2R side) c (state_of top) (arc_of s t) z.
Proof.
  unfold segment_fits. generalize (precision_for (shape s)). intros bits. cbv zeta.
  set (bands := tabulated _ (fun i => (_, band_of bits _))). intros H Ht.
  assert (Hmoved : forall k, encloses bits (snd (bands k)) (t z) ((density (shape s) k) @ (t z) - Q2R (origin P k))).
  { intros k. unfold bands. rewrite !tabulated_spec. cbn [snd less_level constants_of].
    unfold Rminus. rewrite Rplus_comm, <- Q2R_opp, <- (number_spec (A := polynomials integers) (everywhere (t z))), <- add_spec. now apply band_of_spec. }
  assert (Hbands : forall k, surrounds bits (bands k) (t z) (density (shape s) k) @ (t z)).
  { intros k. unfold surrounds. replace (fst (bands k)) with (origin P k); [easy | unfold bands; now rewrite !tabulated_spec]. }
  clearbody bands.
  split; [split|]; intros i Hi; pose proof (each_species _ _ H _ Hi) as Hown; cbv beta in Hown; rewrite tabulated_spec in Hown;
    cbn [value slope bend arc_of less_level level_less_top spread travel own_rate constants_of] in Hown |- *; apply both in Hown as [[H1 H2]%both H3].
  - apply (has_sign_spec bits _ _ _ (t z)) in H1; [cbv beta in H1 | easy | cbv beta].
    + autorewrite with meaning in H1. rewrite Q2R_opp in H1. rewrite sign_spec, a_spec by easy. lra.
    + rewrite add_spec, number_spec, Q2R_opp, Rplus_comm. apply Hmoved.
  - apply (has_sign_spec bits _ _ _ (t z)) in H2; [cbv beta in H2 | easy | cbv beta].
    + autorewrite with meaning in H2. rewrite !Q2R_opp in H2. rewrite sign_spec, state_of_spec. lra.
    + apply flattened_spec; [easy|]. unfold surrounds. cbn [fst snd]. rewrite !add_spec, !number_spec, Q2R_opp.
      replace (_ - _) with ((density (shape s) i) @ (t z) - Q2R (origin P i)) by ring. apply Hmoved.
  - apply (has_sign_spec bits _ _ _ (t z)) in H3;
      [cbv beta in H3 | easy | cbv beta; rewrite (add_spec _ _ (composed _ _ _)), composed_spec; auto using encloses_sum, band_of_spec, flattened_spec, roughly_spec].
    unfold Qdiv in H3. autorewrite with meaning in H3.
    rewrite composed_spec in H3. rewrite sign_spec, D_spec, F_spec by easy. eapply Rle_trans; [exact H3 | apply Req_le].
    pose proof unit_positive. unfold c, speed_of. cbn [fst snd pace_of]. fold unit.
    replace (Q2R (area W)) with (unit * unit) by (apply sqrt_sqrt; lra). field. lra.
Qed.

Lemma arcs_meet s next t t' z : segments_meet known s next = true -> t z = 1 -> t' z = real (start next) ->
  meet model (Q2R side) (arc_of s t) (arc_of next t') z.
Proof.
  intros H Ht Ht'. split; intros i Hi; apply (each_species _ _ H) in Hi as [H1 H2]%both; cbn [value slope arc_of]; rewrite Ht, Ht'.
  - apply (vanishes_spec _ (everywhere 0)) in H1; [|apply cube_0]. rewrite sub_spec, !at_whole_spec, real_1 in H1. lra.
  - apply (nonnegative_spec _ (everywhere 0)) in H2; [|apply cube_0]. rewrite tabulated_spec in H2. cbn [kink constants_of] in H2.
    autorewrite with meaning in H2. rewrite !at_whole_spec, real_1 in H2.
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

Lemma pieces_onward rest : 0 < Q2R (decay W) -> pieces_fit known rest = true -> forall lo, exists U t last,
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
Proof. intros H. unfold profile_fits in H. cbv zeta in H. split_tests. apply less_spec in H. now rewrite Q2R_whole in H. Qed.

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
