import json
import shlex

from harness import CommandTest, main


class Verify(CommandTest):
    def test_errata_do_not_fail_the_run_and_each_replays(self):
        claims = self.json("verify", "-a", "binary32", "--samples", "200")["claims"]
        failing = [claim for claim in claims if claim["verdict"] == "fails"]
        self.assertLessEqual({"lemma-4", "theorem-3", "rule-iii-strict"},
                             {claim["claim"] for claim in failing})
        for claim in failing:
            words = shlex.split(claim["counterexample"]["command"])[1:]
            self.assertEqual(self.json(*words)["claims"][0]["counterexample"],
                             claim["counterexample"])

    def test_any_other_failure_does(self):
        for words in [("rule-i", "-a", "binary16,subnormals=no"),
                      ("theorem-4", "-a", "decimal32,round=stochastic", "--samples", "50")]:
            claim = self.json("verify", *words, status=1)["claims"][0]
            self.simfloat(*shlex.split(claim["counterexample"]["command"])[1:], status=1)

    def test_a_conjecture_fails_the_run_only_if_it_is_named(self):
        odd = ("-a", "radix=10,digits=4,round=odd,emax=0")
        self.simfloat("verify", "k-upper-plus-2", *odd, "--exhaustive", status=1)
        claims = self.json("verify", *odd)["claims"]
        self.assertEqual([claim["verdict"] for claim in claims if claim["conjecture"]], ["fails"])

    def test_proofs_and_notes_have_fields_of_their_own(self):
        words = ("verify", "rule-i", "band-cholesky", "--samples=5")
        rule, band = self.json(*words)["claims"]
        self.assertEqual((rule["proved"], rule["coverage"], rule["cases"]), ("in Coq", "sampled", 5))
        self.assertEqual((rule["note"], band["proved"]), (None, None))
        self.assertIn(band["note"], self.simfloat(*words).stdout)

    def test_no_decided_case_is_no_verdict(self):
        words = ("verify", "theorem-4", "-a", "binary64", "--case", "alpha=2.000000000001")
        self.assertEqual(self.json(*words)["claims"][0]["verdict"], "undecided")
        self.assertIn("Holding: 0", self.simfloat(*words).stdout)

    def test_coverage_is_named(self):
        for arithmetic, coverage in [("e4m3", "exhaustive"), ("binary64", "sampled")]:
            claim = self.json("verify", "rule-ii", "-a", arithmetic)["claims"][0]
            self.assertEqual((claim["coverage"], claim["counterexample"]), (coverage, None))


class Baselines(CommandTest):
    RUN = ("verify", "rule-i", "rule-v", "-a")

    def test_a_later_run_agrees_or_shows_its_difference(self):
        self.simfloat(*self.RUN, "e5m2", "--save-baseline", "saved.json")
        self.simfloat(*self.RUN, "e5m2", "--baseline", "saved.json")
        done = self.simfloat(*self.RUN, "e5m2,subnormals=no", "--baseline", "saved.json", status=1)
        self.assertIn('claims / rule-i / verdict: was "holds", is now "fails"', done.stderr)
        self.assertIn("is now missing", self.simfloat(
            "verify", "rule-i", "-a", "e5m2", "--baseline", "saved.json", status=1).stderr)
        self.assertEqual([path.name for path in self.directory.iterdir()], ["saved.json"])

    def test_a_known_failure_agrees_with_its_baseline(self):
        self.simfloat(*self.RUN, "e5m2,subnormals=no", "--save-baseline", "saved.json", status=1)
        self.simfloat(*self.RUN, "e5m2,subnormals=no", "--baseline", "saved.json")

    def test_a_new_k_in_a_sweep_is_a_difference(self):
        self.simfloat("sweep", "-a", "e4m3", "--from", "3", "--save-baseline", "saved.json")
        self.assertIn("was missing", self.simfloat(
            "sweep", "-a", "e4m3", "--baseline", "saved.json", status=1).stderr)

    def test_a_damaged_or_newer_file_is_refused_and_kept(self):
        self.simfloat(*self.RUN, "e5m2", "--save-baseline", "saved.json")
        whole = self.read("saved.json")
        for content, cause in [
            (whole[:200], "damaged"), ("", "damaged"), ("[" * 10**5, "damaged"), ("{}", "damaged"),
            (json.dumps({**json.loads(whole), "result": {}}), "no result"),
            (json.dumps({**json.loads(whole), "version": 2}), "newer"),
            (json.dumps({**json.loads(whole), "command": "sweep"}), '"sweep"'),
        ]:
            self.write("bad.json", content)
            self.refuses(*self.RUN, "e5m2", "--baseline", "bad.json", "--save-baseline", "bad.json",
                         saying=cause)
            self.assertEqual(self.read("bad.json"), content)

    def test_a_failing_claim_that_was_never_recorded_is_not_hidden(self):
        flushing = ("-a", "e5m2,subnormals=no", "--samples=20")
        self.simfloat("verify", "rule-v", *flushing, "--save-baseline", "saved.json")
        self.simfloat("verify", "rule-v", "rule-iv", *flushing, "--baseline", "saved.json")
        for claims, status in [(("rule-v", "rule-i"), 1), ((), 0)]:
            done = self.simfloat("verify", *claims, *flushing, "--baseline", "saved.json",
                                 status=status)
            self.assertIn("rule-i: was not recorded, and now fails", done.stderr)

    def test_a_baseline_outlives_a_new_preset_and_a_new_encoding(self):
        words = ("converge", "-a", "vax-h", "--alpha=1e9")
        self.simfloat(*words, "--save-baseline", "saved.json")
        saved = json.loads(self.read("saved.json"))
        saved["result"]["arithmetic"] = "vax-g,digits=113,emin=-16384,emax=16382"
        saved["result"]["limit"]["bits"] = saved["result"]["steps"][0]["l_bits"] = None
        self.simfloat(*words, "--baseline", self.write("saved.json", json.dumps(saved)))


if __name__ == "__main__":
    main()
