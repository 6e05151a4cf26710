import base64
import csv
import math
import re
import shutil
import subprocess
from xml.etree import ElementTree

from harness import SIMFLOAT, CommandTest, main


class Report(CommandTest):
    def test_the_page_stands_alone_and_each_plot_is_saved_with_its_data(self):
        self.simfloat("report", "--output", "page.html", "--plots", "it's `here`",
                      "--plot-format", "pdf")
        page = self.read("page.html")
        sources = re.findall(r'(?:src|href)="([^"]*)"', page)
        self.assertEqual(len(sources), 7)
        for source in sources:
            drawing = base64.b64decode(source.removeprefix("data:image/svg+xml;base64,"))
            self.assertTrue(ElementTree.fromstring(drawing).tag.endswith("svg"))
        self.assertIn("a &#62; 0 ⇒ 1 ⊘ a &#62; 0", page)
        self.assertIn("2 &#60; α &#60; 16", page)
        self.assertIn("14,680,063", page)
        saved = self.directory / "it's `here`"
        self.assertEqual(len(list(saved.iterdir())), 14)
        self.assertTrue((saved / "cobweb.pdf").read_bytes().startswith(b"%PDF"))
        self.assertIn('fails,i,"binary16, flushed"', (saved / "rules.data.csv").read_text())

    def test_without_gnuplot_it_keeps_its_tables_and_says_what_to_install(self):
        self.simfloat("report", "--output", "page.html", env={"PATH": str(self.directory)})
        self.assertIn("gnuplot-nox", self.read("page.html"))
        self.assertIn("k_stationary</th>", self.read("page.html"))
        self.refuses("converge", "--alpha=3", "--plot", "x.svg", saying="gnuplot-nox",
                     env={"PATH": str(self.directory)})

    def test_the_explorer_is_copied_from_beside_the_command(self):
        (self.directory / "bin").mkdir()
        moved = shutil.copy(SIMFLOAT, self.directory / "bin")

        def write_explorer():
            return subprocess.run([moved, "report", "--explorer", "out.html"], cwd=self.directory,
                                  capture_output=True, text=True)

        missing = write_explorer()
        self.assertEqual(missing.returncode, 2)
        self.assertIn("apps/web/build makes it", missing.stderr)
        (self.directory / "share/simfloat").mkdir(parents=True)
        (self.directory / "share/simfloat/explorer.html").write_text("<p>a stand-in</p>")
        self.assertEqual(write_explorer().returncode, 0)
        self.assertEqual(self.read("out.html"), "<p>a stand-in</p>")
        self.refuses("report", saying="--output is required")

    def test_converge_and_sweep_draw_too(self):
        self.simfloat("converge", "-a", "radix=10,digits=400", "--alpha=3", "--plot", "a.svg")
        rows = list(csv.reader(self.read("a.data.csv").splitlines()))
        self.assertAlmostEqual(float(rows[1][2]), math.log10(3 - (3 + math.sqrt(5)) / 2))
        self.assertEqual(rows[-1][::2], ["one ulp", "-399.0"])
        self.simfloat("sweep", "-a", "e5m2", "--plot", "b.svg")
        self.assertIn("number of α", self.read("b.svg"))


if __name__ == "__main__":
    main()
