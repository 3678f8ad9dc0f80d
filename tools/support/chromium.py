"""Drives headless Chromium over its DevTools pipe, with no network."""

import base64
import json
import os
import select
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

DEADLINE_SECONDS = 90
FLAGS = [
    "--headless",
    "--remote-debugging-pipe",
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-default-apps",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--force-prefers-reduced-motion",
    # Containers allow no sandbox, and the only pages opened are those that the check has just made.
    "--no-sandbox",
]


class Page:
    """One tab."""

    def __init__(self, commands: int, replies: int) -> None:
        self.commands, self.replies = commands, replies
        self.unread = b""
        self.sent = 0
        self.session: dict[str, str] = {}
        self.events: list[dict[str, Any]] = []
        target = self.send("Target.createTarget", url="about:blank")["targetId"]
        self.session = {"sessionId": self.send("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]}
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.send(f"{domain}.enable")

    def open(self, file: Path, size: tuple[int, int] = (1280, 720)) -> None:
        width, height = size
        self.send("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)
        self.events.clear()
        self.send("Page.navigate", url=file.resolve().as_uri())
        self.wait_until(f"document.readyState == 'complete' && location.href.endsWith({json.dumps(file.name)})")

    def evaluate(self, expression: str) -> object:
        return self.send("Runtime.evaluate", expression=expression, returnByValue=True)["result"].get("value")

    def wait_until(self, condition: str) -> None:
        deadline = time.monotonic() + DEADLINE_SECONDS
        while not self.evaluate(condition):
            if time.monotonic() > deadline:
                sys.exit(f"the page never reached: {condition}")
            time.sleep(0.05)

    def text(self, selector: str) -> str:
        return str(self.evaluate(f"document.querySelector({json.dumps(selector)})?.textContent"))

    def count(self, selector: str) -> object:
        return self.evaluate(f"document.querySelectorAll({json.dumps(selector)}).length")

    def press(self, *keys: str) -> None:
        for key in keys:
            for kind in ("keyDown", "keyUp"):
                self.send("Input.dispatchKeyEvent", type=kind, key=key)

    def click(self, selector: str) -> None:
        box = f"document.querySelector({json.dumps(selector)}).getBoundingClientRect()"
        x, y = (self.evaluate(f"{box}.{side} + {box}.{size} / 2") for side, size in (("x", "width"), ("y", "height")))
        for kind in ("mousePressed", "mouseReleased"):
            self.send("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def screenshot(self, file: Path) -> None:
        file.write_bytes(base64.b64decode(self.send("Page.captureScreenshot")["data"]))

    def problems(self) -> list[object]:
        """The errors, dialogs and further requests since the page was opened."""
        troubles = ("Runtime.exceptionThrown", "Log.entryAdded", "Page.javascriptDialogOpening")
        requests = [event["params"] for event in self.events if event["method"] == "Network.requestWillBeSent"]
        return [event["params"] for event in self.events if event["method"] in troubles] + requests[1:]

    def send(self, method: str, **params: object) -> dict[str, Any]:
        self.sent += 1
        command = {"id": self.sent, "method": method, "params": params, **self.session}
        os.write(self.commands, json.dumps(command).encode() + b"\0")
        while (message := self.receive()).get("id") != self.sent:
            self.events.append(message)
        if "error" in message:
            sys.exit(f"Chromium refused {method}: {message['error']}")
        return dict(message["result"])

    def receive(self) -> dict[str, Any]:
        while b"\0" not in self.unread:
            is_ready = select.select([self.replies], [], [], DEADLINE_SECONDS)[0]
            more = os.read(self.replies, 1 << 20) if is_ready else b""
            self.unread += more or sys.exit("Chromium does not answer")
        message, self.unread = self.unread.split(b"\0", 1)
        return dict(json.loads(message))


@contextmanager
def browser(profile: Path) -> Iterator[Page]:
    program = shutil.which("chromium") or sys.exit("this check needs `chromium`")
    # Chromium reads commands from descriptor 3, and replies on 4.
    command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh", program, *FLAGS]
    pipe, quiet = subprocess.PIPE, subprocess.DEVNULL
    with subprocess.Popen([*command, f"--user-data-dir={profile}"], stdin=pipe, stdout=pipe, stderr=quiet) as process:
        assert process.stdin and process.stdout
        try:
            yield Page(process.stdin.fileno(), process.stdout.fileno())
        finally:
            process.terminate()
