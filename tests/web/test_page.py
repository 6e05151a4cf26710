"""The explorer as a student uses it. Every control is worked by keyboard."""

import json

from browser import BrowserTest
from selenium.webdriver import ActionChains
from selenium.webdriver.common.keys import Keys

VIEWS = ("numbers", "expression", "recurrence", "scripts")
MARKUP = "<img src=x onerror=alert(1)>"


class Page(BrowserTest):
    def test_it_is_one_small_file_that_asks_the_network_for_nothing(self):
        self.assertLess(self.page.stat().st_size, 5_000_000)
        self.browser.get_log("performance")
        for view in VIEWS:
            self.open(view=view)
            self.assertEqual(self.text("#error"), "")
        events = [
            json.loads(entry["message"])["message"] for entry in self.browser.get_log("performance")
        ]
        schemes = {
            event["params"]["request"]["url"].partition(":")[0]
            for event in events
            if event["method"] == "Network.requestWillBeSent"
        }
        self.assertIn("file", schemes)
        self.assertLessEqual(schemes, {"file", "blob", "data"})
        self.assertIn("GNU LESSER GENERAL PUBLIC LICENSE", self.page.read_text("utf-8"))

    def test_a_link_opens_on_its_expression(self):
        for fragment in ("0.1+0.2", "0.1%2B0.2", "0.1%20+%200.2", "x+%3D+0.1%3B+x+%2B+0.2"):
            self.browser.get("about:blank")
            self.browser.get(f"{self.page.as_uri()}#a=binary64&e={fragment}")
            self.settle()
            self.assertIn("0.30000000000000004", self.text("#blackboard"))
            self.assertRegex(self.text("#values"), r"binary64 3\.0+\|?0*4")

    def test_the_controls_make_an_arithmetic(self):
        self.open(e="2/3", a="radix=10,digits=3")
        self.assertIn("0.667", self.text("#blackboard"))
        self.enter("[name=digits]", "4")
        self.press("[name=round]", "toward")
        self.assertIn("0.6666", self.text("#blackboard"))
        for name, value in (("radix", "3"), ("guard", "0"), ("emin", "-5"), ("emax", "7")):
            self.enter(f"[name={name}]", value)
        self.press("[name=subnormals]", "no")
        self.assertIn(
            "radix=3,digits=4,round=toward-zero,guard=0,emin=-5,emax=7,subnormals=no",
            self.text("#values"),
        )
        self.press("#preset", "bfloat16")
        self.assertEqual(self.find("[name=digits]").get_attribute("value"), "8")
        self.enter("#with", "e4m3 vax-f")
        self.assertIn("vax-f", self.text("#values"))

    def test_a_value_has_its_neighbours_and_a_line_that_zooms(self):
        self.open(a="binary16")
        self.press("#to-numbers", Keys.ENTER)
        self.enter("#value", "1")
        self.assertRegex(self.text("#neighbours"), r"(?s)1.001 .* 3C01.*3C00.*0.9995 .* 3BFF")
        self.assertIn("63,487", self.text("#limits"))  # 2¹⁶ codes, less 2¹¹ special ones and a zero
        self.press("#above", Keys.ENTER)
        self.assertRegex(self.text("#neighbours"), r"stored .* 3C01")
        self.press("#below", Keys.SPACE)
        self.assertIn("0.00879 wide", self.text("#line-width"))  # nine gaps of 2⁻¹⁰
        self.press("#zoom", Keys.ARROW_RIGHT, Keys.ARROW_RIGHT)
        self.assertIn("0.0352 wide", self.text("#line-width"))
        line = self.find("#line svg")
        ActionChains(self.browser).move_to_element_with_offset(
            line, line.size["width"] // 36, 0
        ).click().perform()
        self.settle()
        self.assertRegex(self.text("#neighbours"), r"stored .* 3C01")
        self.press("#zoom", Keys.END)
        self.enter("#value", "65504")
        self.assertFalse(self.find("#above").is_enabled())

    def test_alpha_moves_the_recurrence(self):
        self.open(view="recurrence")
        self.assertRegex(self.text("#terms"), r"k_computed +27")  # the paper's
        self.press("#gap", Keys.END)
        self.assertEqual(self.find("#alpha").get_attribute("value"), "9.9")
        self.enter("#alpha", "2.5")
        self.assertRegex(self.text("#terms"), r"k_computed +10")
        self.assertIn("The cobweb at α = 2.5", self.text("#recurrence-plots"))
        self.assertIn("a ⊖ 0 = a", self.text("#rules"))

    def test_scripts_of_the_gallery_can_be_edited_and_run(self):
        self.open(view="scripts")
        self.press("#gallery", "fast2sum")
        self.assertRegex(self.text("#script-output"), r"(?s)FAILS.*counterexample to fast2sum")
        self.press("#gallery", Keys.ARROW_DOWN, Keys.ARROW_DOWN, Keys.ARROW_DOWN, Keys.ARROW_DOWN)
        self.assertIn("4*x*(1 - x)", self.find("#script").get_attribute("value"))
        self.press("#plot", "errors")
        self.press("#axes", "y")
        self.assertRegex(self.text("#script-plots"), r"(?s)10⁻.*error")
        self.enter("#script", "print 6*7")
        self.press("#script", Keys.CONTROL, Keys.ENTER)
        self.assertIn("42", self.text("#script-output"))
        self.enter("#script", "print 6*9")
        self.press("#run", Keys.ENTER)
        self.assertIn("54", self.text("#script-output"))

    def test_long_work_shows_its_progress_and_can_be_stopped(self):
        # One claim is cut to a few seconds of work, so it takes many to outlast the test.
        body = "{ for all x in [1, 2); for i in 1..90 { y = sin(x + i) }; assert x >= 1 }"
        slow = "\n".join(f"claim c{n} {body}" for n in range(200))
        self.open(waits=False, view="scripts", a="radix=10,digits=30", script=slow)
        self.wait_for(lambda: float(self.find("#progress").get_dom_attribute("value") or 0) > 0)
        self.wait_for(self.find("#stop").is_displayed)
        self.press("#stop", Keys.ENTER)
        self.assertEqual(self.text("#error"), "Stopped.")
        self.press("#to-expression", Keys.ENTER)
        self.assertIn("MPFR", self.text("#values"))

    def test_the_address_holds_the_whole_state(self):
        self.open(
            view="scripts", value="1+2", zoom="3", alpha="-3", a="e5m2", plot="errors", axes="x"
        )
        self.enter("#script", "# 100% a & b = é\nprint 1 + 2")
        self.wait_for(lambda: self.browser.current_url.count("%202") == 1)
        fields = "return [...document.querySelectorAll('input, select, textarea')].map(f => f.value)"
        before, address = self.browser.execute_script(fields), self.browser.current_url
        self.browser.get("about:blank")
        self.browser.get(address)
        self.settle()
        self.assertEqual(self.browser.execute_script(fields), before)
        self.assertTrue(self.find("#scripts").is_displayed())

    def test_bad_input_shows_its_message_in_place_and_stays_text(self):
        for state, place, saying in [
            ({"a": MARKUP}, "#chooser", "img"),
            ({"a": "binary16,emax=1000000"}, "#chooser", "999999"),
            ({"e": MARKUP}, "#expression", MARKUP),
            ({"e": "(" * 5000}, "#expression", "limit"),
            ({"with": "binary61"}, "#expression", "binary64"),
            ({"view": "numbers", "value": "1/0"}, "#numbers", "divide-by-zero"),
            ({"view": "recurrence", "alpha": "2"}, "#recurrence", "|alpha| > 2"),
            ({"view": "scripts", "script": "x = 1"}, "#scripts", "nothing to show"),
            ({"view": "scripts", "script": "for n in 1..9999 { print n }"}, "#scripts", "5000"),
        ]:
            with self.subTest(saying):
                self.open(**state)
                self.assertIn(saying, self.text(f"{place} .error"))
        self.open(
            view="scripts", a="e4m3", script=f'claim c "{MARKUP}" {{ for all x; assert x < 1 }}'
        )
        self.assertIn(MARKUP, self.text("#script-output"))
        self.assertEqual(self.browser.execute_script("return document.images.length"), 0)

    def test_tab_reaches_every_control_and_nothing_sticks_out_of_a_phone(self):
        self.show_as(390, "dark")
        self.addCleanup(self.show_as, 1280)
        for view in VIEWS:
            self.open(view=view)
            self.press("#parts summary", Keys.ENTER)
            self.assertTrue(self.find("[name=radix]").is_displayed())
            self.assertEqual(
                self.browser.execute_script(
                    "const e = document.documentElement; return e.scrollWidth - e.clientWidth"
                ),
                0,
                view,
            )
            controls = self.browser.execute_script(
                "return [...document.querySelectorAll('input, select, textarea, button')]"
                ".filter(e => e.checkVisibility({visibilityProperty: true}))"
            )
            reached = set()
            for _ in range(len(controls) + 12):
                ActionChains(self.browser).send_keys(Keys.TAB).perform()
                reached.add(self.browser.switch_to.active_element)
            self.assertLessEqual(set(controls), reached, view)
