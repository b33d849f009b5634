import { bar, bars, box, part, swipe, WORKSHOP } from "../support/chart.js";
import { downloadDocument, expect, expectAccessible, makespan, open, paste, SCREENS, solve, test } from "../support/index.js";

const reply = (page) => page.locator(".gantt-edit").getByRole("status");

async function slot(page, job, step) {
  const { schedule } = await downloadDocument(page);
  const { machine, start } = schedule.operations.find((it) => it.job === job && it.step === step);
  return `${machine} at ${start}`;
}

async function drag(page, from, to) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 5 });
  await page.mouse.up();
}

/** The bar of Bracket's second step, and the same place one row lower, on Lathe 2. */
async function toOtherLathe(page) {
  const [saw, from] = [await box(page, "Shaft", 1), await box(page, "Bracket", 2)];
  return [from, { x: from.x, y: 2 * from.y - saw.y }];
}

test.beforeEach(async ({ page }) => {
  await open(page);
  await paste(page, JSON.stringify(WORKSHOP));
  await expect(bars(page)).toHaveCount(6);
  await page.getByRole("button", { name: "Move bars" }).click();
});

test("a bar dragged to another machine changes the figures and the critical path, until undone", async ({ page }) => {
  await expect(bar(page, "Bracket", 1)).toHaveAttribute("data-critical", "false");
  await drag(page, ...(await toOtherLathe(page)));
  await expect(reply(page)).toContainText("Bracket step 2 now starts on Lathe 2 at Fri 6 Mar 11:00. The plan ends 1 h earlier.");
  expect(await makespan(page)).toBe(73);
  await expect(bar(page, "Bracket", 1)).toHaveAttribute("data-critical", "true");
  await expectAccessible(page);
  await page.keyboard.press("Control+z");
  await expect.poll(() => makespan(page)).toBe(74);
  await expect(reply(page)).not.toContainText("now starts");
  expect(await slot(page, "Bracket", 2)).toBe("Lathe 1 at 4");
});

test("a bar dragged past another takes its turn, but only in edit mode", async ({ page }) => {
  await drag(page, await box(page, "Bracket", 1), await box(page, "Shaft", 1));
  expect(await slot(page, "Bracket", 1)).toBe("Saw at 0");
  await page.getByRole("button", { name: "Move bars" }).click();
  await drag(page, await box(page, "Shaft", 1), await box(page, "Bracket", 1));
  expect(await slot(page, "Bracket", 1)).toBe("Saw at 0");
});

test("an impossible drop says why and changes nothing", async ({ page }) => {
  const before = await downloadDocument(page);
  await drag(page, await box(page, "Shaft", 2), await box(page, "Shaft", 3));
  await expect(reply(page)).toHaveText("Shaft step 2 cannot run on Paint, only on Lathe 1 or Lathe 2.");
  await expectAccessible(page);
  expect(await downloadDocument(page)).toEqual(before);
});

test("keys move and pin a bar, and the solver plans around the pin", async ({ page }) => {
  await page.getByRole("application").focus();
  for (const key of ["ArrowRight", "Shift+ArrowRight", "p", "Shift+ArrowLeft"]) await page.keyboard.press(key);
  await expect(reply(page)).toHaveText("Shaft step 1 is pinned. Unpin it to move it.");
  await expect(part(page, "pins")).toHaveCount(1);
  await solve(page);
  expect(await slot(page, "Shaft", 1)).toBe("Saw at 2");
  await page.getByRole("button", { name: "Unpin" }).click();
  await expect(part(page, "pins")).toHaveCount(0);
  expect((await downloadDocument(page)).instance.jobs[0].operations[0].pin).toBeUndefined();
});

test.describe("by touch", () => {
  test.use(SCREENS.landscape);

  test("a sideways drag reorders, and a selected bar goes straight to another machine", async ({ page }) => {
    await swipe(page, [await box(page, "Bracket", 1), await box(page, "Shaft", 1)]);
    await expect(reply(page)).toContainText("Bracket step 1 now starts on Saw at Fri 6 Mar 08:00");
    const { x, y } = await box(page, "Bracket", 2);
    await page.touchscreen.tap(x, y);
    await expect(page.locator(".gantt-details")).toContainText("Bracket step 2");
    await swipe(page, await toOtherLathe(page));
    await expect(reply(page)).toContainText("now starts on Lathe 2");
  });
});
