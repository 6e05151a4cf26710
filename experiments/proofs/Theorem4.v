(* The main theorems: Malcolm and Palmer's Theorem 4 and the sandwich, for both signs of alpha.
   They hold for every radix, number of digits, mode, guard, and underflow and overflow policy. *)
From SimFloat Require Import Model Rounding Rules Descent Sandwich Symmetry.

Section Theorem4.
Variable A : arithmetic.
Variable alpha : R.
Hypothesis emin_le_0 : (emin A <= 0)%Z.
Hypothesis alpha_finite : finite A alpha.
Hypothesis alpha_beyond_2 : 2 < Rabs alpha.
Notation x := (term A alpha).

(** * Reduction to a positive alpha *)

(* The arithmetic in which the magnitudes of the terms follow the recurrence for |alpha|. *)
Let B := if Rlt_bool alpha 0 then mirror A else A.

(* B meets the hypotheses of Descent.v and Sandwich.v. *)
Let B_emin : (emin B <= 0)%Z.
Proof. unfold B. now destruct (Rlt_bool alpha 0). Qed.
Let B_number : number B (Rabs alpha).
Proof. unfold B. destruct (Rlt_bool alpha 0); apply (number_abs A), alpha_finite. Qed.

(* Up to one common sign, the terms are those of B. *)
Lemma common_sign :
  (alpha = Rabs alpha /\ forall i, x i = term B (Rabs alpha) i) \/
  (alpha = - Rabs alpha /\ forall i, x i = - term B (Rabs alpha) i).
Proof.
  unfold B. destruct (Rlt_bool_spec alpha 0) as [negative | positive].
  - right. rewrite Rabs_left by exact negative.
    split; [ring | intros i; rewrite term_opp; ring].
  - left. now rewrite Rabs_pos_eq.
Qed.

(* The terms of B are positive, so they are the magnitudes. *)
Lemma magnitude i : Rabs (x i) = term B (Rabs alpha) i.
Proof.
  pose proof (term_range B _ B_emin B_number alpha_beyond_2 i) as in_range.
  destruct common_sign as [[_ ->] | [_ ->]]; rewrite ?Rabs_Ropp; apply Rabs_pos_eq; lra.
Qed.

(** * With no further hypothesis *)

(* In magnitude every term lies between 1 and alpha. So nothing is divided by zero. *)
Theorem terms_in_range i : 1 <= Rabs (x i) <= Rabs alpha.
Proof. rewrite magnitude. now apply term_range. Qed.

(* The magnitudes never rise. *)
Theorem never_rises i : Rabs (x (S i)) <= Rabs (x i).
Proof. rewrite !magnitude. now apply term_falls. Qed.

(* From some k on, all the terms are equal. *)
Theorem becomes_stationary : exists k, forall i, (k <= i)%nat -> x i = x k.
Proof.
  destruct (term_settles B _ B_emin B_number alpha_beyond_2) as [k settled].
  exists k. intros i k_le_i.
  destruct common_sign as [[_ terms] | [_ terms]]; now rewrite !terms, settled.
Qed.

(* Neither operation of a step overflows. So the machine does compute these terms, whatever its
   overflow policy. *)
Theorem never_overflows i :
  invert A (x i) = Finite (reciprocal A (x i)) /\
  subtract A alpha (reciprocal A (x i)) = Finite (x (S i)).
Proof.
  destruct alpha_finite as [_ alpha_in_range].
  split; apply bounded_in_range.
  - assert (Rabs (reciprocal A (x i)) <= 1); [| lra].
    pose proof (terms_in_range i) as [x_beyond_1 _].
    destruct (Rle_dec 0 (x i)) as [positive | negative].
    + pose proof (reciprocal_range A emin_le_0 (x i)). split_Rabs; lra.
    + pose proof (reciprocal_range (mirror A) emin_le_0 (- x i)) as mirrored.
      rewrite reciprocal_opp in mirrored. split_Rabs; lra.
  - apply Rle_trans with (Rabs alpha); [apply (terms_in_range (S i)) | exact alpha_in_range].
Qed.

(* The lower half of the sandwich: no term is below the real limit, rounded down. *)
Theorem sandwich_lower i : round_down A (real_limit (Rabs alpha)) <= Rabs (x i).
Proof.
  replace (round_down A) with (round_down B) by (unfold B; now destruct (Rlt_bool alpha 0)).
  rewrite magnitude. now apply term_lower_bound.
Qed.

(** * If flushing to zero is harmless *)

Hypothesis harmless : flushing_is_harmless A alpha.

(* B inherits that hypothesis, and has the same h = ulp(alpha). *)
Let B_harmless : flushing_is_harmless B (Rabs alpha).
Proof. unfold B. destruct (Rlt_bool alpha 0); now apply (harmless_abs A). Qed.
Let B_ulp : ulp A alpha = ulp B (Rabs alpha).
Proof. unfold B. destruct (Rlt_bool alpha 0); symmetry; apply (ulp_abs A). Qed.

(* The upper half of the sandwich: each term is below the real one for |alpha| + h. *)
Theorem sandwich_upper i : Rabs (x i) < real_term (Rabs alpha + ulp A alpha) i.
Proof. rewrite magnitude, B_ulp. now apply term_upper_bound. Qed.

(* The computed limit solves x + 1/x = alpha to within h. *)
Theorem limit_enclosure k : x (S k) = x k -> Rabs (x k + / x k - alpha) < ulp A alpha.
Proof.
  intros repeats.
  assert (is_close : Rabs (Rabs (x k) + / Rabs (x k) - Rabs alpha) < ulp A alpha).
  { rewrite B_ulp, magnitude. apply repeated_term_is_close; try assumption.
    now rewrite <- !magnitude, repeats. }
  rewrite magnitude in is_close. apply Rabs_lt_inv in is_close. apply Rabs_lt.
  destruct common_sign as [[alpha_is ->] | [alpha_is ->]]; rewrite ?Rinv_opp; lra.
Qed.

(* The paper's bound is weaker, since h <= epsilon |alpha|. *)
Theorem paper_enclosure k : x (S k) = x k ->
  Rabs (x k + / x k - alpha) <= epsilon A * (Rabs alpha + 2 + epsilon A).
Proof.
  intros repeats.
  pose proof (limit_enclosure k repeats) as within_h.
  assert (epsilon_gt_0 : 0 < epsilon A) by apply bpow_gt_0.
  assert (h_is_small : ulp A alpha <= epsilon A * Rabs alpha).
  { replace (ulp A alpha) with (epsilon A * bpow (base A) (mag (base A) alpha - 1)).
    - apply Rmult_le_compat_l; [lra |]. apply bpow_mag_le. split_Rabs; lra.
    - unfold epsilon, ulp, last_place. rewrite <- bpow_plus. f_equal. ring. }
  nra.
Qed.

End Theorem4.

(** * All of it in one statement *)

(* What the theorems above say about one alpha. *)
Record conclusion (A : arithmetic) (alpha : R) (x := term A alpha) : Prop := {
  no_overflow : forall i,
    invert A (x i) = Finite (reciprocal A (x i)) /\
    subtract A alpha (reciprocal A (x i)) = Finite (x (S i));
  descent : forall i, 1 <= Rabs (x (S i)) <= Rabs (x i);
  sandwich : forall i,
    round_down A (real_limit (Rabs alpha)) <= Rabs (x i) < real_term (Rabs alpha + ulp A alpha) i;
  limit : exists k,
    (forall i, (k <= i)%nat -> x i = x k) /\
    Rabs (x k + / x k - alpha) < ulp A alpha /\
    Rabs (x k + / x k - alpha) <= epsilon A * (Rabs alpha + 2 + epsilon A)
}.

(* Theorem 4, with the sandwich. *)
Theorem theorem_4 A alpha :
  (emin A <= 0)%Z -> finite A alpha -> 2 < Rabs alpha -> flushing_is_harmless A alpha ->
  conclusion A alpha.
Proof.
  intros emin_le_0 alpha_finite alpha_beyond_2 harmless. split.
  - now apply never_overflows.
  - split; [now apply terms_in_range | now apply never_rises].
  - split; [now apply sandwich_lower | now apply sandwich_upper].
  - destruct (becomes_stationary A alpha) as [k settled]; try assumption.
    assert (repeats : term A alpha (S k) = term A alpha k) by (apply settled; lia).
    exists k. auto using limit_enclosure, paper_enclosure.
Qed.
