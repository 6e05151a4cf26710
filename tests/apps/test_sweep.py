import json

from harness import CommandTest, main


class Sweep(CommandTest):
    def test_the_promised_fields(self):
        result = self.json("sweep", "--from", "2", "--to", "16")
        self.assertEqual([result[key] for key in ("count", "violations", "stationary_above_upper",
                                                  "exact_below_lower")],
                         [14_680_063, 0, 11_444_548, 87_146])
        self.assertEqual(sum(int(k) * n for k, n in result["k_stationary"].items()), 79_295_410)

    def test_the_ends_count_as_written(self):
        for mode in ["up", "down"]:
            words = ("sweep", "-a", f"radix=10,digits=2,emax=1,round={mode}")
            self.assertEqual(self.json(*words, "--from=2.25", "--to=2.51")["count"], 3)
            self.assertEqual(self.json(*words, "--from=-1e9", "--to=-97.5")["count"], 2)
            self.assertEqual(self.json(*words, "--from=97", "--to=1e9")["count"], 3)

    def test_violations_fail_the_run_and_samples_are_named(self):
        result = self.json("sweep", "-a", "binary64,round=stochastic", "--to=9", "--samples=200",
                           status=1)
        self.assertEqual((result["count"], result["coverage"]), (200, "sampled"))
        self.assertGreater(result["violations"], 0)

    def test_the_worst_alpha_is_that_of_the_whole_sweep(self):
        for arithmetic in ["binary16", "bfloat16,round=up", "binary16,emin=-3,subnormals=no"]:
            counts = self.json("sweep", "-a", arithmetic, status=None)["k_stationary"]
            worst = self.json("sweep", "--worst", "-a", arithmetic)
            self.assertEqual(worst["k_stationary_most"], max(map(int, counts)))
            again = self.json("converge", "-a", arithmetic, "--alpha", worst["alpha"])
            self.assertEqual(again["k_stationary"], worst["k_stationary_most"])
            self.assertLess(worst["iterated"], 20)

    def test_the_worst_alpha_has_a_baseline_and_says_what_it_cannot_do(self):
        self.simfloat("sweep", "--worst", "--save-baseline", "worst.json")
        self.simfloat("sweep", "--worst", "--baseline", "worst.json")
        self.simfloat("sweep", "--worst", "-a", "e5m2", "--baseline", "worst.json", status=1)
        self.refuses("sweep", "--worst", "-a", "e5m2,round=stochastic", saying="do not apply")
        self.refuses("sweep", "--worst", "-a", "x87", saying="--max-steps")
        self.refuses("sweep", "--worst", "--to=16", saying="takes no --to")

    def test_progress_goes_to_standard_error(self):
        done = self.simfloat("sweep", "-a", "e4m3", "--progress", "--format", "json")
        self.assertIn("0%", done.stderr)
        self.assertEqual(json.loads(done.stdout)["count"], 62)


if __name__ == "__main__":
    main()
