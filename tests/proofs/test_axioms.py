"""Nothing is admitted, and the proofs assume only the real numbers and classical logic."""

import re

from coq import COMPILED, CoqTest
from harness import SOURCE, main

MODULES = sorted(path.stem for path in (SOURCE / "experiments/proofs").glob("*.v"))

# Coq's standard library builds the real numbers on the first three. Flocq uses the fourth too.
KNOWN_AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
    "Classical_Prop.classic",
}


def declarations(module):
    """The proofs, definitions, instances and axioms in the index that Coq writes for a file."""
    index = (COMPILED / f"{module}.glob").read_text(encoding="utf-8")
    names = re.findall(r"^(?:prf|thm|def|inst|ax) \S+ <> (\w+)$", index, re.MULTILINE)
    return [f"SimFloat.{module}.{name}" for name in names]


class Axioms(CoqTest):
    def assumptions(self, names, *preamble):
        """All that the names rest on without proof. An admitted proof counts as an axiom."""
        uses = "".join(f"let _ := @{name} in\n" for name in names)
        output = self.coq(*preamble, f"Definition everything := {uses} tt.",
                          "Print Assumptions everything.")
        return set(re.findall(r"^\S+", output.removeprefix("Axioms:"), re.MULTILINE))

    def test_the_proofs_use_only_the_known_axioms(self):
        names = [name for module in MODULES for name in declarations(module)]
        self.assertIn("SimFloat.Theorem4.theorem_4", names)
        used = self.assumptions(names, f"From SimFloat Require {' '.join(MODULES)}.")
        print(f"\nThe {len(names)} theorems, lemmas and definitions rest on these axioms:",
              *sorted(used), sep="\n  ", flush=True)
        self.assertEqual(used - KNOWN_AXIOMS, set())

    def test_an_admitted_proof_would_be_seen(self):
        self.assertEqual(self.assumptions(["gap"], "Lemma gap : False. Admitted."), {"gap"})


if __name__ == "__main__":
    main()
