// Links, frames and what the browser keeps.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { editorText, linkTo, run, scratch, screenshot, sees, visit, write } from "./support.js";

export function testSharing(site) {
  test("a link holds the script, the dialect and the step", async (t) => {
    const page = await visit(t, site);
    const text = '["é", "🌊"].map(s -> s + "&#?").toList()';
    await page.getByLabel("leat", { exact: true }).check();
    await run(page, text);
    await page.locator("#trace .slider").fill("3");
    await page.getByRole("button", { name: "Share" }).click();
    await page.keyboard.press("Enter");
    await sees(page, "#links", "Copied");
    const link = await page.evaluate(() => navigator.clipboard.readText());
    const other = await visit(t, site, new URL(link).hash);
    await sees(other, "#trace .counter", "step 3");
    assert.equal(await editorText(other), text);
    assert(await other.getByLabel("leat", { exact: true }).isChecked());

    const slide = join(scratch, "slide.html");
    writeFileSync(slide, `<!doctype html><h1>A slide</h1>${await page.locator("#embed-code").inputValue()}`);
    await other.goto(pathToFileURL(slide).href);
    const frame = other.frameLocator("iframe");
    await sees(frame, "#trace .counter", "step 3");
    assert(await frame.locator("#bar").isHidden());
    await screenshot(other, "embedded-trace");
    await frame.getByRole("button", { name: "Back to the code" }).click();
    await sees(frame, "#output", "[é&#?, 🌊&#?]");
    await screenshot(other, "embedded-code");
  });

  test("the first form of links and of storage still opens", async (t) => {
    const page = await visit(t, site, "#dialect=leat&step=2&code=WzEsIDJdLnN1bSgp");
    await sees(page, "#trace .counter", "step 2");
    assert.equal(await editorText(page), "[1, 2].sum()");
    await page.evaluate(() => {
      localStorage.setItem("leat/draft", '{"text":"[4].sum()","dialect":"leat"}');
      localStorage.setItem("leat/course/evens", '{"text":"// mine","done":true,"hints":1}');
    });
    await page.goto(site.address);
    await sees(page, "#output", "4");
    await page.goto(`${site.address}#lesson=evens`);
    await sees(page, "#editor", "// mine");
    await sees(page, "#course-count", /^1\//);
    assert.equal(await page.locator(".hints li").count(), 1);
  });

  test("text survives a reload, and a link leaves the draft alone", async (t) => {
    const page = await visit(t, site);
    await write(page, '"my draft"');
    await page.reload();
    await sees(page, "#output", "my draft");
    await page.goto(site.address + linkTo('"theirs"'));
    await sees(page, "#output", "theirs");
    await run(page, '"theirs, changed"');
    await page.reload();
    await sees(page, "#output", "theirs, changed");
    await page.getByRole("link", { name: "Playground" }).click();
    await sees(page, "#output", "my draft");
    await page.goBack();
    await sees(page, "#output", "theirs, changed");
  });

  test("a link's script runs within the limits, and its text stays text", async (t) => {
    const markup = "</pre><img src=x onerror=alert(1)><script>alert(2)</script>";
    const text = `Stream.of("${markup}").forEach(System.out::println); throw new RuntimeException("${markup}");`;
    const page = await visit(t, site, linkTo(text));
    for (const place of ["#output .out", "#output .failure", "#trace .output", "#editor"]) await sees(page, place, markup);
    await page.getByRole("tab", { name: "Plan" }).click();
    await sees(page, "#plan", "Pipeline 1");
    await page.goto(`${site.address}#lesson=${encodeURIComponent(markup)}`);
    await sees(page, "#warning", markup);
    assert.equal(await page.locator("body :is(img[src], script)").count(), 0);
    await page.goto(site.address + linkTo('Stream.iterate("ab", s -> s + s).toList()'));
    await sees(page, "#output", "memory limit");
  });

  test("a damaged link and damaged storage leave a page that works", async (t) => {
    const page = await visit(t, site, "#code=%%%");
    await sees(page, "#warning", "damaged");
    await page.evaluate(() => localStorage.setItem("leat/draft", '{"text":5}'));
    await page.goto(site.address);
    await sees(page, "#output", "PEAR");
  });
}
