// The course, and a lecturer's own.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { BUILD, ROOT, scratch, screenshot, sees, serve, visit, write } from "./support.js";

/** Presses Tab until the focus is on what the selector finds. */
async function tabTo(page, selector) {
  for (let presses = 0; presses < 40; presses += 1) {
    await page.keyboard.press("Tab");
    if (await page.evaluate((it) => document.activeElement.matches(it), selector)) return;
  }
  assert.fail(`Tab never reaches ${selector}`);
}

export function testLearning(site) {
  test("a learner takes a lesson and solves an exercise, with the keyboard alone", async (t) => {
    const page = await visit(t, site);
    const { keyboard } = page;
    await sees(page, "#course-count", /^0\//);
    await tabTo(page, "#open-course");
    await keyboard.press("Enter");
    await page.locator("#units a:focus").waitFor();
    await keyboard.press("Enter");
    await sees(page, "h1", "Keep some elements");
    assert(await page.locator("#result").isHidden());
    await tabTo(page, "#prediction");
    await keyboard.type("8 6 8 6");
    await keyboard.press("Control+Enter");
    await sees(page, "#verdict .wrong", "After 6 comes 3, not 8.");
    await keyboard.press("ControlOrMeta+a");
    await keyboard.type("8 6\n3 8 1 6");
    await keyboard.press("Control+Enter");
    await sees(page, "#verdict .right", "Right.");
    await tabTo(page, "#explanation a");
    await keyboard.press("Enter");

    await sees(page, ".pager", "Exercise e1");
    await keyboard.press("Control+Enter");
    await sees(page, "#verdict", "no answer yet");
    await tabTo(page, ".cm-content");
    await keyboard.type("numbers.stream().filter(n -> n % 2 == 1).toList()");
    await keyboard.press("Control+Enter");
    await sees(page, "#verdict .wrong", "Wanted");
    await tabTo(page, "#question button");
    await keyboard.press("Enter");
    await page.locator(".hints li").waitFor();
    await screenshot(page, "exercise-wrong");
    await page.reload();
    await sees(page, "#editor", "n % 2 == 1");
    await write(page, "List<Integer> evens(List<Integer> all) { return all.stream().filter(n -> (n & 1) == 0).toList(); }");
    await keyboard.press("Control+Enter");
    await sees(page, "#verdict .right", "passes all");
    await sees(page, "#explanation", "One solution");
    await tabTo(page, ".leat-trace");
    await keyboard.press("Home");
    await sees(page, "#trace .counter", "step 0");
    await page.reload();
    await sees(page, "#course-count", /^2\//);
  });

  test("a lecturer builds it with a folder of their own", async (t) => {
    const folder = join(scratch, "week");
    cpSync(join(ROOT, "examples/class/week1"), folder, { recursive: true });
    mkdirSync(join(folder, "data"));
    writeFileSync(join(folder, "data/words.txt"), "mill\nleat\n");
    writeFileSync(join(folder, "README.md"), "Not a lesson.");
    writeFileSync(join(folder, "10-count.md"), [
      "# Count <b>lines</b>",
      "Mind <img src=x onerror=alert(1)> and [this](javascript:alert(1)).",
      "```java\nlong count(Path file) throws IOException {\n    return ...;\n}\n```",
      '## Checks\n```java\ncount(Path.of("data/words.txt")) // gives 2\n```',
    ].join("\n\n"));
    const page = await visit(t, await serve("--lessons", folder), "#lesson=10");
    await sees(page, "h1", "Count <b>lines</b>");
    await sees(page, "#introduction", "Mind <img src=x onerror=alert(1)> and this.");
    assert.equal(await page.locator("#introduction p a").count(), 0);
    await write(page, "Files.lines(file).count()");
    await page.locator("#run").click();
    await sees(page, "#verdict .wrong", "leaves a file open");
    await write(page, "try (var lines = Files.lines(file)) { return lines.count(); }");
    await page.locator("#run").click();
    await sees(page, "#verdict .right", "Right.");
    await page.locator("#open-course").click();
    assert.deepEqual(await page.locator("#units .id").allTextContents(), ["1", "2", "3", "10"]);

    writeFileSync(join(folder, "4-broken.md"), "# No code here");
    const { status, stderr } = spawnSync(BUILD, ["--lessons", folder, "--out", join(scratch, "unused")], { encoding: "utf8" });
    assert.equal(status, 1);
    assert.match(stderr, /4-broken.md: it needs a block of code/);
  });
}
