// Writing, running and stopping a script.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { editorText, linkTo, run, screenshot, sees, visit, write } from "./support.js";

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle((file) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([file.text], file.name));
    return transfer;
  }, { name, text });
  for (const event of ["dragover", "drop"]) await page.dispatchEvent(".cm-content", event, { dataTransfer });
}

export function testEditing(site) {
  test("the site is small, and shows a result as it opens", async (t) => {
    const files = ["index.html", ...readdirSync(join(site.folder, "leat-assets")).map((name) => `leat-assets/${name}`)];
    const size = files.reduce((sum, file) => sum + gzipSync(readFileSync(join(site.folder, file))).length, 0);
    assert(size < 3e6, `${size} bytes`);
    const page = await visit(t, site);
    await sees(page, "#output", "PEAR\nPLUM");
    assert(await page.getByLabel("Java").isChecked());
    const time = await page.evaluate(() => performance.getEntriesByName("result")[0].startTime);
    t.diagnostic(`${size} bytes under gzip; the first result after ${Math.round(time)} ms`);
  });

  test("typing offers members, and hovering shows types", async (t) => {
    const page = await visit(t, site);
    await write(page, '// 🌊 é\nvar words = List.of("mill", "leat");\n');
    await page.keyboard.type("words.stream().map(w -> w.toUp");
    await sees(page, ".cm-tooltip-autocomplete", "toUpperCase");
    await sees(page, ".cm-completionInfo", /case/i);
    await screenshot(page, "completion");
    // The list takes no keys in its first moments, which are meant for the text.
    await page.waitForTimeout(150);
    await page.keyboard.press("Enter");
    await page.keyboard.type(")).toList()");
    assert.match(await editorText(page), /\nwords.stream\(\).map\(w -> w.toUpperCase\(\)\).toList\(\)$/);
    await page.locator(".cm-line .method", { hasText: "map" }).hover();
    await sees(page, ".cm-tooltip .help", "Stream<String> map(");
    await screenshot(page, "hover");
    await page.mouse.move(0, 0);
    await page.keyboard.press("ArrowUp");
    await page.keyboard.press("Home");
    for (let step = 0; step < 5; step += 1) await page.keyboard.press("ArrowRight");
    await page.keyboard.press("ControlOrMeta+i");
    await sees(page, ".cm-tooltip .help", "List<String> words");
    await page.locator("#run").click();
    await sees(page, "#output .value", "[MILL, LEAT]");
  });

  test("errors and lints are marked where they are, in the chosen dialect", async (t) => {
    const page = await visit(t, site);
    await write(page, 'var s = "🌊".lenght();');
    await sees(page, ".cm-lintRange-error", /^lenght$/);
    await page.keyboard.press("F8");
    await sees(page, ".cm-diagnostic", "did you mean length?");
    await page.keyboard.press("Control+Enter");
    await sees(page, "#output .failure", "String has no method lenght");
    await sees(page, "#output .place", /^line 1var s = "🌊".lenght\(\);/);
    await screenshot(page, "error");
    await write(page, "Stream.of(1).map(n -> n + 1);");
    await page.locator(".cm-lintRange-warning").first().waitFor();
    await write(page, "[3, 1, 2].sorted().toList()");
    await page.locator(".cm-lintRange-error").first().waitFor();
    await page.getByLabel("leat", { exact: true }).check();
    await page.locator(".cm-lintRange-error").first().waitFor({ state: "detached" });
    await page.locator("#run").click();
    await sees(page, "#output .value", "[1, 2, 3]");
  });

  test("a run has a trace to step through, and a plan", async (t) => {
    const page = await visit(t, site, linkTo("IntStream.range(0, 3).sorted().map(n -> n * 7).sum()"));
    await sees(page, "#output", "21");
    await page.getByRole("button", { name: "Start" }).click();
    await sees(page, "#trace .counter", "step 0");
    for (let step = 0; step < 4; step += 1) await page.keyboard.press("ArrowRight");
    await sees(page, "#trace .counter", "step 4");
    await sees(page, "#editor .step", "map");
    await page.getByRole("tab", { name: "Plan" }).click();
    await sees(page, "#plan", "elide-sorted");
  });

  test("Stop ends an endless stream, and keeps the text and the output", async (t) => {
    const page = await visit(t, site);
    for (const text of ["Stream.iterate(1, n -> n + 1).forEach(System.out::println);", 'System.out.println("1\\n2"); while (true) {}']) {
      await write(page, text);
      await page.locator("#run").click();
      await sees(page, "#output", "1\n2\n");
      await page.locator("#stop").click();
      await sees(page, "#status", "Stopped");
      await sees(page, "#output", /^1\n2\n.*Stopped\.$/s);
      assert.equal(await editorText(page), text);
      await sees(page, "#stage-note", "second, short run");
    }
    assert.equal(await run(page, "6 * 7"), "42");
  });

  test("deep recursion and too much memory give leat's own errors", async (t) => {
    const page = await visit(t, site);
    const recursions = [
      "int down(int n) { return down(n + 1) + 1; } down(0)",
      "long down(int n) { return Stream.of(n).sorted().flatMap(m -> Stream.of(down(m + 1))).collect(Collectors.counting()); } down(0)",
      'class Loop { public String toString() { return "" + List.of(this); } } new Loop().toString()',
    ];
    for (const text of recursions) assert.match(await run(page, text), /^StackOverflowError/);
    const caught = 'void down() { down(); } try { down(); } catch (StackOverflowError e) { System.out.print("caught"); }';
    assert.equal(await run(page, caught), "caught");
    assert.equal(await run(page, "int sum(int n) { return n == 0 ? 0 : n + sum(n - 1); } sum(500)"), "125250");
    assert.match(await run(page, "Stream.generate(() -> new long[100_000]).toList()"), /memory limit/);
    assert.match(await run(page, 'Stream.iterate(0, n -> n + 1).map(n -> "x".repeat(1000) + n).toList()'), /memory limit/);
    assert.match(await run(page, "new long[2_000_000_000].length"), /memory limit/);
    assert.match(await run(page, `${"(".repeat(1000)}1${")".repeat(1000)}`), /nested too deeply/);
    await run(page, `Stream.of(1)${"\n.map(n -> n + 1)".repeat(300)}.toList()`);
    await sees(page, "#trace", "too many stages");
    assert.equal(await run(page, "6 * 7"), "42");
  });

  test("a number past 32 bits does not wrap around as an index or a size", async (t) => {
    const page = await visit(t, site, linkTo("", "leat"));
    assert.match(await run(page, "int[] a = {7}; a[1 << 32]"), /ArrayIndexOutOfBoundsException/);
    assert.match(await run(page, "var a = new long[5000]; range(0, 5000).map(i -> a[i + (1 << 32)]).sum()"), /ArrayIndexOutOfBounds/);
    assert.match(await run(page, '"ab".repeat(1 << 32).length()'), /memory/i);
    assert.equal(await run(page, "range(0, 3).boxed().gather(Gatherers.windowFixed(1 << 32)).toList()"), "[[0, 1, 2]]");
  });

  test("a parallel pipeline shows its tree, and says that its workers are simulated", async (t) => {
    const page = await visit(t, site, linkTo("Stream.of(1, 2, 3, 4).parallel().reduce(10, Integer::sum)"));
    await sees(page, "#output", "50");
    await sees(page, "#stage-note", "simulated");
    assert.equal(await page.locator("#trace .part.leaf").count(), 4);
    await sees(page, "#trace .tree", "worker-1");
  });

  test("clocks, sleep and chance work", async (t) => {
    const page = await visit(t, site);
    assert.equal(await run(page, "long t = System.nanoTime(); Thread.sleep(30); System.nanoTime() - t >= 29_000_000"), "true");
    assert(Math.abs(Number(await run(page, "Instant.now().toEpochMilli()")) - Date.now()) < 60_000);
    const draws = 'Math.random() + " " + UUID.randomUUID()';
    const first = (await run(page, draws)).split(" ");
    await page.reload();
    await sees(page, "#status", "Done");
    (await page.locator("#output").textContent()).split(" ").forEach((draw, at) => assert.notEqual(draw, first[at]));
  });

  test("scripts read the samples and a dropped file", async (t) => {
    const page = await visit(t, site);
    assert.match(await run(page, 'Files.lines(Path.of("mill.log")).count()'), /never closed.*8$/s);
    assert.equal(await run(page, 'Files.writeString(Path.of("mill.log"), "x"); Files.size(Path.of("mill.log"))'), "1");
    assert.equal(await run(page, 'Files.readAllLines(Path.of("mill.log")).size()'), "8");
    const draft = await editorText(page);
    await drop(page, "my tides.csv", "port;height\nCork;3,5\nBrest;6,25\n");
    await page.getByRole("link", { name: "Read my tides.csv" }).click();
    await sees(page, "#output", /Brest.*6\.25/);
    await write(page, 'csv("my tides.csv").map(r -> r.');
    await page.keyboard.type("he");
    await sees(page, ".cm-tooltip-autocomplete", "height");
    await drop(page, "ships.json", '[{"crew": 4}, {"crew": 7}]');
    await sees(page, "#files", "ships.json");
    await page.keyboard.press("Escape");
    assert.equal(await run(page, 'json("ships.json").mapToLong(s -> s.crew).sum()'), "11");
    await page.getByRole("link", { name: "Playground" }).click();
    await sees(page, "#editor", draft);
  });

  test("every example runs", async (t) => {
    const page = await visit(t, site);
    for (const href of await page.locator("#examples a").evaluateAll((links) => links.map((link) => link.href))) {
      await page.goto(href);
      await page.waitForFunction(() => location.hash.includes("step="));
      await sees(page, "#status", "Done");
      assert.equal(await page.locator("#output :is(.warning, .note)").count(), 0, await editorText(page));
    }
  });
}
