(* Computed differences. The recurrence needs only a - y with 0 <= y <= a, which behaves well with
   any guard. Rule (iii) is about all signs, and needs a guard digit. *)
From SimFloat Require Import Model Rounding.

Section Subtraction.
Variable A : arithmetic.
Notation power := (bpow (base A)).
Notation mag := (mag (base A)).
Notation multiple := (multiple (base A)).
Notation chop := (chop (base A)).

(** * Subtracting a smaller number, with any guard *)

(* What is left of y when it is lined up under a larger number a. *)
Definition kept (a y : R) : R :=
  match guard A with Exact => y | Guard g => chop (last_place A a - g) y end.

(* The larger operand loses nothing. *)
Lemma difference_of_smaller a y : on_grid A a -> Rabs y <= Rabs a ->
  difference A a y = fl A (a - kept a y).
Proof.
  intros a_on_grid y_is_smaller.
  unfold difference, kept. destruct (guard A) as [| g]; [reflexivity |].
  unfold chopped_difference, guard_place.
  rewrite Rmax_left by exact y_is_smaller.
  replace (last_place A (Rabs a)) with (last_place A a) by (unfold last_place; now rewrite mag_abs).
  rewrite (chop_exact _ _ a); [reflexivity |].
  apply grid_is_multiple; [exact a_on_grid | lia].
Qed.

(* Lining up keeps order. *)
Lemma kept_le a y z : y <= z -> kept a y <= kept a z.
Proof. unfold kept. destruct (guard A); [easy | apply chop_le]. Qed.

(* Lining up can only lose digits. *)
Lemma kept_at_most a y : 0 <= y -> kept a y <= y.
Proof. unfold kept. destruct (guard A); [lra | apply chop_bounds]. Qed.

(* A multiple of ulp(a) loses none, even without a guard digit. *)
Lemma kept_exact a y : multiple (last_place A a) y -> kept a y = y.
Proof.
  intros y_multiple. unfold kept. destruct (guard A) as [| g]; [reflexivity |].
  apply chop_exact, multiple_finer with (last_place A a); [lia | exact y_multiple].
Qed.

(* Subtracting zero changes nothing. *)
Lemma difference_0 a : number A a -> difference A a 0 = a.
Proof.
  intros a_number.
  rewrite difference_of_smaller; [| apply a_number | rewrite Rabs_R0; apply Rabs_pos].
  rewrite kept_exact, Rminus_0_r by apply generic_format_0.
  now apply fl_exact.
Qed.

(* Subtracting more never leaves more. *)
Lemma difference_le a y z : on_grid A a -> 0 <= y <= z -> z <= a ->
  difference A a z <= difference A a y.
Proof.
  intros a_on_grid [y_ge_0 y_le_z] z_le_a.
  rewrite !difference_of_smaller by (easy || (split_Rabs; lra)).
  pose proof (kept_le a y z y_le_z).
  apply fl_le. lra.
Qed.

(* The computed difference never falls below a number that the true one reaches. *)
Lemma difference_at_least a y d : on_grid A a -> 0 <= y <= a -> number A d -> d <= a - y ->
  d <= difference A a y.
Proof.
  intros a_on_grid [y_ge_0 y_le_a] d_number d_is_reached.
  rewrite difference_of_smaller by (easy || (split_Rabs; lra)).
  pose proof (kept_at_most a y y_ge_0).
  apply fl_at_least; [exact d_number | lra].
Qed.

(** * All signs, with at least one guard digit *)

(* A point of the grid below base^k is below it by at least one unit of its own binade. (A binade
   is the stretch between two neighbouring powers of the radix.) *)
Lemma gap_below_power k x : on_grid A x -> x < power k -> x + power (k - digits A) <= power k.
Proof.
  intros x_on_grid x_is_below.
  assert (power_multiple : forall e, (k - digits A <= e)%Z -> multiple (k - digits A) (power e)).
  { intros e e_is_higher. now apply generic_format_bpow. }
  destruct (Rle_dec (power (k - 1)) x) as [in_top_binade | further_down].
  - apply multiples_apart; [| apply power_multiple; lia | exact x_is_below].
    apply grid_is_multiple; [exact x_on_grid |].
    apply Z.sub_le_mono_r, mag_ge_bpow, Rabs_ge. now right.
  - assert (power (k - 1) + power (k - digits A) <= power k); [| lra].
    apply multiples_apart; [apply power_multiple | apply power_multiple | apply bpow_lt]; lia.
Qed.

(* Negating both operands negates the chopped difference. *)
Lemma chopped_difference_opp g a b :
  chopped_difference A g (- a) (- b) = - chopped_difference A g a b.
Proof. unfold chopped_difference, guard_place. rewrite !Rabs_Ropp, !chop_opp. ring. Qed.

Variable g : N.
Hypothesis g_ge_1 : (1 <= g)%N.

(* The hard case: a lies in a higher binade than b and c, so c - a is chopped at a coarser place
   than c - b. That can raise c by one unit of the last guard digit. But a exceeds b by at least as
   much, and this is where the guard digit is needed. *)
Lemma order_across_binades a b c : on_grid A a -> on_grid A b -> Rabs b <= a -> Rabs c <= a ->
  (guard_place A g c b < guard_place A g c a)%Z ->
  chopped_difference A g c a <= chopped_difference A g c b.
Proof.
  intros a_on_grid b_on_grid b_is_smaller c_is_smaller places_differ.
  unfold chopped_difference.
  set (coarse := guard_place A g c a) in *.
  set (fine := guard_place A g c b) in *.
  assert (coarse_is : coarse = (last_place A a - g)%Z).
  { unfold coarse, guard_place. now rewrite (Rabs_pos_eq a), Rmax_right by (split_Rabs; lra). }
  assert (a_is_kept : chop coarse a = a).
  { apply chop_exact, grid_is_multiple; [exact a_on_grid | lia]. }
  assert (a_gt_0 : 0 < a).
  { apply Rnot_le_lt. intros a_le_0.
    assert (a_is_b : a = b) by (split_Rabs; lra).
    unfold fine, coarse in places_differ. rewrite a_is_b in places_differ. lia. }
  (* base^k starts the binade of a. *)
  set (k := (mag a - 1)%Z).
  assert (a_is_above : power k <= a).
  { rewrite <- (Rabs_pos_eq a) by lra. apply bpow_mag_le. lra. }
  assert (b_is_below : Rabs b + power (k - digits A) <= power k).
  { apply gap_below_power; [now apply generic_format_abs |].
    apply Rle_lt_trans with (Rabs (Rmax (Rabs c) (Rabs b))).
    - apply Rabs_ge. right. apply Rmax_r.
    - eapply Rlt_le_trans; [apply (bpow_mag_gt (base A)) | apply bpow_le].
      unfold fine, guard_place, last_place in places_differ, coarse_is. lia. }
  assert (gap_is_enough : power coarse <= power (k - digits A)).
  { apply bpow_le. unfold last_place in coarse_is. lia. }
  assert (c_rises_little : chop coarse c - chop fine c <= power coarse).
  { apply chops_are_close. lia. }
  assert (b_does_not_grow : chop fine b <= Rabs b).
  { apply Rle_trans with (chop fine (Rabs b)).
    - apply chop_le, Rle_abs.
    - apply chop_bounds, Rabs_pos. }
  lra.
Qed.

(* The order holds when a is at least as large as b in magnitude. *)
Lemma order_when_larger a b c : on_grid A a -> on_grid A b -> Rabs b <= a ->
  chopped_difference A g c a <= chopped_difference A g c b.
Proof.
  intros a_on_grid b_on_grid b_is_smaller.
  assert (a_abs : Rabs a = a) by (split_Rabs; lra).
  assert (b_le_a : b <= a) by (split_Rabs; lra).
  destruct (Z.eq_dec (guard_place A g c b) (guard_place A g c a)) as [same_place | places_differ].
  { (* Chopping at one place keeps order. *)
    unfold chopped_difference. rewrite same_place.
    pose proof (chop_le (base A) (guard_place A g c a) b a b_le_a). lra. }
  (* The places differ, so c cannot be the largest of the three. *)
  assert (c_is_smaller : Rabs c <= a).
  { apply Rnot_lt_le. intros c_is_largest. apply places_differ.
    unfold guard_place. now rewrite !Rmax_left by lra. }
  destruct (Req_dec (Rmax (Rabs c) (Rabs b)) 0) as [both_zero | not_both_zero].
  { (* Zero has no last place, so this case stands alone. *)
    assert (c = 0 /\ b = 0) as [-> ->].
    { revert both_zero. apply Rmax_case_strong; split_Rabs; lra. }
    unfold chopped_difference. rewrite !chop_0.
    pose proof (chop_bounds (base A) (guard_place A g 0 a) a). lra. }
  apply order_across_binades; try assumption.
  assert (guard_place A g c b <= guard_place A g c a)%Z; [| lia].
  apply Z.sub_le_mono_r, last_place_le.
  revert not_both_zero. do 2 apply Rmax_case_strong; split_Rabs; lra.
Qed.

(* Subtracting more never leaves more. The remaining case follows by negating all three numbers. *)
Lemma chopped_difference_le a b c : on_grid A a -> on_grid A b -> b <= a ->
  chopped_difference A g c a <= chopped_difference A g c b.
Proof.
  intros a_on_grid b_on_grid b_le_a.
  destruct (Rle_dec (Rabs b) a) as [a_is_larger | b_is_larger].
  - now apply order_when_larger.
  - apply Ropp_le_cancel. rewrite <- !chopped_difference_opp.
    apply order_when_larger; try now apply generic_format_opp.
    split_Rabs; lra.
Qed.

End Subtraction.
