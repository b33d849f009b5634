import {
  SMALL_SHOP, download, downloadDocument, expect, expectAccessible, expectState, makespan, open, paste, randomShop, settled, solve, test,
} from "../support/index.js";

const text = (page) => page.getByTestId("instance-text");
const rows = (page) => page.locator(".plan-open");
const press = (page, name) => page.getByRole("dialog").getByRole("button", { name, exact: true }).click();

async function expectPlans(page, expected) {
  await page.getByRole("button", { name: "Plans" }).click();
  await expect(rows(page)).toHaveText(expected);
  await page.keyboard.press("Escape");
}

async function type(page, characters) {
  await text(page).press("Control+End");
  await text(page).pressSequentially(characters);
  await settled(page);
}

/** A reload within milliseconds of a change would abort the transaction that saves it. */
async function reloadOnceSaved(page, expected) {
  const savedTexts = () =>
    new Promise((resolve) => {
      indexedDB.open("zeroslack").onsuccess = ({ target: { result: database } }) => {
        database.transaction("contents").objectStore("contents").getAll().onsuccess = ({ target }) => {
          database.close();
          resolve(target.result.map((content) => content.text));
        };
      };
    });
  await expect.poll(() => page.evaluate(savedTexts)).toContain(expected);
  await page.reload();
}

test("a first visit and a visited link save nothing", async ({ page }) => {
  await open(page);
  await open(page, "#instance=ft06");
  await page.getByRole("button", { name: "Plans" }).click();
  await expect(page.getByText("No plans yet")).toBeVisible();
  await expectAccessible(page);
});

test("the shop, its text, schedule and settings are back after a reload and in a new tab", async ({ page, context }) => {
  await open(page);
  await paste(page, `# mine\n${SMALL_SHOP}`);
  await solve(page, 0.7);
  const solved = await downloadDocument(page);
  await page.reload();
  await expect(text(page)).toHaveValue(`# mine\n${SMALL_SHOP}`);
  expect(await downloadDocument(page)).toEqual(solved);
  await page.close();
  const later = await context.newPage();
  await open(later);
  expect(await downloadDocument(later)).toEqual(solved);
  await expect(later.getByTestId("time-limit")).toHaveValue("0.7");
});

test("text with a mistake comes back with its error and the last good plan", async ({ page }) => {
  await open(page);
  await paste(page, SMALL_SHOP);
  await solve(page);
  await type(page, "0 x");
  await reloadOnceSaved(page, `${SMALL_SHOP}0 x`);
  await expectState(page, "error");
  await expect(text(page)).toHaveValue(`${SMALL_SHOP}0 x`);
  expect(await makespan(page)).toBe(11);
});

test("pasting other work, even with a mistake, leaves the earlier plan as it was", async ({ page }) => {
  await open(page);
  await paste(page, SMALL_SHOP);
  await solve(page);
  await paste(page, "9 9\n0 1");
  await reloadOnceSaved(page, "9 9\n0 1");
  await expect(text(page)).toHaveValue("9 9\n0 1");
  await page.getByRole("button", { name: "Plans" }).click();
  await rows(page).filter({ hasText: "makespan 11" }).click();
  await expect(text(page)).toHaveValue(SMALL_SHOP);
});

test("the best schedule of an interrupted run is kept", async ({ page, context }) => {
  await open(page);
  await paste(page, randomShop(30, 15));
  const first = await makespan(page);
  await page.getByTestId("time-limit").fill("60");
  await page.getByTestId("solve").click();
  await expect.poll(() => makespan(page), { timeout: 30_000 }).toBeLessThan(first);
  const seen = await makespan(page);
  await page.getByRole("button", { name: "Plans" }).click();
  const listed = async () => Number((await rows(page).first().textContent()).match(/makespan (\d+)/)?.[1] ?? Infinity);
  await expect.poll(listed).toBeLessThanOrEqual(seen);
  await page.close();
  const later = await context.newPage();
  await open(later);
  expect(await makespan(later)).toBeLessThanOrEqual(seen);
});

test("plans are renamed, duplicated, deleted, brought back, exported and imported", async ({ page, browser, baseURL }) => {
  await open(page);
  await paste(page, SMALL_SHOP);
  await solve(page);
  await page.getByRole("button", { name: "Plans" }).click();
  await press(page, "Rename Untitled shop");
  await page.getByRole("textbox", { name: "Name" }).fill("<b>Monday</b>");
  await page.keyboard.press("Enter");
  await expect(page).toHaveTitle(/^<b>Monday<\/b>/);
  await press(page, "Duplicate <b>Monday</b>");
  await expect(rows(page)).toHaveText([/Monday<\/b>3 jobs/, /\(copy\)/]);
  await press(page, "Delete <b>Monday</b> (copy)");
  await expect(rows(page)).toHaveCount(1);
  await expectAccessible(page);
  await press(page, "Undo");
  await expect(rows(page)).toHaveCount(2);
  const backup = await download(page, page.getByRole("button", { name: "Export all" }));

  const other = await (await browser.newContext({ baseURL })).newPage();
  await open(other);
  await other.getByRole("button", { name: "Plans" }).click();
  for (const [buffer, message] of [
    [backup.bytes.subarray(0, 200), "damaged"],
    [backup.bytes, "Imported 2 plans"],
    [backup.bytes, "here already"],
  ]) {
    await other.locator("#plans-file").setInputFiles({ name: backup.name, mimeType: "application/json", buffer });
    await expect(other.getByRole("dialog")).toContainText(message);
  }
  await rows(other).filter({ hasText: "(copy)" }).click();
  await expect(other).toHaveTitle(/\(copy\)/);
  expect(await makespan(other)).toBe(11);
});

test("two tabs that change one plan keep both versions, and each reloads its own", async ({ page, context }) => {
  await open(page);
  await paste(page, "A: Saw(1)");
  await expectPlans(page, [/1 job/]);
  const second = await context.newPage();
  await open(second);
  await type(page, " Mill(2)");
  await expectPlans(page, [/2 machines/]);
  await type(second, " Drill(3) Oven(4)");
  await expect(second.getByText("changed in another tab")).toBeVisible();
  await expectPlans(second, [/3 machines/, /2 machines/]);
  await Promise.all([page.reload(), second.reload()]);
  await expect(text(page)).toHaveValue("A: Saw(1) Mill(2)");
  await expect(text(second)).toHaveValue("A: Saw(1) Drill(3) Oven(4)");
});

for (const [storage, message, script] of [
  ["blocked", /blocks storage/, () => (IDBFactory.prototype.open = () => { throw new DOMException("", "SecurityError"); })],
  ["full", /storage is full/, () => (IDBObjectStore.prototype.put = () => { throw new DOMException("", "QuotaExceededError"); })],
]) {
  test(`with storage ${storage}, there is a warning and the app works`, async ({ page }) => {
    await page.addInitScript(script);
    await open(page);
    await paste(page, SMALL_SHOP);
    await expect(page.getByRole("region", { name: "Messages" })).toContainText(message);
    expect(await solve(page)).toBe(11);
  });
}
