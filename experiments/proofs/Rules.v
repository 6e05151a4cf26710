(* The paper's five rules, for the machine's operations with their overflow. *)
From SimFloat Require Import Model Rounding Subtraction.

Section Rules.
Variable A : arithmetic.

(** * Overflow *)

(* A value within the range is delivered as it is. *)
Lemma bounded_in_range x : Rabs x <= largest A -> bounded A x = Finite x.
Proof.
  intros in_range. unfold bounded.
  now rewrite !Rlt_bool_false by (split_Rabs; lra).
Qed.

(* Rules (i) and (iii) speak of results that have not failed. With two of the four overflow
   policies, that is every result. *)
Theorem never_fails x : overflow A = ToInfinity \/ overflow A = Saturate -> bounded A x <> Failed.
Proof.
  intros policy. unfold bounded, overflowed.
  destruct (stops_short A true), (stops_short A false), policy as [-> | ->].
  all: now destruct (Rlt_bool (largest A) x), (Rlt_bool x (- largest A)).
Qed.

(* From here on, 1 is a normal number. *)
Hypothesis emin_le_0 : (emin A <= 0)%Z.
Hypothesis one_in_range : 1 <= largest A.

(* Overflow keeps order. The proof tries each value above, within and below the range, under each
   policy, and in modes that do and do not stop short. *)
Lemma bounded_le x y : x <= y -> bounded A x <> Failed -> bounded A y <> Failed ->
  at_most (bounded A x) (bounded A y).
Proof.
  intros x_le_y. unfold bounded, overflowed.
  destruct (Rlt_bool_spec (largest A) x), (Rlt_bool_spec x (- largest A)); try lra.
  all: destruct (Rlt_bool_spec (largest A) y), (Rlt_bool_spec y (- largest A)); try lra.
  all: destruct (overflow A), (stops_short A true), (stops_short A false); simpl; easy || lra.
Qed.

(* Overflow leaves a positive value positive. *)
Lemma bounded_above_zero x : 0 < x -> bounded A x <> Failed -> above_zero (bounded A x).
Proof.
  intros x_gt_0. unfold bounded, overflowed.
  rewrite (Rlt_bool_false x) by lra.
  destruct (Rlt_bool (largest A) x), (overflow A), (stops_short A false); simpl; easy || lra.
Qed.

(** * The rules *)

(* (i) The reciprocal of a positive number is positive, unless it is too small for the format. *)
Theorem rule_i a : 0 < a -> smallest A <= / a -> invert A a <> Failed -> above_zero (invert A a).
Proof.
  intros _ not_too_small. apply bounded_above_zero.
  apply Rlt_le_trans with (smallest A).
  - unfold smallest. destruct (underflow A); apply bpow_gt_0.
  - apply fl_at_least; [apply smallest_is_number | exact not_too_small].
Qed.

(* (ii) If a >= b >= 1, then 1 >= 1/b >= 1/a. *)
Theorem rule_ii a b : 1 <= b <= a ->
  at_most (invert A a) (invert A b) /\ at_most (invert A b) (Finite 1).
Proof.
  intros in_order.
  pose proof (reciprocal_range A emin_le_0 a ltac:(lra)) as a_range.
  pose proof (reciprocal_range A emin_le_0 b ltac:(lra)) as b_range.
  unfold invert. rewrite !bounded_in_range by (apply Rabs_le; lra).
  split; [apply reciprocal_le; lra | apply b_range].
Qed.

(* (iii) If a >= b, then c - b >= c - a. Counterexamples.v shows that it needs the guard digit. *)
Theorem rule_iii a b c : guard A <> Guard 0 -> finite A a -> finite A b -> b <= a ->
  subtract A c a <> Failed -> subtract A c b <> Failed ->
  at_most (subtract A c a) (subtract A c b).
Proof.
  intros has_guard [[a_on_grid _] _] [[b_on_grid _] _] b_le_a.
  apply bounded_le, fl_le. destruct (guard A) as [| g].
  - lra.
  - assert (g_not_0 : g <> 0%N) by congruence.
    apply chopped_difference_le; easy || lia.
Qed.

(* (iv) If a > 2, then a - 1 >= 1. *)
Theorem rule_iv a : finite A a -> 2 < a -> at_most (Finite 1) (subtract A a 1).
Proof.
  intros [a_number a_in_range] a_gt_2.
  assert (at_least_1 : 1 <= difference A a 1).
  { apply difference_at_least; [apply a_number | lra | now apply one_is_number | lra]. }
  assert (at_most_a : difference A a 1 <= difference A a 0).
  { apply difference_le; [apply a_number | lra | lra]. }
  rewrite difference_0 in at_most_a by exact a_number.
  unfold subtract. now rewrite bounded_in_range by (split_Rabs; lra).
Qed.

(* (v) a - 0 = a. *)
Theorem rule_v a : finite A a -> subtract A a 0 = Finite a.
Proof.
  intros [a_number a_in_range].
  unfold subtract. rewrite difference_0 by exact a_number.
  now apply bounded_in_range.
Qed.

End Rules.
