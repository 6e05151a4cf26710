(* Three hypotheses that cannot be dropped. Each case is computed with Executable.v. *)
From Coq Require Import QArith Qabs Qreals.
From SimFloat Require Import Model Rounding Subtraction Formats Executable.
Open Scope R_scope.

(* A fraction is a finite number if it rounds to itself and is within the range. *)
Lemma finite_by_computing A x :
  (q_fl A x == x)%Q -> (Qabs x <= q_largest A)%Q -> finite A (Q2R x).
Proof.
  intros rounds_to_itself in_range. split.
  - rewrite <- (Qeq_eqR _ _ rounds_to_itself), q_fl_correct. apply fl_is_number.
  - rewrite <- Q2R_abs, <- q_largest_correct. now apply Qle_Rle.
Qed.

(** * Rule (iii) needs a guard digit *)

(* One decimal digit, to nearest, with no guard digit. *)
Definition one_digit : arithmetic := {|
  base := radix10; digits := 1; rounding := NearestEven; guard := Guard 0; emin := -9; emax := 9;
  underflow := Gradual; overflow := ToInfinity; top_code_is_nan := false |}.

(* -9 - 9 rounds to -20. But lining -9 up under 10 chops it to 0, so -9 - 10 gives -10. *)
Theorem rule_iii_needs_a_guard_digit : exists a b c,
  finite one_digit a /\ finite one_digit b /\ finite one_digit c /\ b <= a /\
  subtract one_digit c a = Finite (-10) /\ subtract one_digit c b = Finite (-20).
Proof.
  exists (Q2R 10), (Q2R 9), (Q2R (-9)).
  do 3 (split; [now apply finite_by_computing |]).
  split; [now apply Qle_Rle |].
  now rewrite <- !q_subtract_correct, <- (Q2R_integer (-10)), <- (Q2R_integer (-20)).
Qed.

(** * Rule (i) and the enclosure can fail when reciprocals are flushed to zero *)

(* binary16 with emin = -3, and without subnormal numbers. *)
Definition narrow : arithmetic := {|
  base := radix2; digits := 11; rounding := NearestEven; guard := Exact; emin := -3; emax := 15;
  underflow := FlushAfter; overflow := ToInfinity; top_code_is_nan := false |}.

(* The first number after 8, whose reciprocal is just below `min_normal`, which is 1/8. *)
Definition after_8 : Q := 1025 # 128.

(* Its reciprocal is flushed to zero. *)
Theorem rule_i_needs_range : finite narrow (Q2R after_8) /\ reciprocal narrow (Q2R after_8) = 0.
Proof.
  split; [now apply finite_by_computing |].
  now rewrite <- q_reciprocal_correct, <- Q2R_zero.
Qed.

(* So the recurrence stops at once, and its limit misses even the paper's bound. *)
Theorem enclosure_needs_harmless_flushing (alpha := Q2R after_8) (x := term narrow alpha) :
  x 1%nat = x O /\
  Rabs (x O + / x O - alpha) > epsilon narrow * (Rabs alpha + 2 + epsilon narrow).
Proof.
  destruct rule_i_needs_range as [[alpha_number _] flushed]. fold alpha in alpha_number, flushed.
  unfold x. simpl term. split.
  - unfold step. rewrite flushed. now apply difference_0.
  - change (epsilon narrow) with (/ 1024). change alpha with (1025 / 128).
    rewrite !Rabs_pos_eq; lra.
Qed.
