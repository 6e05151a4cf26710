(* Negating alpha negates every term, if rounding up and rounding down are exchanged.
   So whatever holds for alpha > 2 in every mode holds in magnitude for alpha < -2. *)
From SimFloat Require Import Model Subtraction.

(* The same arithmetic with the opposite mode. It has the same numbers. *)
Definition mirror (A : arithmetic) : arithmetic := {|
  base := base A; digits := digits A; rounding := opposite (rounding A); guard := guard A;
  emin := emin A; emax := emax A; underflow := underflow A; overflow := overflow A;
  top_code_is_nan := top_code_is_nan A |}.

Section Symmetry.
Variable A : arithmetic.

(* Negation passes through each layer of the model in turn. First, rounding to the grid. *)
Lemma to_grid_opp x : to_grid (mirror A) (- x) = - to_grid A x.
Proof.
  unfold to_grid, round. simpl.
  now rewrite scaled_mantissa_opp, cexp_opp, to_integer_opp, F2R_Zopp.
Qed.

(* Then underflow, which looks only at magnitudes. *)
Lemma fl_opp x : fl (mirror A) (- x) = - fl A x.
Proof.
  assert (same_flush : is_flushed (mirror A) (- x) = is_flushed A x).
  { unfold is_flushed. now rewrite to_grid_opp, !Rabs_Ropp. }
  unfold fl. rewrite same_flush, to_grid_opp.
  destruct (is_flushed A x); lra.
Qed.

(* Then the reciprocal. *)
Lemma reciprocal_opp x : reciprocal (mirror A) (- x) = - reciprocal A x.
Proof. unfold reciprocal. rewrite Rinv_opp. apply fl_opp. Qed.

(* Then the difference. *)
Lemma difference_opp a b : difference (mirror A) (- a) (- b) = - difference A a b.
Proof.
  unfold difference. rewrite <- fl_opp. f_equal. simpl.
  destruct (guard A); [ring | apply (chopped_difference_opp A)].
Qed.

(* And so the terms. *)
Theorem term_opp alpha i : term (mirror A) (- alpha) i = - term A alpha i.
Proof.
  induction i as [| i previous]; simpl; [reflexivity |].
  unfold step. now rewrite previous, reciprocal_opp, difference_opp.
Qed.

(* The magnitude of a number is a number. *)
Lemma number_abs x : number A x -> number A (Rabs x).
Proof.
  intros [x_on_grid in_range]. split; [now apply generic_format_abs |].
  rewrite Rabs_Rabsolu. destruct in_range as [gradual | [-> | normal]]; auto using Rabs_R0.
Qed.

(* `ulp` ignores the sign. *)
Lemma ulp_abs x : ulp A (Rabs x) = ulp A x.
Proof. unfold ulp, last_place. now rewrite mag_abs. Qed.

(* So does the hypothesis about flushing. *)
Lemma harmless_abs alpha : flushing_is_harmless A alpha -> flushing_is_harmless A (Rabs alpha).
Proof. unfold flushing_is_harmless. now rewrite Rabs_Rabsolu, ulp_abs. Qed.

End Symmetry.
