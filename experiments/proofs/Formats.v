(* Theorem 4 for every alpha of a whole format, and the IBM and IEEE formats as instances. *)
From SimFloat Require Import Model Theorem4.

(* The conclusion holds for every finite alpha beyond 2, of either sign. *)
Definition theorem_4_holds_in (A : arithmetic) : Prop :=
  forall alpha, finite A alpha -> 2 < Rabs alpha -> conclusion A alpha.

(* If the exponents reach down far enough, flushing is harmless for every alpha: one that is large
   enough for 1/alpha to underflow has a last digit above `min_normal`. *)
Lemma wide_range_is_harmless A alpha :
  (2 * emin A <= 1 - digits A)%Z -> alpha <> 0 -> flushing_is_harmless A alpha.
Proof.
  intros wide_range alpha_not_0. right.
  destruct (Rle_dec (Rabs alpha) (bpow (base A) (- emin A))) as [moderate | huge].
  - left. unfold min_normal. rewrite <- (Z.opp_involutive (emin A)), bpow_opp.
    apply Rinv_le; [now apply Rabs_pos_lt | exact moderate].
  - right. apply bpow_le.
    assert (- emin A < mag (base A) alpha)%Z by (apply mag_gt_bpow; lra).
    unfold last_place. lia.
Qed.

(* So two integer comparisons settle Theorem 4 for a whole format. *)
Theorem theorem_4_for_format A :
  (emin A <= 0)%Z -> underflow A = Gradual \/ (2 * emin A <= 1 - digits A)%Z ->
  theorem_4_holds_in A.
Proof.
  intros emin_le_0 range alpha alpha_finite alpha_beyond_2.
  apply theorem_4; try assumption.
  destruct range as [gradual | wide_range].
  - now left.
  - apply wide_range_is_harmless; [exact wide_range | split_Rabs; lra].
Qed.

(** * IBM System/360 *)

(* Radix 16, chopping, one guard digit, and no subnormal numbers. *)
Definition ibm360 (t : positive) : arithmetic := {|
  base := Build_radix 16 eq_refl; digits := t; rounding := TowardZero; guard := Guard 1;
  emin := -65; emax := 62; underflow := FlushAfter; overflow := Trap; top_code_is_nan := false |}.

Definition ibm360_short := ibm360 6.
Definition ibm360_long := ibm360 14.
Definition ibm360_extended := ibm360 28.

(* All three have a wide enough range. *)
Theorem theorem_4_ibm360 :
  theorem_4_holds_in ibm360_short /\
  theorem_4_holds_in ibm360_long /\
  theorem_4_holds_in ibm360_extended.
Proof. split; [| split]; apply theorem_4_for_format; simpl; lia. Qed.

(** * IEEE 754 *)

(* A format of the standard, in any of our nine modes. *)
Definition ieee (beta : radix) (t : positive) (top : Z) (m : mode) : arithmetic := {|
  base := beta; digits := t; rounding := m; guard := Exact; emin := 1 - top; emax := top;
  underflow := Gradual; overflow := ToInfinity; top_code_is_nan := false |}.

Definition radix10 := Build_radix 10 eq_refl.
Definition binary16 := ieee radix2 11 15.
Definition binary32 := ieee radix2 24 127.
Definition binary64 := ieee radix2 53 1023.
Definition binary128 := ieee radix2 113 16383.
Definition decimal32 := ieee radix10 7 96.
Definition decimal64 := ieee radix10 16 384.
Definition decimal128 := ieee radix10 34 6144.

(* All seven have subnormal numbers. *)
Theorem theorem_4_ieee m :
  theorem_4_holds_in (binary16 m) /\
  theorem_4_holds_in (binary32 m) /\
  theorem_4_holds_in (binary64 m) /\
  theorem_4_holds_in (binary128 m) /\
  theorem_4_holds_in (decimal32 m) /\
  theorem_4_holds_in (decimal64 m) /\
  theorem_4_holds_in (decimal128 m).
Proof. repeat apply conj; apply theorem_4_for_format; easy || now left. Qed.
