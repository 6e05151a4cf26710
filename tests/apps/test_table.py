import csv

from harness import SOURCE, CommandTest, main


class TableAndConverge(CommandTest):
    def test_the_default_table_is_the_papers(self):
        rows = self.json("table")["rows"]
        self.assertEqual([(row["arithmetic"], row["alpha"]) for row in rows[10:12]],
                         [("ibm360-short", "7"), ("ibm360-long", "2.05")])
        self.assertEqual([row["k_exact"] for row in rows],
                         [27, 20, 15, 13, 11, 10, 8, 6, 5, 4, 4,
                          77, 55, 40, 33, 29, 26, 19, 14, 12, 11, 10])
        self.assertEqual([rows[0][key] for key in ("k_lower", "k_upper", "k_stationary")],
                         [18, 30, 29])

    def test_csv_keeps_commas_and_is_no_formula(self):
        text = self.simfloat("table", "-a", "radix=3,digits=40", "--alpha=-(3),max(2,4),-2.5",
                             "--format", "csv").stdout
        rows = list(csv.DictReader(text.splitlines()))
        self.assertEqual([row["alpha"] for row in rows], ["'-(3)", "max(2,4)", "-2.5"])
        self.assertEqual(rows[0]["arithmetic"], "radix=3,digits=40")

    def test_converge_gives_the_trace_that_hercules_ran(self):
        vectors = (SOURCE / "tests/vectors/hfp360_recurrence.txt").read_text().splitlines()
        words = [line.split()[5] for line in vectors if line.startswith("long 2.1 chop")]
        run = self.json("converge", "-a", "ibm360-long", "--alpha=2.1")
        self.assertEqual([step["bits"] for step in run["steps"]] + [run["limit"]["bits"]], words)
        self.assertEqual((run["k_computed"], run["k_stationary"], run["monotone"]), (55, 57, True))

    def test_converge_gives_the_proved_bounds(self):
        run = self.json("converge", "--alpha=next_up(2)")
        self.assertTrue(run["k_stationary"] <= run["k_stationary_bound"] <= run["k_upper"] + 2)
        self.assertEqual(run["limit_interval"], {"low": run["limit"], "high": run["limit"]})
        run = self.json("converge", "-a", "binary16,round=stochastic", "--alpha=-3", status=None)
        self.assertIsNone(run["k_stationary_bound"])
        low = run["limit_interval"]["low"]
        self.assertLessEqual(float(low["value"]), float(run["limit"]["value"]))

    def test_converge_takes_any_start(self):
        words = ("converge", "--alpha=4", "--start=1/4")
        run = self.json(*words, "-a", "binary32")
        self.assertEqual([step["u"] for step in run["steps"][:5]], ["0.25", "0", "-inf", "4", "3.75"])
        self.assertEqual([run[key] for key in ("real_fate", "computed_fate", "theorem_5_holds")],
                         ["zero-pivot", "attracting-root", None])
        self.assertEqual(self.json(*words, status=1)["computed_fate"], "zero-pivot")
        self.assertTrue(self.json("converge", "--alpha=4", "--start=-1")["theorem_5_holds"])
        self.simfloat(*words, "-a", "binary32", "--plot", "start.svg")
        self.assertIn("<svg", self.read("start.svg"))
        self.refuses("converge", "--alpha=4", "--start=1/0", saying="not a finite number")

    def test_a_long_trace_says_what_it_leaves_out(self):
        self.assertIn("1,139 steps are left out",
                      self.simfloat("converge", "--alpha", "next_up(2)").stdout)

    def test_a_trace_that_rises_fails_and_repeats(self):
        words = ("converge", "-a", "binary16,round=stochastic-equal", "--alpha=2.125")
        run = self.json(*words, status=1)
        self.assertEqual((run["monotone"], run["window"]), (False, 8))
        self.assertEqual(self.json(*words, status=1), run)


if __name__ == "__main__":
    main()
