(* The nine deterministic rounding modes, as ways to round a real number to an integer.
   This file mirrors `threshold` and `round_to_integer` in the kernel's round.hpp. *)
From Coq Require Import Reals Lra Lia Bool.
From Flocq Require Import Core.
Open Scope R_scope.

Inductive mode :=
  NearestEven | NearestOdd | NearestAway | NearestZero
  | TowardZero | AwayFromZero | Up | Down | Odd.

(* A magnitude lies strictly between the integers n and n + 1. Does it become n + 1?
   `tail` says how the part after n compares with one half. *)
Definition goes_away (m : mode) (negative n_is_odd : bool) (tail : comparison) : bool :=
  match m, tail with
  | (NearestEven | NearestOdd | NearestAway | NearestZero), Lt => false
  | (NearestEven | NearestOdd | NearestAway | NearestZero), Gt => true
  | NearestEven, Eq => n_is_odd
  | NearestOdd, Eq => negb n_is_odd
  | NearestAway, Eq => true
  | NearestZero, Eq => false
  | TowardZero, _ => false
  | AwayFromZero, _ => true
  | Up, _ => negb negative
  | Down, _ => negative
  | Odd, _ => negb n_is_odd
  end.

(* Rounds x >= 0, which is the magnitude of a number with the sign given. *)
Definition round_magnitude (m : mode) (negative : bool) (x : R) : Z :=
  let n := Zfloor x in
  if Rlt_bool (IZR n) x && goes_away m negative (Z.odd n) (Rcompare (x - IZR n) (1 / 2))
  then n + 1 else n.

(* Rounds any real number to an integer. *)
Definition to_integer (m : mode) (x : R) : Z :=
  if Rlt_bool x 0 then - round_magnitude m true (- x) else round_magnitude m false x.

(** * Every mode keeps integers, and keeps order *)

(* An integer has no tail, so it stays. *)
Lemma round_magnitude_integer m negative n : round_magnitude m negative (IZR n) = n.
Proof.
  unfold round_magnitude.
  now rewrite Zfloor_IZR, Rlt_bool_false by lra.
Qed.

(* If a tail is large enough to go away from zero, so is every larger tail. *)
Lemma larger_tail_goes_away m negative n_is_odd s t : s <= t ->
  goes_away m negative n_is_odd (Rcompare s (1 / 2)) = true ->
  goes_away m negative n_is_odd (Rcompare t (1 / 2)) = true.
Proof.
  intros s_le_t.
  destruct (Rcompare_spec s (1 / 2)), (Rcompare_spec t (1 / 2)), m; easy || lra.
Qed.

(* A larger magnitude never rounds to a smaller integer. *)
Lemma round_magnitude_le m negative x y : x <= y ->
  (round_magnitude m negative x <= round_magnitude m negative y)%Z.
Proof.
  intros x_le_y. unfold round_magnitude.
  destruct (Z.eq_dec (Zfloor x) (Zfloor y)) as [<- | floors_differ].
  - (* Both lie between n and n + 1. If x goes up, so does y. *)
    set (n := Zfloor x).
    destruct (Rlt_bool (IZR n) x && _) eqn:x_goes_up.
    + apply andb_prop in x_goes_up as [x_has_tail x_goes_away].
      assert (y_has_tail : IZR n < y) by (destruct (Rlt_bool_spec (IZR n) x); easy || lra).
      rewrite Rlt_bool_true by exact y_has_tail.
      now rewrite larger_tail_goes_away with (s := x - IZR n) by (easy || lra).
    + destruct (Rlt_bool (IZR n) y && _); lia.
  - (* An integer separates them. *)
    pose proof (Zfloor_le x y x_le_y) as floors_in_order.
    destruct (_ && _), (_ && _); lia.
Qed.

(* Flocq calls a rounding "valid" if it has these two properties. *)
#[export] Instance to_integer_valid m : Valid_rnd (to_integer m).
Proof.
  assert (not_negative : forall negative x, 0 <= x -> (0 <= round_magnitude m negative x)%Z).
  { intros negative x x_ge_0.
    rewrite <- (round_magnitude_integer m negative 0).
    now apply round_magnitude_le. }
  split; unfold to_integer.
  - intros x y x_le_y.
    destruct (Rlt_bool_spec x 0), (Rlt_bool_spec y 0).
    + apply -> Z.opp_le_mono. apply round_magnitude_le. lra.
    + pose proof (not_negative true (- x) ltac:(lra)).
      pose proof (not_negative false y ltac:(lra)).
      lia.
    + lra.
    + now apply round_magnitude_le.
  - intros n.
    rewrite <- opp_IZR, !round_magnitude_integer.
    destruct (Rlt_bool _ _); lia.
Qed.

(** * Changing the sign *)

(* The mode that does to -x what m does to x. *)
Definition opposite (m : mode) : mode :=
  match m with Up => Down | Down => Up | _ => m end.

(* Negation exchanges up and down, and the other seven modes ignore the sign. *)
Lemma to_integer_opp m x : to_integer (opposite m) (- x) = (- to_integer m x)%Z.
Proof.
  assert (same_magnitude : forall negative y,
    round_magnitude (opposite m) negative y = round_magnitude m (negb negative) y).
  { now intros [|] y; destruct m. }
  unfold to_integer. rewrite !same_magnitude, Ropp_involutive. simpl negb.
  destruct (Rlt_bool_spec x 0), (Rlt_bool_spec (- x) 0); try (lra || lia).
  replace x with 0 by lra.
  now rewrite Ropp_0, !round_magnitude_integer.
Qed.
