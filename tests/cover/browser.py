"""Drives headless Chromium over the DevTools protocol, on a pair of pipes."""
import base64
import fcntl
import json
import os
import select
import shutil
import subprocess
import tempfile
import time

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--remote-debugging-pipe"]
PATIENCE = 60


class Browser:
    """One tab. `errors` lists what its pages have thrown."""

    def __init__(self, width=1440, height=900):
        self.profile = tempfile.mkdtemp()
        its_input, self.requests = os.pipe()
        self.replies, its_output = os.pipe()

        def place_pipes():
            moved = [fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, 10) for end in (its_input, its_output)]
            os.dup2(moved[0], 3)
            os.dup2(moved[1], 4)

        program = os.environ.get("CHROMIUM") or shutil.which("chromium") or "chromium-browser"
        sandbox = ["--no-sandbox"] if os.geteuid() == 0 else []
        self.process = subprocess.Popen([program, *FLAGS, *sandbox, f"--user-data-dir={self.profile}", "about:blank"],
                                        preexec_fn=place_pipes, close_fds=False, stderr=subprocess.DEVNULL)
        os.close(its_input)
        os.close(its_output)
        self.unread, self.number, self.session, self.errors = b"", 0, {}, []
        target = self.send("Target.createTarget", url="about:blank")
        self.session = self.send("Target.attachToTarget", flatten=True, **target)
        self.send("Runtime.enable")
        self.send("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)

    def close(self):
        os.close(self.requests)  # which asks it to leave
        try:
            self.process.wait(PATIENCE)
        finally:
            self.process.kill()
            os.close(self.replies)
            shutil.rmtree(self.profile, ignore_errors=True)

    def receive(self):
        while b"\0" not in self.unread:
            data = os.read(self.replies, 1 << 20) if select.select([self.replies], [], [], PATIENCE)[0] else b""
            assert data, "Chromium does not answer"
            self.unread += data
        message, self.unread = self.unread.split(b"\0", 1)
        return json.loads(message)

    def send(self, method, **parameters):
        self.number += 1
        request = {"id": self.number, "method": method, "params": parameters, **self.session}
        os.write(self.requests, json.dumps(request).encode() + b"\0")
        while (message := self.receive()).get("id") != self.number:
            if message.get("method") == "Runtime.exceptionThrown":
                self.errors.append(message["params"]["exceptionDetails"])
        assert "error" not in message, message
        return message["result"]

    def evaluate(self, script):
        result = self.send("Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True)
        assert "exceptionDetails" not in result, result
        return result["result"].get("value")

    def texts(self, selector):
        return self.evaluate(f"[...document.querySelectorAll({json.dumps(selector)})].map((node) => node.textContent)")

    def wait_for(self, selector, text):
        deadline = time.monotonic() + PATIENCE
        while not any(text in found for found in self.texts(selector)):
            assert time.monotonic() < deadline and not self.errors, (selector, text, self.texts(selector), self.errors)
            time.sleep(0.02)

    def open(self, path):
        self.send("Page.navigate", url="about:blank")
        self.send("Page.navigate", url=path.as_uri())
        self.wait_for("#listing .row", "")
        self.wait_for("#map-scale", "a cell")

    def box(self, selector, text=""):
        """Where the first element that matches and holds the text is."""
        self.wait_for(selector, text)
        return self.evaluate(f"[...document.querySelectorAll({json.dumps(selector)})]"
                             f".find((node) => node.textContent.includes({json.dumps(text)}))"
                             ".getBoundingClientRect().toJSON()")

    def drag(self, start, end):
        for kind, (x, y) in ("mouseMoved", start), ("mousePressed", start), ("mouseMoved", end), ("mouseReleased", end):
            self.send("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def click(self, selector, text=""):
        box = self.box(selector, text)
        middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.drag(middle, middle)

    def type(self, selector, text):
        self.click(selector)
        self.evaluate("document.activeElement.select()")
        self.send("Input.insertText", text=text)

    def screenshot(self, path, scheme):
        self.send("Emulation.setEmulatedMedia", features=[{"name": "prefers-color-scheme", "value": scheme}])
        self.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
        path.write_bytes(base64.b64decode(self.send("Page.captureScreenshot")["data"]))
