// Each view on each screen, in light and dark.

import assert from "node:assert/strict";
import { test } from "node:test";

import { SCREENS, screenshot, sees, visit } from "./support.js";

export function testScreens(site) {
  for (const [screen, options] of Object.entries(SCREENS)) {
    test(`every view fits a ${screen}`, async (t) => {
      const page = await visit(t, site, "", options);
      const look = async (view) => {
        const overflow = await page.evaluate((width) => document.documentElement.scrollWidth - width, options.viewport.width);
        assert(overflow <= 0, `${view} is ${overflow} pixels too wide`);
        for (const colorScheme of process.env.SCREENSHOTS ? ["light", "dark"] : []) {
          await page.emulateMedia({ colorScheme });
          await screenshot(page, `${screen}-${colorScheme}-${view}`, { fullPage: !view.endsWith("dialog") });
        }
      };
      const click = (name) => page.getByRole("button", { name }).first().click();
      await sees(page, "#output", "PLUM");
      await look("start");
      await page.getByRole("tab", { name: "Plan" }).click();
      await sees(page, "#plan", "stages");
      await look("plan");
      await page.getByRole("tab", { name: "Trace" }).click();
      for (const dialog of ["Course", "Files", "Share", "Help", "Examples"]) {
        await click(dialog);
        await look(`${dialog.toLowerCase()}-dialog`);
        await click("Close");
      }
      for (const [example, result] of [["Grouping", "dog"], ["parallel", "50"]]) {
        await click("Examples");
        await page.getByRole("link", { name: example }).click();
        await sees(page, "#output", result);
        await look(example.toLowerCase());
      }
      await click("Present");
      await look("present");
      await page.keyboard.press("Escape");
      await page.goto(`${site.address}#lesson=barriers`);
      await page.locator("#prediction").fill("1 2");
      await look("lesson");
      await click("Check");
      await sees(page, "#explanation", "Next");
      await look("lesson-answered");
      await page.goto(`${site.address}#lesson=e4`);
      await page.locator(".blank").click();
      await look("exercise");
      await page.keyboard.insertText("employees.stream().map(Employee::name).toList()");
      await click("Check");
      await sees(page, "#verdict", "Wanted");
      await look("exercise-checked");
    });
  }

  test("the theme follows the system until it is switched, and is remembered", async (t) => {
    const page = await visit(t, site, "", { colorScheme: "dark" });
    const isDark = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)) < 128);
    assert(await isDark());
    await page.locator("#theme").click();
    await page.reload();
    await sees(page, "#output", "PLUM");
    assert(!(await isDark()));
  });
}
