import json
import os
import signal
import subprocess
import time
import unittest

from harness import SIMFLOAT, CommandTest, main

# The scalar kernel takes some seconds over this, and the vector path checks it at once.
SLOW = ("sweep", "-a", "binary32", "--from", "3", "--to", "4.5")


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

    def test_progress_goes_to_standard_error(self):
        done = self.simfloat("sweep", "-a", "e4m3", "--progress", "--format", "json")
        self.assertIn("0%", done.stderr)
        self.assertEqual(json.loads(done.stdout)["count"], 62)

    def stop_partway(self, number):
        """Signals a slow sweep once it has saved some progress, and returns its exit status."""
        path = self.directory / "state.json"
        before = json.loads(path.read_text())["result"]["count"] if path.exists() else 0
        with subprocess.Popen([SIMFLOAT, *SLOW, "--scalar", "--threads=1", "--checkpoint", path],
                              stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            while process.poll() is None and not (
                    path.exists() and json.loads(path.read_text())["result"]["count"] > before):
                time.sleep(0.02)
            process.send_signal(number)
        return process.returncode

    def test_an_interrupted_or_killed_sweep_resumes_to_the_same_result(self):
        self.assertEqual(self.stop_partway(signal.SIGKILL), -signal.SIGKILL)
        self.assertEqual(self.stop_partway(signal.SIGINT), 130)
        self.assertEqual(self.json(*SLOW, "--checkpoint", "state.json"), self.json(*SLOW))

    def test_a_foreign_or_damaged_checkpoint_is_refused(self):
        words = ("sweep", "-a", "binary16", "--checkpoint", "state.json")
        self.simfloat(*words)
        self.refuses(*words, "--to=9", saying="other parameters")
        self.write("state.json", self.read("state.json").replace('ions": 0', 'ions": 1'))
        self.refuses(*words, saying="checksum")

    @unittest.skipUnless(os.environ.get("SIMFLOAT_MPI") == "ON", "this build has no MPI")
    def test_local_ranks_give_the_single_result(self):
        # Shared memory alone, so that the ranks open no network port.
        launcher = ["mpirun", "--oversubscribe", "--mca", "btl", "self,vader", "--mca", "pml", "ob1"]
        launcher += ["--allow-run-as-root"] if os.geteuid() == 0 else []
        words = ("sweep", "--from=-2.1", "--to=16")
        for ranks in (1, 2, 3):
            done = self.call(*launcher, "-n", ranks, SIMFLOAT, *words, "--format", "json",
                             "--checkpoint", f"{ranks}.json")
            self.assertEqual(json.loads(done.stdout), self.json(*words))
        failed = self.call(*launcher, "-n", 2, SIMFLOAT, "sweep", "--max-steps=1000", status=2)
        self.assertEqual(failed.stderr.count("step limit"), 1)


if __name__ == "__main__":
    main()
