// Builds and serves the site as a user does, and opens it in headless Chromium.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { after } from "node:test";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BUILD = join(ROOT, "playground/build");

export const SCREENS = {
  laptop: { viewport: { width: 1280, height: 720 } },
  projector: { viewport: { width: 1920, height: 1080 } },
  phone: { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true },
};

const onPath = process.env.PATH.split(delimiter).flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)));
const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
assert(executablePath, "Install Chromium, or name it in the variable CHROMIUM.");
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });

export const scratch = mkdtempSync(join(tmpdir(), "leat-playground-"));
const servers = [];
after(async () => {
  await browser.close();
  for (const server of servers) server.kill();
  rmSync(scratch, { recursive: true });
});

export async function serve(...options) {
  const folder = mkdtempSync(join(scratch, "site-"));
  const server = spawn(BUILD, [...options, "--out", folder, "--serve", "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
  servers.push(server);
  for await (const line of createInterface(server.stdout)) {
    if (line.startsWith("Serving")) return { folder, address: line.split(" ").at(-1) };
  }
  throw new Error(`playground/build ended with ${server.exitCode ?? (await once(server, "exit"))}`);
}

/** A page in a browser that has never seen the site. The test fails if it throws, or asks for anything but the site. */
export async function visit(test, site, hash = "", options = {}) {
  const context = await browser.newContext({ ...SCREENS.laptop, permissions: ["clipboard-read", "clipboard-write"], ...options });
  const faults = [];
  context.setDefaultTimeout(20_000);
  context.on("weberror", (error) => faults.push(error.error().stack));
  context.on("dialog", (dialog) => faults.push(`a dialog: ${dialog.message()}`));
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("request", (request) => {
    if (request.url().startsWith("file:")) return;
    const path = request.url().replace(site.address, "");
    if (request.method() !== "GET" || !/^(leat-assets\/[\w.-]+)?(#.*)?$/.test(path)) faults.push(`a request for ${request.url()}`);
  });
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  const page = await context.newPage();
  await page.goto(site.address + hash);
  // Unless it is a lesson, the page runs its script as it opens.
  await page.locator("#course-count:not(:empty)").waitFor({ state: "attached" });
  return page;
}

export const linkTo = (text, dialect = "java", more = "") => `#${more}dialect=${dialect}&code=${Buffer.from(text).toString("base64url")}`;

/** Waits until an element has this text in it. */
export async function sees(page, selector, hasText) {
  await page.locator(selector, { hasText }).first().waitFor().catch(async () => {
    assert.fail(`${selector} should show ${hasText}, and has ${JSON.stringify(await page.locator(selector).allTextContents()).slice(0, 2000)}`);
  });
}

export const editorText = async (page) => (await page.locator(".cm-line").allTextContents()).join("\n");

export async function write(page, text) {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

/** Runs a script, and gives all that the output shows. */
export async function run(page, text) {
  await write(page, text);
  await page.keyboard.press("Control+Enter");
  await sees(page, "#status", /Done|Failed/);
  return page.locator("#output").textContent();
}

/** Saves a picture if the variable SCREENSHOTS names a folder. */
export async function screenshot(page, name, options = {}) {
  if (!process.env.SCREENSHOTS) return;
  mkdirSync(process.env.SCREENSHOTS, { recursive: true });
  await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), ...options });
}
