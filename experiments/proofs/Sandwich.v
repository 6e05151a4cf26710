(* For alpha > 2, how far the computed terms can be from the real ones.

   The idea is the same in each proof. Find a point of the grid on one side of the true value.
   Neither rounding nor the guard's chop can pass it, whatever the mode. *)
From SimFloat Require Import Model Rounding Subtraction Descent.

Section Sandwich.
Variable A : arithmetic.
Variable alpha : R.
Hypothesis emin_le_0 : (emin A <= 0)%Z.
Hypothesis alpha_number : number A alpha.
Hypothesis alpha_gt_2 : 2 < alpha.
Notation power := (bpow (base A)).
Notation multiple := (multiple (base A)).
Notation u := (real_limit alpha).
Notation h := (ulp A alpha).

(* A step from x stays at or above d, if alpha - d is on the grid and is at least 1/x. *)
Lemma step_at_least x d : 1 <= x -> number A d -> on_grid A (alpha - d) -> / x <= alpha - d ->
  d <= step A alpha x.
Proof.
  intros x_ge_1 d_number gap_on_grid gap_is_enough.
  pose proof (Rinv_0_lt_compat x ltac:(lra)) as inverse_gt_0.
  pose proof (reciprocal_range A emin_le_0 x x_ge_1) as in_unit_interval.
  assert (fits_in_gap : reciprocal A x <= alpha - d) by (apply fl_at_most; easy || lra).
  apply difference_at_least; [apply alpha_number | lra | exact d_number | lra].
Qed.

(** * The lower half: no term is below the real limit, rounded down *)

(* The real limit is the root that its definition promises. *)
Lemma real_limit_is_root : 1 < u /\ u + / u = alpha.
Proof.
  pose proof (sqrt_pos (alpha * alpha - 4)) as root_ge_0.
  pose proof (sqrt_sqrt (alpha * alpha - 4) ltac:(nra)) as root_squared.
  assert (u_gt_1 : 1 < u) by (unfold real_limit; lra).
  split; [exact u_gt_1 |].
  apply Rmult_eq_reg_r with u; [| lra].
  rewrite Rmult_plus_distr_r, Rinv_l by lra.
  unfold real_limit. nra.
Qed.

(* With d for u rounded down, alpha - d is on the grid: it is a small multiple of ulp(d). *)
Lemma gap_on_grid (d := round_down A u) : on_grid A d -> 1 <= d <= u -> on_grid A (alpha - d).
Proof.
  intros d_on_grid d_range.
  destruct real_limit_is_root as [u_gt_1 u_is_root].
  assert (inverse_range : 0 < / u <= 1).
  { split; [apply Rinv_0_lt_compat | rewrite <- Rinv_1; apply Rinv_le]; lra. }
  assert (same_binade : u < power (mag (base A) d)).
  { unfold d, round_down. rewrite mag_DN by (auto with typeclass_instances; change (0 < d); lra).
    apply Rabs_lt_inv, bpow_mag_gt. }
  apply multiple_on_grid with d; [exact emin_le_0 | lra | | lra].
  apply multiple_minus; apply grid_is_multiple.
  - apply alpha_number.
  - apply last_place_le. lra.
  - exact d_on_grid.
  - reflexivity.
Qed.

(* If x >= d then 1/x <= 1/d <= alpha - d, so the next term is at least d too. *)
Lemma term_lower_bound i : round_down A u <= term A alpha i.
Proof.
  destruct real_limit_is_root as [u_gt_1 u_is_root].
  destruct (round_DN_pt (base A) (place A) u) as (d_on_grid & d_le_u & d_is_greatest).
  fold (round_down A u) in *. set (d := round_down A u) in *.
  assert (d_ge_1 : 1 <= d) by (apply d_is_greatest; [now apply one_is_number | lra]).
  assert (gap_is_enough : / d <= alpha - d).
  { (* x + 1/x grows with x, from x = 1 on. *)
    assert (growth : u + / u - (d + / d) = (u - d) * (u * d - 1) * / (u * d)) by (field; lra).
    assert (0 <= (u - d) * (u * d - 1)) by (apply Rmult_le_pos; nra).
    assert (0 < / (u * d)) by (apply Rinv_0_lt_compat; nra).
    nra. }
  induction i as [| i previous]; simpl.
  - pose proof (Rinv_0_lt_compat d). lra.
  - apply step_at_least.
    + lra.
    + now apply large_is_number.
    + now apply gap_on_grid.
    + apply Rle_trans with (/ d); [apply Rinv_le; lra | exact gap_is_enough].
Qed.

(** * One computed step is within h = ulp(alpha) of the real step *)

(* alpha is a multiple of h. *)
Lemma alpha_multiple : multiple (last_place A alpha) alpha.
Proof. apply grid_is_multiple; [apply alpha_number | reflexivity]. Qed.

(* If m is a multiple of h between 0 and alpha, then m and alpha - m are on the grid. *)
Lemma split_on_grid m : multiple (last_place A alpha) m -> 0 <= m <= alpha ->
  on_grid A m /\ on_grid A (alpha - m).
Proof.
  intros m_multiple m_range.
  pose proof (Rabs_lt_inv _ _ (bpow_mag_gt (base A) alpha)) as alpha_below_power.
  pose proof (multiple_minus _ _ alpha m alpha_multiple m_multiple) as rest_multiple.
  split; apply multiple_on_grid with alpha; easy || lra.
Qed.

(* From below: let m be the first multiple of h from 1/x upward. The step leaves alpha - m. *)
Lemma step_lower_bound x : 1 <= x -> alpha - / x - h < step A alpha x.
Proof.
  intros x_ge_1.
  pose proof (Rinv_0_lt_compat x ltac:(lra)) as inverse_gt_0.
  destruct (multiple_above (base A) (last_place A alpha) (/ x)) as (m & m_multiple & m_is_close).
  assert (alpha - m <= step A alpha x); [| unfold ulp; lra].
  destruct (Rle_dec 1 (alpha - m)) as [rest_ge_1 | rest_lt_1].
  - destruct (split_on_grid m m_multiple ltac:(lra)) as [m_on_grid rest_on_grid].
    apply step_at_least; [exact x_ge_1 | now apply large_is_number | | lra].
    now replace (alpha - (alpha - m)) with m by ring.
  - pose proof (step_range A alpha emin_le_0 alpha_number alpha_gt_2 x x_ge_1). lra.
Qed.

(* The rest of the file needs one more hypothesis. *)
Hypothesis harmless : flushing_is_harmless A alpha.

(* The computed 1/x never falls below a multiple of h. Only here is that hypothesis used. *)
Lemma reciprocal_at_least x m : 1 <= x <= alpha ->
  multiple (last_place A alpha) m -> on_grid A m -> 0 <= m <= / x -> m <= reciprocal A x.
Proof.
  intros x_range m_multiple m_on_grid [m_ge_0 m_le_inverse].
  destruct harmless as [gradual | [inverse_is_normal | h_is_normal]].
  - apply fl_at_least; [split; auto | exact m_le_inverse].
  - (* 1/x >= 1/alpha is not flushed. *)
    assert (/ alpha <= / x) by (apply Rinv_le; lra).
    rewrite Rabs_pos_eq in inverse_is_normal by lra.
    unfold reciprocal. rewrite fl_without_flush by (right; apply Rabs_ge; lra).
    now apply to_grid_never_passes.
  - (* m is zero or at least h, so it is a number. *)
    apply fl_at_least; [| exact m_le_inverse].
    destruct m_ge_0 as [m_gt_0 | <-]; [| apply zero_is_number].
    pose proof (multiples_apart _ _ 0 m (generic_format_0 _ _) m_multiple m_gt_0) as m_ge_h.
    apply normal_is_number; [exact m_on_grid | unfold ulp in h_is_normal; lra].
Qed.

(* From above: let m be 1/x chopped to a multiple of h. The step takes away at least m. *)
Lemma step_upper_bound x : 1 <= x <= alpha -> step A alpha x < alpha + h - / x.
Proof.
  intros x_range.
  assert (inverse_range : 0 < / x <= 1).
  { split; [apply Rinv_0_lt_compat | rewrite <- Rinv_1; apply Rinv_le]; lra. }
  pose proof (chop_multiple (base A) (last_place A alpha) (/ x)) as m_multiple.
  pose proof (chop_bounds (base A) (last_place A alpha) (/ x) ltac:(lra)) as m_is_close.
  set (m := chop (base A) (last_place A alpha) (/ x)) in *.
  destruct (split_on_grid m m_multiple ltac:(lra)) as [m_on_grid rest_on_grid].
  assert (takes_away_m : step A alpha x <= difference A alpha m).
  { pose proof (reciprocal_range A emin_le_0 x ltac:(lra)) as in_unit_interval.
    pose proof (reciprocal_at_least x m x_range m_multiple m_on_grid ltac:(lra)) as at_least_m.
    apply difference_le; [apply alpha_number | lra | lra]. }
  assert (leaves_the_rest : difference A alpha m <= alpha - m).
  { rewrite difference_of_smaller by (apply alpha_number || (split_Rabs; lra)).
    rewrite kept_exact by exact m_multiple.
    apply fl_at_most; [exact rest_on_grid | lra | lra]. }
  unfold ulp. lra.
Qed.

(** * The upper half, and the limit *)

(* Every term is below the real term for alpha + h. *)
Lemma term_upper_bound i : term A alpha i < real_term (alpha + h) i.
Proof.
  induction i as [| i previous]; simpl.
  - pose proof (bpow_gt_0 (base A) (last_place A alpha)). unfold ulp. lra.
  - pose proof (term_range A alpha emin_le_0 alpha_number alpha_gt_2 i) as in_range.
    pose proof (step_upper_bound _ in_range) as step_is_close.
    assert (/ real_term (alpha + h) i <= / term A alpha i) by (apply Rinv_le; lra).
    lra.
Qed.

(* A term x that repeats solves x + 1/x = alpha to within h. *)
Lemma repeated_term_is_close k (x := term A alpha k) :
  term A alpha (S k) = x -> Rabs (x + / x - alpha) < h.
Proof.
  simpl. fold x. intros repeats.
  assert (in_range : 1 <= x <= alpha) by now apply term_range.
  pose proof (step_lower_bound x ltac:(lra)) as from_below.
  pose proof (step_upper_bound x in_range) as from_above.
  apply Rabs_lt. lra.
Qed.

End Sandwich.
