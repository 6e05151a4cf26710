(* What the later proofs need to know about the grid and about the rounding function `fl`. *)
From SimFloat Require Import Model.

(* The grid is one of Flocq's two standard ones, with or without subnormal numbers. *)
#[export] Instance place_valid A : Valid_exp (place A).
Proof.
  assert (has_digits : Prec_gt_0 (digits A)) by easy.
  unfold place. destruct (underflow A).
  - exact (FLT_exp_valid (emin A - digits A + 1) (digits A)).
  - exact (FLX_exp_valid (digits A)).
  - exact (FLX_exp_valid (digits A)).
Qed.

Section Rounding.
Variable A : arithmetic.
Notation power := (bpow (base A)).
Notation multiple := (multiple (base A)).

(** * The grid *)

(* A point of the grid has no digit beyond its last place. *)
Lemma grid_is_multiple e x : on_grid A x -> (e <= last_place A x)%Z -> multiple e x.
Proof.
  intros x_on_grid e_is_lower.
  apply generic_inclusion_mag with (place A); [intros _ | exact x_on_grid].
  unfold FIX_exp, place, last_place in *. destruct (underflow A); lia.
Qed.

(* The last place never falls as a positive number grows. *)
Lemma last_place_le x y : 0 < x <= y -> (last_place A x <= last_place A y)%Z.
Proof. intros [x_gt_0 x_le_y]. now apply Z.sub_le_mono_r, mag_le. Qed.

(* The powers of the radix are on the grid, down to the smallest subnormal number. *)
Lemma power_on_grid e : (emin A - digits A + 1 <= e)%Z -> on_grid A (power e).
Proof.
  intros e_in_range. apply generic_format_bpow.
  unfold place. destruct (underflow A); lia.
Qed.

(* Zero is a number. *)
Lemma zero_is_number : number A 0.
Proof. split; [apply generic_format_0 | auto]. Qed.

(* So is a point of the grid from `min_normal` on. *)
Lemma normal_is_number x : on_grid A x -> min_normal A <= x -> number A x.
Proof.
  intros x_on_grid x_is_normal. split; [exact x_on_grid |].
  right. right. apply Rabs_ge. now right.
Qed.

(* And so is `smallest`. *)
Lemma smallest_is_number : number A (smallest A).
Proof.
  assert (min_normal_is_number : number A (min_normal A)).
  { apply normal_is_number; [apply power_on_grid; lia | lra]. }
  unfold smallest. destruct (underflow A) eqn:policy; try exact min_normal_is_number.
  split; [apply power_on_grid; lia | now left].
Qed.

(** * Rounding to the grid *)

(* It keeps order. *)
Lemma to_grid_le x y : x <= y -> to_grid A x <= to_grid A y.
Proof. apply round_le; auto with typeclass_instances. Qed.

(* It does not move a point of the grid. *)
Lemma to_grid_exact x : on_grid A x -> to_grid A x = x.
Proof. apply round_generic; auto with typeclass_instances. Qed.

(* So it never carries x past a point of the grid, in either direction. *)
Lemma to_grid_never_passes x y : on_grid A y ->
  (x <= y -> to_grid A x <= y) /\ (y <= x -> y <= to_grid A x).
Proof.
  intros y_on_grid.
  split; intros in_order; rewrite <- (to_grid_exact y y_on_grid); now apply to_grid_le.
Qed.

(* In particular, what is normal before rounding is normal after it. *)
Lemma to_grid_stays_normal x : min_normal A <= Rabs x -> min_normal A <= Rabs (to_grid A x).
Proof. apply abs_round_ge_generic; auto with typeclass_instances. apply power_on_grid. lia. Qed.

(** * Rounding with underflow *)

(* Only what is below the normal numbers can be flushed to zero. *)
Lemma fl_without_flush x : underflow A = Gradual \/ min_normal A <= Rabs x -> fl A x = to_grid A x.
Proof.
  unfold fl, is_flushed. intros [-> | x_is_normal]; [reflexivity |].
  pose proof (to_grid_stays_normal x x_is_normal) as stays_normal.
  destruct (underflow A); now rewrite ?Rlt_bool_false.
Qed.

(* Rounding gives a number. *)
Lemma fl_is_number x : number A (fl A x).
Proof.
  unfold fl. destruct (is_flushed A x) eqn:flushed; [exact zero_is_number |].
  split; [apply generic_format_round; auto with typeclass_instances |].
  revert flushed. unfold is_flushed. destruct (underflow A).
  - now left.
  - case Rlt_bool_spec; [easy | auto using to_grid_stays_normal].
  - case Rlt_bool_spec; [easy | auto].
Qed.

(* Rounding does not move a number. *)
Lemma fl_exact x : number A x -> fl A x = x.
Proof.
  intros [x_on_grid in_range].
  destruct (Req_dec x 0) as [-> | x_not_0].
  - unfold fl. rewrite to_grid_exact by easy. now destruct (is_flushed A 0).
  - rewrite fl_without_flush by tauto. now apply to_grid_exact.
Qed.

(* Rounding keeps order. Flushing does no harm, since it takes an interval around 0 to 0. *)
Lemma fl_le x y : x <= y -> fl A x <= fl A y.
Proof.
  intros x_le_y.
  pose proof (to_grid_le x y x_le_y) as rounded_in_order.
  pose proof (to_grid_never_passes x 0 (generic_format_0 _ _)) as x_keeps_its_sign.
  pose proof (to_grid_never_passes y 0 (generic_format_0 _ _)) as y_keeps_its_sign.
  unfold fl, is_flushed. destruct (underflow A).
  - exact rounded_in_order.
  - do 2 case Rlt_bool_spec; split_Rabs; lra.
  - do 2 case Rlt_bool_spec; split_Rabs; lra.
Qed.

(* Rounding never falls below a number. *)
Lemma fl_at_least x y : number A y -> y <= x -> y <= fl A x.
Proof. intros y_number y_le_x. rewrite <- (fl_exact y y_number). now apply fl_le. Qed.

(* Rounding never rises above a point y >= 0 of the grid, even if y is too small to be a number. *)
Lemma fl_at_most x y : on_grid A y -> 0 <= y -> x <= y -> fl A x <= y.
Proof.
  intros y_on_grid y_ge_0 x_le_y. unfold fl. destruct (is_flushed A x).
  - exact y_ge_0.
  - now apply to_grid_never_passes.
Qed.

(** * Arithmetics in which 1 is not too small to be a normal number *)

Hypothesis emin_le_0 : (emin A <= 0)%Z.

(* Every point of the grid from 1 on is a number. *)
Lemma large_is_number x : on_grid A x -> 1 <= x -> number A x.
Proof.
  intros x_on_grid x_ge_1. apply normal_is_number; [exact x_on_grid |].
  apply Rle_trans with (power 0); [now apply bpow_le | exact x_ge_1].
Qed.

(* 1 is a number. *)
Lemma one_is_number : number A 1.
Proof. apply large_is_number; [apply (power_on_grid 0); lia | lra]. Qed.

(* The multiples of ulp(y) are on the grid, from 0 to the first power of the radix above y. *)
Lemma multiple_on_grid x y : 1 <= y ->
  multiple (last_place A y) x -> 0 <= x <= power (mag (base A) y) -> on_grid A x.
Proof.
  intros y_ge_1 x_multiple x_in_range.
  assert (y_is_normal : (1 <= mag (base A) y)%Z).
  { apply mag_ge_bpow. now rewrite Rabs_pos_eq by lra. }
  apply generic_inclusion_le with (FIX_exp (last_place A y)) (mag (base A) y);
    auto with typeclass_instances.
  - intros e e_is_lower. unfold FIX_exp, place, last_place. destruct (underflow A); lia.
  - now rewrite Rabs_pos_eq.
Qed.

(* The computed reciprocal of x >= 1 lies between 0 and 1. *)
Lemma reciprocal_range x : 1 <= x -> 0 <= reciprocal A x <= 1.
Proof.
  intros x_ge_1. split.
  - apply fl_at_least; [exact zero_is_number |]. apply Rlt_le, Rinv_0_lt_compat. lra.
  - apply fl_at_most; [apply one_is_number | lra |]. rewrite <- Rinv_1. apply Rinv_le; lra.
Qed.

(* A larger positive number never has a larger computed reciprocal. *)
Lemma reciprocal_le x y : 0 < x <= y -> reciprocal A y <= reciprocal A x.
Proof. intros [x_gt_0 x_le_y]. now apply fl_le, Rinv_le. Qed.

End Rounding.
