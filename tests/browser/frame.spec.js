import { expect, expectAccessible, expectState, open, SCREENS, test } from "../support/index.js";

test("the keyboard reaches help, the tabs and Solve", async ({ page }) => {
  await open(page);
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog", { name: "Help" })).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await page.getByRole("tab", { name: "Chart" }).press("ArrowRight");
  await expect(page.getByRole("tab").nth(1)).toBeFocused();
  await expect(page.getByRole("tab").nth(1)).toHaveAttribute("aria-selected", "true");
  await page.keyboard.press("Control+Enter");
  await expectState(page, "done");
});

test("the chosen theme outlasts a reload", async ({ page }) => {
  await open(page);
  await page.getByRole("button", { name: "light and dark" }).click();
  await page.reload();
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
});

for (const screen of ["tablet", "landscape", "phone"]) {
  test.describe(screen, () => {
    test.use(SCREENS[screen]);

    test("nothing sticks out of the screen, and every control is big enough for a finger", async ({ page }) => {
      await open(page, "#instance=ft06");
      await page.getByTestId("solve").tap();
      await expectState(page, "done");
      await expect(page.getByTestId("makespan")).toBeInViewport();
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(SCREENS[screen].viewport.width);
      const small = await page.locator("button, select, input, textarea").evaluateAll((controls) =>
        controls
          .filter((control) => control.checkVisibility())
          .map((control) => control.closest("label") ?? control)
          .filter((target) => Math.min(target.offsetWidth, target.offsetHeight) < 44)
          .map((target) => target.outerHTML.slice(0, 120)),
      );
      expect(small).toEqual([]);
      await expectAccessible(page);
    });
  });
}
