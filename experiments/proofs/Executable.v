(* The model once more, on fractions, so that Coq can compute with it. Real numbers do not compute.

   Each `q_f` is followed by the proof that it equals `f` of the model. So what the tests compute
   is the very model of the theorems. `Q2R` reads a fraction as a real number. *)
From Coq Require Import QArith Qabs Qround Qreals.
From SimFloat Require Import Model.
Open Scope R_scope.

(** * Fractions *)

(* Integers. *)
Lemma Q2R_integer n : Q2R (inject_Z n) = IZR n.
Proof. unfold Q2R. simpl. field. Qed.

(* Zero. *)
Lemma Q2R_zero : Q2R 0 = 0.
Proof. exact (Q2R_integer 0). Qed.

(* Comparison. *)
Lemma q_compare_correct x y : (x ?= y)%Q = Rcompare (Q2R x) (Q2R y).
Proof.
  symmetry. destruct (Qcompare_spec x y).
  - now apply Rcompare_Eq, Qeq_eqR.
  - now apply Rcompare_Lt, Qlt_Rlt.
  - now apply Rcompare_Gt, Qlt_Rlt.
Qed.

(* x < y. *)
Definition q_less (x y : Q) : bool := match (x ?= y)%Q with Lt => true | _ => false end.
Lemma q_less_correct x y : q_less x y = Rlt_bool (Q2R x) (Q2R y).
Proof. unfold q_less. now rewrite q_compare_correct. Qed.

(* The magnitude. *)
Lemma Q2R_abs x : Q2R (Qabs x) = Rabs (Q2R x).
Proof.
  apply Qabs_case; intros sign; apply Qle_Rle in sign; rewrite Q2R_zero in sign.
  - now rewrite Rabs_pos_eq.
  - now rewrite Rabs_left1, Q2R_opp.
Qed.

(* The inverse. Coq takes 1/0 to be 0, for fractions and for reals alike. *)
Lemma Q2R_inverse x : Q2R (/ x) = / Q2R x.
Proof.
  destruct (Qeq_dec x 0) as [is_zero | not_zero]; [| now apply Q2R_inv].
  rewrite is_zero. change (/ 0)%Q with 0%Q. now rewrite Q2R_zero, Rinv_0.
Qed.

(* The greater of two. *)
Definition q_max (x y : Q) : Q := if q_less x y then y else x.
Lemma q_max_correct x y : Q2R (q_max x y) = Rmax (Q2R x) (Q2R y).
Proof.
  unfold q_max. rewrite q_less_correct.
  case Rlt_bool_spec; apply Rmax_case_strong; lra.
Qed.

(* The floor. *)
Lemma q_floor_correct x : Qfloor x = Zfloor (Q2R x).
Proof. destruct x as [n d]. symmetry. now apply Zfloor_div. Qed.

(** * Rounding to an integer *)

(* `round_magnitude` of Modes.v. *)
Definition q_round_magnitude (m : mode) (negative : bool) (x : Q) : Z :=
  let n := Qfloor x in
  if (q_less (inject_Z n) x && goes_away m negative (Z.odd n) (x - inject_Z n ?= 1 # 2)%Q)%bool
  then n + 1 else n.
Lemma q_round_magnitude_correct m negative x :
  q_round_magnitude m negative x = round_magnitude m negative (Q2R x).
Proof.
  unfold q_round_magnitude.
  now rewrite q_less_correct, q_compare_correct, Q2R_minus, Q2R_integer, q_floor_correct.
Qed.

(* `to_integer` of Modes.v. *)
Definition q_to_integer (m : mode) (x : Q) : Z :=
  if q_less x 0 then - q_round_magnitude m true (- x) else q_round_magnitude m false x.
Lemma q_to_integer_correct m x : q_to_integer m x = to_integer m (Q2R x).
Proof.
  unfold q_to_integer.
  now rewrite q_less_correct, !q_round_magnitude_correct, Q2R_opp, Q2R_zero.
Qed.

(* Our mode TowardZero is Flocq's truncation, which `chop` uses. *)
Lemma toward_zero_truncates x : to_integer TowardZero x = Ztrunc x.
Proof. unfold to_integer, round_magnitude. simpl. now rewrite !Bool.andb_false_r. Qed.

Section Executable.
Variable A : arithmetic.
Notation power := (bpow (base A)).

(** * Exponents *)

(* base^e. *)
Definition q_power (e : Z) : Q :=
  if (0 <=? e)%Z then inject_Z (base A ^ e) else / inject_Z (base A ^ (- e)).
Lemma q_power_correct e : Q2R (q_power e) = power e.
Proof.
  unfold q_power. destruct (Z.leb_spec 0 e).
  - now rewrite Q2R_integer, IZR_Zpower.
  - now rewrite Q2R_inverse, Q2R_integer, IZR_Zpower, bpow_opp, Rinv_inv by lia.
Qed.

(* `mag`. The lengths of the numerator and the denominator leave two candidates. Flocq gives no
   value to the `mag` of zero, so the callers treat zero apart. *)
Definition q_mag (x : Q) : Z :=
  let e := (Zdigits (base A) (Qnum x) - Zdigits (base A) (Qden x))%Z in
  if q_less (Qabs x) (q_power e) then e else e + 1.
Lemma q_mag_correct x : Q2R x <> 0 -> q_mag x = mag (base A) (Q2R x).
Proof.
  intros x_not_0.
  assert (top_not_0 : Qnum x <> 0%Z).
  { contradict x_not_0. unfold Q2R. rewrite x_not_0. ring. }
  pose proof (mag_div (base A) (IZR (Qnum x)) (IZR (Qden x))) as two_candidates.
  specialize (two_candidates ltac:(now apply IZR_neq) ltac:(now apply IZR_neq)).
  change (IZR (Qnum x) / IZR (Qden x)) with (Q2R x) in two_candidates.
  unfold q_mag. rewrite q_less_correct, Q2R_abs, q_power_correct, !Zdigits_mag by easy.
  case Rlt_bool_spec; intros comparison.
  - apply mag_le_bpow in comparison; [lia | exact x_not_0].
  - apply mag_gt_bpow in comparison. lia.
Qed.

(** * Rounding *)

(* Rounds x to a multiple of base^e. *)
Definition q_round_at (m : mode) (e : Z) (x : Q) : Q :=
  let unit := q_power e in inject_Z (q_to_integer m (x / unit)) * unit.
Lemma q_round_at_correct m e x :
  Q2R (q_round_at m e x) = round (base A) (FIX_exp e) (to_integer m) (Q2R x).
Proof.
  unfold q_round_at, Qdiv.
  rewrite Q2R_mult, Q2R_integer, q_to_integer_correct.
  now rewrite Q2R_mult, Q2R_inverse, q_power_correct, <- bpow_opp.
Qed.

(* `to_grid`. *)
Definition q_to_grid (x : Q) : Q := q_round_at (rounding A) (place A (q_mag x)) x.
Lemma q_to_grid_correct x : Q2R (q_to_grid x) = to_grid A (Q2R x).
Proof.
  unfold q_to_grid, to_grid. rewrite q_round_at_correct.
  destruct (Req_dec (Q2R x) 0) as [-> | x_not_0].
  - now rewrite !round_0 by apply to_integer_valid.
  - now rewrite q_mag_correct.
Qed.

(* `fl`. *)
Definition q_fl (x : Q) : Q :=
  let rounded := q_to_grid x in
  let unless_tiny y := if q_less (Qabs y) (q_power (emin A)) then 0%Q else rounded in
  match underflow A with
  | Gradual => rounded
  | FlushBefore => unless_tiny x
  | FlushAfter => unless_tiny rounded
  end.
Lemma q_fl_correct x : Q2R (q_fl x) = fl A (Q2R x).
Proof.
  unfold q_fl, fl, is_flushed, min_normal.
  rewrite <- q_to_grid_correct, <- q_power_correct, <- !Q2R_abs, <- !q_less_correct.
  destruct (underflow A).
  - reflexivity.
  - destruct (q_less _ _); [exact Q2R_zero | reflexivity].
  - destruct (q_less _ _); [exact Q2R_zero | reflexivity].
Qed.

(** * Operations *)

(* `chopped_difference`. *)
Definition q_chopped_difference (g : N) (a b : Q) : Q :=
  let e := (q_mag (q_max (Qabs a) (Qabs b)) - digits A - g)%Z in
  q_round_at TowardZero e a - q_round_at TowardZero e b.
Lemma q_chopped_difference_correct g a b :
  Q2R (q_chopped_difference g a b) = chopped_difference A g (Q2R a) (Q2R b).
Proof.
  unfold q_chopped_difference, chopped_difference, guard_place.
  rewrite Q2R_minus, !q_round_at_correct, !(round_ext _ _ _ _ toward_zero_truncates).
  assert (larger : Q2R (q_max (Qabs a) (Qabs b)) = Rmax (Rabs (Q2R a)) (Rabs (Q2R b))).
  { now rewrite q_max_correct, !Q2R_abs. }
  destruct (Req_dec (Rmax (Rabs (Q2R a)) (Rabs (Q2R b))) 0) as [both_zero | not_both_zero].
  - assert (Q2R a = 0 /\ Q2R b = 0) as [-> ->].
    { revert both_zero. apply Rmax_case_strong; split_Rabs; lra. }
    ring.
  - now rewrite q_mag_correct; rewrite larger.
Qed.

(* `difference`. *)
Definition q_difference (a b : Q) : Q :=
  q_fl (match guard A with Exact => a - b | Guard g => q_chopped_difference g a b end).
Lemma q_difference_correct a b : Q2R (q_difference a b) = difference A (Q2R a) (Q2R b).
Proof.
  unfold q_difference, difference. rewrite q_fl_correct.
  destruct (guard A); now rewrite ?q_chopped_difference_correct, ?Q2R_minus.
Qed.

(* `reciprocal`. *)
Definition q_reciprocal (a : Q) : Q := q_fl (/ a).
Lemma q_reciprocal_correct a : Q2R (q_reciprocal a) = reciprocal A (Q2R a).
Proof. unfold q_reciprocal. now rewrite q_fl_correct, Q2R_inverse. Qed.

(** * Overflow *)

(* Reads a result that holds a fraction as one that holds a real number. *)
Definition real_result (r : result Q) : result R :=
  match r with
  | Finite x => Finite (Q2R x)
  | PlusInfinity => PlusInfinity
  | MinusInfinity => MinusInfinity
  | Failed => Failed
  end.

(* `largest`. *)
Definition q_largest : Q := inject_Z (largest_significand A) * q_power (emax A - digits A + 1).
Lemma q_largest_correct : Q2R q_largest = largest A.
Proof. unfold q_largest. now rewrite Q2R_mult, Q2R_integer, q_power_correct. Qed.

(* `bounded`. *)
Definition q_bounded (x : Q) : result Q :=
  let edge := q_largest in
  if q_less edge x then overflowed A false edge
  else if q_less x (- edge) then overflowed A true (- edge)%Q
  else Finite x.
Lemma q_bounded_correct x : real_result (q_bounded x) = bounded A (Q2R x).
Proof.
  unfold q_bounded, bounded, overflowed.
  rewrite !q_less_correct, <- q_largest_correct, <- Q2R_opp.
  destruct (Rlt_bool (Q2R q_largest) (Q2R x)), (Rlt_bool (Q2R x) (Q2R (- q_largest))).
  all: now destruct (overflow A), (stops_short A true), (stops_short A false).
Qed.

(** * What the tests compute and compare with the C++ *)

(* The machine's subtraction. *)
Definition q_subtract (a b : Q) : result Q := q_bounded (q_difference a b).
Theorem q_subtract_correct a b : real_result (q_subtract a b) = subtract A (Q2R a) (Q2R b).
Proof. unfold q_subtract. now rewrite q_bounded_correct, q_difference_correct. Qed.

(* The machine's reciprocal. *)
Definition q_invert (a : Q) : result Q := q_bounded (q_reciprocal a).
Theorem q_invert_correct a : real_result (q_invert a) = invert A (Q2R a).
Proof. unfold q_invert. now rewrite q_bounded_correct, q_reciprocal_correct. Qed.

(* The first n terms of the recurrence, if it goes on from x. *)
Fixpoint q_terms (alpha x : Q) (n : nat) : list Q :=
  match n with O => nil | S m => x :: q_terms alpha (q_difference alpha (q_reciprocal x)) m end.
Theorem q_terms_correct alpha n :
  List.map Q2R (q_terms alpha alpha n) = List.map (term A (Q2R alpha)) (List.seq 0 n).
Proof.
  assert (from_any_term : forall i x, Q2R x = term A (Q2R alpha) i ->
    List.map Q2R (q_terms alpha x n) = List.map (term A (Q2R alpha)) (List.seq i n)).
  { induction n as [| n shorter]; intros i x x_is_term; simpl; [reflexivity |].
    rewrite x_is_term, (shorter (S i)); [reflexivity |].
    now rewrite q_difference_correct, q_reciprocal_correct, x_is_term. }
  now apply from_any_term.
Qed.

End Executable.
