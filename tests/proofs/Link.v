(* What test_link.py has Coq compute. It lays the results of Executable.v out as integers. *)
From Coq Require Import QArith List Uint63.
From SimFloat Require Import Model Formats Executable.
Import ListNotations.
Open Scope Z_scope.
Set Printing Depth 100000000.

(* A result as a numerator and a denominator. An infinity is 1/0 or -1/0, and a failure is 0/0.
   Coq prints machine integers five times as fast as its own, and 63 bits suffice for IBM long. *)
Definition spell (r : result Q) : list int :=
  map of_Z match r with
           | Finite x => [Qnum x; Z.pos (Qden x)]
           | PlusInfinity => [1; 0]
           | MinusInfinity => [-1; 0]
           | Failed => [0; 0]
           end.

(* Each x, rounded. *)
Definition roundings A (xs : list Q) := flat_map (fun x => spell (q_bounded A (q_fl A x))) xs.

(* 1/x for each x. *)
Definition reciprocals A (xs : list Q) := flat_map (fun x => spell (q_invert A x)) xs.

(* a - b for each pair. *)
Definition differences A (xs : list Q) :=
  flat_map (fun a => flat_map (fun b => spell (q_subtract A a b)) xs) xs.

(* The first n terms for each alpha, which is first rounded, as the command rounds a literal. *)
Definition traces (n : nat) A (alphas : list Q) :=
  let trace alpha := q_terms A alpha alpha n in
  flat_map (fun alpha => flat_map (fun x => spell (Finite x)) (trace (q_fl A alpha))) alphas.
