(* The model: an arithmetic given as data, its numbers, its operations, and the recurrence.
   This file has definitions only. To know what the theorems say, read it with the definitions at
   the start of Modes.v and Multiples.v.

   Flocq's `mag beta x` is the e with beta^(e-1) <= |x| < beta^e. Multiples.v explains the other
   words that come from Flocq. *)
From Coq Require Export Reals Lra Lia.
From Flocq Require Export Core.
From SimFloat Require Export Modes Multiples.
Open Scope R_scope.

(* A count of digits may stand wherever an integer is expected. *)
Coercion Z.pos : positive >-> Z.
Coercion Z.of_N : N >-> Z.

(** * An arithmetic *)

(* How many digits a subtraction keeps beyond those of its larger operand. *)
Inductive guard_digits := Exact | Guard (g : N).

(* A tiny result becomes a subnormal number, or else zero. In that case "tiny" is judged either
   before or after rounding. *)
Inductive underflow_policy := Gradual | FlushBefore | FlushAfter.

(* What lies beyond the largest number. *)
Inductive overflow_policy := ToInfinity | ToNan | Saturate | Trap.

(* The fields of the C++ `Format` that decide a value. A normal number is d.dd...d * base^e, with
   emin <= e <= emax. The types ensure that base >= 2, digits >= 1 and g >= 0. *)
Record arithmetic := {
  base : radix;
  digits : positive;
  rounding : mode;
  guard : guard_digits;
  emin : Z;
  emax : Z;
  underflow : underflow_policy;
  overflow : overflow_policy;
  top_code_is_nan : bool  (* the last significand at emax is not a number, as in e4m3 *)
}.

(* What an operation delivers. `Failed` stands for both a NaN and a trap. *)
Inductive result (T : Type) := Finite (x : T) | PlusInfinity | MinusInfinity | Failed.
Arguments Finite {T}.
Arguments PlusInfinity {T}.
Arguments MinusInfinity {T}.
Arguments Failed {T}.

Section Model.
Variable A : arithmetic.
Notation power := (bpow (base A)).

(** * Its numbers *)

(* The distance from 1 to the next number. *)
Definition epsilon : R := power (1 - digits A).

(* The smallest positive normal number. *)
Definition min_normal : R := power (emin A).

(* The smallest positive number. *)
Definition smallest : R :=
  match underflow A with Gradual => power (emin A - digits A + 1) | _ => min_normal end.

(* The digits of the largest finite number, read as an integer. *)
Definition largest_significand : Z := base A ^ digits A - (if top_code_is_nan A then 2 else 1).

(* The largest finite number. *)
Definition largest : R := IZR largest_significand * power (emax A - digits A + 1).

(* The last digit of a normal number x counts units of base^(last_place x). *)
Definition last_place (x : R) : Z := mag (base A) x - digits A.

(* That unit. The name is short for "unit in the last place". *)
Definition ulp (x : R) : R := power (last_place x).

(* Where to round a number whose `mag` is e. Subnormal numbers all share one last place. *)
Definition place (e : Z) : Z :=
  match underflow A with
  | Gradual => Z.max (e - digits A) (emin A - digits A + 1)
  | _ => e - digits A
  end.

(* x has no more digits than the arithmetic can keep. It may be too small or too large. *)
Definition on_grid (x : R) : Prop := generic_format (base A) place x.

(* x is on the grid, and is not too small. It may be too large. *)
Definition number (x : R) : Prop :=
  on_grid x /\ (underflow A = Gradual \/ x = 0 \/ min_normal <= Rabs x).

(* x is a finite number of the arithmetic. *)
Definition finite (x : R) : Prop := number x /\ Rabs x <= largest.

(** * Operations, as if the exponent had no upper bound *)

(* Rounds to the grid, in the arithmetic's mode. *)
Definition to_grid (x : R) : R := round (base A) place (to_integer (rounding A)) x.

(* Does x underflow to zero? *)
Definition is_flushed (x : R) : bool :=
  match underflow A with
  | Gradual => false
  | FlushBefore => Rlt_bool (Rabs x) min_normal
  | FlushAfter => Rlt_bool (Rabs (to_grid x)) min_normal
  end.

(* The rounding function. With `bounded` below, it is the kernel's `round`. *)
Definition fl (x : R) : R := if is_flushed x then 0 else to_grid x.

(* The place of the last of g guard digits, when a and b are subtracted. *)
Definition guard_place (g : N) (a b : R) : Z := last_place (Rmax (Rabs a) (Rabs b)) - g.

(* Both operands are chopped after the guard digits. Only the smaller one can lose anything. *)
Definition chopped_difference (g : N) (a b : R) : R :=
  chop (base A) (guard_place g a b) a - chop (base A) (guard_place g a b) b.

(* The computed a - b. *)
Definition difference (a b : R) : R :=
  fl (match guard A with Exact => a - b | Guard g => chopped_difference g a b end).

(* The computed 1/a. No theorem uses it at a = 0. *)
Definition reciprocal (a : R) : R := fl (/ a).

(** * Overflow, which is judged after rounding *)

(* Does the mode refuse to go past the largest number of this sign? *)
Definition stops_short (negative : bool) : bool :=
  match rounding A with
  | TowardZero | Odd => true
  | Up => negative
  | Down => negb negative
  | _ => false
  end.

(* The result of an overflow. `edge` is the largest number, with the sign of the result. *)
Definition overflowed {T} (negative : bool) (edge : T) : result T :=
  match overflow A, stops_short negative with
  | Trap, _ | ToNan, false => Failed
  | ToInfinity, false => if negative then MinusInfinity else PlusInfinity
  | _, _ => Finite edge
  end.

(* What the machine delivers when the rounded value is x. *)
Definition bounded (x : R) : result R :=
  if Rlt_bool largest x then overflowed false largest
  else if Rlt_bool x (- largest) then overflowed true (- largest)
  else Finite x.

(* The machine's two operations, complete with overflow. *)
Definition subtract (a b : R) : result R := bounded (difference a b).
Definition invert (a : R) : result R := bounded (reciprocal a).

(** * The recurrence *)

(* One computed step, from x to alpha - 1/x. *)
Definition step (alpha x : R) : R := difference alpha (reciprocal x).

(* The computed terms. They count from 0, so `term alpha 0` is the paper's u_1. They leave overflow
   out, and `never_overflows` in Theorem4.v shows that this changes nothing. *)
Fixpoint term (alpha : R) (i : nat) : R :=
  match i with O => alpha | S j => step alpha (term alpha j) end.

(* The hypothesis of the upper bounds: a reciprocal is either never flushed to zero, or is flushed
   only when it is below the last digit of alpha. *)
Definition flushing_is_harmless (alpha : R) : Prop :=
  underflow A = Gradual \/ min_normal <= / Rabs alpha \/ min_normal <= ulp alpha.

(* The greatest point of the grid that is at most x. *)
Definition round_down (x : R) : R := round (base A) place Zfloor x.

End Model.

(* The same recurrence in real arithmetic. *)
Fixpoint real_term (alpha : R) (i : nat) : R :=
  match i with O => alpha | S j => alpha - / real_term alpha j end.

(* Its limit for alpha > 2: the larger root u of u + 1/u = alpha. *)
Definition real_limit (alpha : R) : R := (alpha + sqrt (alpha * alpha - 4)) / 2.

(** * Comparing results *)

(* r <= s, with the infinities at the two ends. A failure passes no comparison. *)
Definition at_most (r s : result R) : Prop :=
  match r, s with
  | Failed, _ | _, Failed => False
  | MinusInfinity, _ | _, PlusInfinity => True
  | Finite x, Finite y => x <= y
  | _, _ => False
  end.

(* r > 0. *)
Definition above_zero (r : result R) : Prop :=
  match r with Finite x => 0 < x | PlusInfinity => True | _ => False end.
