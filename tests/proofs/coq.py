"""What the tests of the proofs share. They need experiments/proofs/compile to have run."""

import tempfile
from pathlib import Path

from harness import BUILD, CommandTest

COMPILED = BUILD.resolve() / "proofs"


class CoqTest(CommandTest):
    def coq(self, *sentences):
        """What Coq prints for these sentences. Several threads may call this at once."""
        source = Path(tempfile.mkdtemp(dir=self.directory)) / "Query.v"
        source.write_text("\n".join(sentences), encoding="utf-8")
        return self.call("coqc", "-q", "-no-glob", "-Q", COMPILED, "SimFloat", source).stdout
