"""Drives the explorer in headless Chromium."""

import json
import os
import shutil
import tempfile
from pathlib import Path
from subprocess import run
from urllib.parse import quote

from harness import SIMFLOAT, CommandTest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

QUIET = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --disable-dev-shm-usage""".split()


class BrowserTest(CommandTest):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        cls.addClassCleanup(folder.cleanup)
        cls.page = Path(folder.name) / "explorer.html"
        run([SIMFLOAT, "report", "--explorer", cls.page], check=True, capture_output=True)
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for word in [*QUIET, f"--user-data-dir={folder.name}/profile"] + ["--no-sandbox"] * (
            os.geteuid() == 0
        ):
            options.add_argument(word)
        options.add_argument("--window-size=1280,900")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        cls.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        cls.addClassCleanup(cls.browser.quit)
        cls.browser.set_script_timeout(900)

    def tearDown(self):
        self.assertEqual([entry["message"] for entry in self.browser.get_log("browser")], [])

    def open(self, waits=True, **state):
        self.browser.get("about:blank")
        self.browser.get(
            self.page.as_uri() + "#" + "&".join(f"{k}={quote(v)}" for k, v in state.items())
        )
        if waits:
            self.settle()

    def show_as(self, width, scheme="light"):
        self.browser.execute_cdp_cmd(
            "Emulation.setDeviceMetricsOverride",
            {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False},
        )
        self.browser.execute_cdp_cmd(
            "Emulation.setEmulatedMedia",
            {"features": [{"name": "prefers-color-scheme", "value": scheme}]},
        )

    def wait_for(self, condition):
        WebDriverWait(self.browser, 120, poll_frequency=0.02).until(lambda _: condition())

    def settle(self):
        self.wait_for(lambda: self.find("body").get_attribute("aria-busy") == "false")

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def text(self, selector):
        return self.find(selector).text

    def press(self, selector, *keys):
        self.find(selector).send_keys(*keys)
        self.settle()

    def enter(self, selector, text):
        self.press(selector, Keys.CONTROL, "a", Keys.NULL, text)

    def ask(self, requests):
        """The `data` of the kernel's answer to each request, or its error."""
        return json.loads(
            self.browser.execute_async_script(
                """
            const [requests, done] = arguments;
            (async () => {
                const answers = [];
                for (const {kind, ...fields} of requests) {
                    const answer = askKernel(kind, fields);
                    answers.push(await answer.then(a => a.data, e => ({error: e.message})));
                }
                return JSON.stringify(answers);
            })().then(done);""",
                requests,
            )
        )
