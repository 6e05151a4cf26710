(* The multiples of one power of the radix, and chopping to them. In radix 10 with e = -2 they are
   the numbers with two decimal places, and chopping takes -3.149 to -3.14.

   Three words of Flocq are used from here on:
     bpow beta e                     is beta^e;
     generic_format beta place x     says that x has no digit below a certain place;
     round beta place to_integer x   rounds x at that place.
   The function `place` gets the exponent of x. `FIX_exp e` ignores it, and always answers e. *)
From Coq Require Import Reals Lra Lia.
From Flocq Require Import Core.
Open Scope R_scope.

Section Multiples.
Variable beta : radix.

(* x is an integer times beta^e. *)
Definition multiple (e : Z) (x : R) : Prop := generic_format beta (FIX_exp e) x.

(* x without its digits below beta^e. *)
Definition chop (e : Z) (x : R) : R := round beta (FIX_exp e) Ztrunc x.

(* The definition says what its comment says. *)
Lemma multiple_iff e x : multiple e x <-> exists n, x = IZR n * bpow beta e.
Proof.
  split.
  - intros x_multiple. eexists. exact x_multiple.
  - intros [n ->]. apply generic_format_FIX. now exists (Float beta n e).
Qed.

(* The difference of two multiples is a multiple. *)
Lemma multiple_minus e x y : multiple e x -> multiple e y -> multiple e (x - y).
Proof.
  rewrite !multiple_iff. intros [m ->] [n ->].
  exists (m - n)%Z. rewrite minus_IZR. ring.
Qed.

(* A multiple of one power is a multiple of every lower power. *)
Lemma multiple_finer e f x : (f <= e)%Z -> multiple e x -> multiple f x.
Proof. intros f_le_e. now apply generic_inclusion_mag. Qed.

(* Two different multiples are at least beta^e apart. *)
Lemma multiples_apart e x y : multiple e x -> multiple e y -> x < y -> x + bpow beta e <= y.
Proof.
  rewrite !multiple_iff. intros [m ->] [n ->] x_lt_y.
  pose proof (bpow_gt_0 beta e) as unit_positive.
  assert (m_lt_n : (m < n)%Z) by (apply lt_IZR; nra).
  assert (IZR m + 1 <= IZR n) by (rewrite <- plus_IZR; apply IZR_le; lia).
  nra.
Qed.

(* Every real number has a multiple just above it, or equal to it. *)
Lemma multiple_above e x : exists m, multiple e m /\ x <= m < x + bpow beta e.
Proof.
  pose proof (bpow_gt_0 beta e) as unit_positive.
  set (units := x / bpow beta e).
  exists (IZR (Zceil units) * bpow beta e). split.
  - apply multiple_iff. now eexists.
  - replace x with (units * bpow beta e) by (unfold units; field; lra).
    pose proof (Zceil_ub units).
    pose proof (Zceil_lb units).
    nra.
Qed.

(* Chopping gives a multiple. *)
Lemma chop_multiple e x : multiple e (chop e x).
Proof. apply generic_format_round; auto with typeclass_instances. Qed.

(* A multiple has nothing to lose. *)
Lemma chop_exact e x : multiple e x -> chop e x = x.
Proof. apply round_generic; auto with typeclass_instances. Qed.

(* In particular zero stays. *)
Lemma chop_0 e : chop e 0 = 0.
Proof. apply chop_exact, generic_format_0. Qed.

(* Chopping keeps order. *)
Lemma chop_le e x y : x <= y -> chop e x <= chop e y.
Proof. apply round_le; auto with typeclass_instances. Qed.

(* Chopping ignores the sign. *)
Lemma chop_opp e x : chop e (- x) = - chop e x.
Proof. apply round_ZR_opp. Qed.

(* Chopping moves toward zero, by less than beta^e. *)
Lemma chop_bounds e x : 0 <= x -> 0 <= chop e x <= x /\ x < chop e x + bpow beta e.
Proof.
  intros x_ge_0. repeat split.
  - rewrite <- (chop_0 e). now apply chop_le.
  - unfold chop. rewrite round_ZR_DN by easy.
    apply round_DN_pt; auto with typeclass_instances.
  - destruct (Req_dec x 0) as [-> | x_not_0].
    + rewrite chop_0, Rplus_0_l. apply bpow_gt_0.
    + pose proof (error_lt_ulp beta (FIX_exp e) Ztrunc x x_not_0) as error_is_small.
      rewrite ulp_FIX in error_is_small. apply Rabs_lt_inv in error_is_small.
      unfold chop. lra.
Qed.

(* Chopping at two places gives results that differ by at most the coarser unit. *)
Lemma chops_are_close e f x : (f <= e)%Z -> chop e x - chop f x <= bpow beta e.
Proof.
  intros f_le_e. apply (bpow_le beta) in f_le_e.
  destruct (Rle_dec 0 x) as [x_ge_0 | x_lt_0].
  - pose proof (chop_bounds e x x_ge_0).
    pose proof (chop_bounds f x x_ge_0).
    lra.
  - pose proof (chop_bounds e (- x)) as coarse.
    pose proof (chop_bounds f (- x)) as fine.
    rewrite chop_opp in coarse, fine.
    lra.
Qed.

(* A sequence of multiples cannot fall for ever and stay at or above zero. *)
Lemma falling_multiples_repeat e (s : nat -> R) :
  (forall i, multiple e (s i)) -> (forall i, 0 <= s (S i) <= s i) -> exists k, s (S k) = s k.
Proof.
  intros all_multiples falls.
  (* Each step that changes the term takes away at least one unit. *)
  assert (progress : forall n, (exists k, s (S k) = s k) \/ s n <= s O - INR n * bpow beta e).
  { induction n as [| n [repeats | has_fallen]].
    - right. simpl. lra.
    - now left.
    - destruct (falls n) as [_ [is_less | is_equal]].
      + right. rewrite S_INR.
        apply (multiples_apart e) in is_less; [lra | apply all_multiples ..].
      + left. now exists n. }
  (* The first term has only so many units. *)
  destruct (proj1 (multiple_iff e _) (all_multiples O)) as [units first_term].
  set (n := Z.to_nat (Z.abs units + 1)).
  assert (enough_steps : s O < INR n * bpow beta e).
  { rewrite first_term, INR_IZR_INZ.
    apply Rmult_lt_compat_r; [apply bpow_gt_0 | apply IZR_lt; lia]. }
  destruct (progress n) as [repeats | has_fallen].
  - exact repeats.
  - specialize (falls n). lra.
Qed.

End Multiples.
