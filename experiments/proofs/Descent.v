(* For alpha > 2 the computed terms stay at or above 1, never rise, and so become stationary.
   This is the paper's argument. It holds for every guard, since it subtracts only numbers between
   0 and 1 from alpha. *)
From SimFloat Require Import Model Rounding Subtraction.

Section Descent.
Variable A : arithmetic.
Variable alpha : R.
Hypothesis emin_le_0 : (emin A <= 0)%Z.
Hypothesis alpha_number : number A alpha.
Hypothesis alpha_gt_2 : 2 < alpha.

(* A step from x >= 1 lands between 1 and alpha. *)
Lemma step_range x : 1 <= x -> 1 <= step A alpha x <= alpha.
Proof.
  intros x_ge_1.
  pose proof (reciprocal_range A emin_le_0 x x_ge_1) as in_unit_interval.
  split.
  - apply difference_at_least; [apply alpha_number | lra | now apply one_is_number | lra].
  - rewrite <- (difference_0 A alpha alpha_number) at 2.
    apply difference_le; [apply alpha_number | lra | lra].
Qed.

(* A step keeps order, because the reciprocal and the subtraction each reverse it. *)
Lemma step_le x y : 1 <= x <= y -> step A alpha x <= step A alpha y.
Proof.
  intros in_order.
  pose proof (reciprocal_range A emin_le_0 x ltac:(lra)) as x_range.
  pose proof (reciprocal_range A emin_le_0 y ltac:(lra)) as y_range.
  pose proof (reciprocal_le A x y ltac:(lra)) as reversed.
  apply difference_le; [apply alpha_number | lra | lra].
Qed.

(* Every term lies between 1 and alpha. *)
Lemma term_range i : 1 <= term A alpha i <= alpha.
Proof.
  induction i as [| i previous]; simpl.
  - lra.
  - apply step_range, previous.
Qed.

(* The first step does not rise, and each step passes that on to the next. *)
Lemma term_falls i : term A alpha (S i) <= term A alpha i.
Proof.
  induction i as [| i previous].
  - apply term_range.
  - apply step_le. split; [apply (term_range (S i)) | exact previous].
Qed.

(* Every term is a number. *)
Lemma term_is_number i : number A (term A alpha i).
Proof. destruct i; [exact alpha_number | apply fl_is_number]. Qed.

(* The terms are multiples of ulp(1), so one of them repeats. Then it repeats for ever. *)
Lemma term_settles : exists k, forall i, (k <= i)%nat -> term A alpha i = term A alpha k.
Proof.
  destruct (falling_multiples_repeat (base A) (last_place A 1) (term A alpha)) as [k repeats].
  - intros i. apply grid_is_multiple; [apply term_is_number |].
    apply last_place_le. split; [lra | apply term_range].
  - intros i. pose proof (term_range (S i)). pose proof (term_falls i). lra.
  - exists k. induction 1 as [| i _ previous]; [reflexivity |].
    simpl. now rewrite previous.
Qed.

End Descent.
