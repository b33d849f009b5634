import { WORKSHOP } from "../support/chart.js";
import { expect, expectAccessible, open, openTab, paste, randomShop, test } from "../support/index.js";

const rows = (page) => page.getByRole("table").locator("tbody tr");

test("the table lists the schedule, sorts, filters and leads to the chart", async ({ page }) => {
  await open(page);
  await paste(page, JSON.stringify(WORKSHOP));
  await openTab(page, "Table");
  await expect(rows(page)).toHaveCount(6);
  const first = ["Shaft", "1", "Cut", "Saw", "Fri 6 Mar 08:00", "Fri 6 Mar 09:00", "1 h", "", "Critical", /starts the plan/, /<b>Acme<\/b>/];
  await expect(rows(page).first().locator("th, td")).toHaveText(first);
  await expectAccessible(page);

  await page.getByRole("button", { name: "Start", exact: true }).click();
  await expect(page.getByRole("columnheader", { name: "Start" })).toHaveAttribute("aria-sort", "descending");
  await expect(rows(page).first()).toContainText("Mon 9 Mar 10:00");
  await page.getByRole("switch", { name: "Critical only" }).check();
  await expect(rows(page)).toHaveCount(4);
  await page.getByRole("searchbox", { name: /Find a job/ }).fill("acme");
  await expect(rows(page)).toHaveCount(2);
  await rows(page).first().getByRole("button").click();
  await expect(page.getByRole("region", { name: "Selected operation" })).toContainText("Shaft step 2");
});

test("a big shop comes a page at a time", async ({ page }) => {
  await open(page);
  await paste(page, randomShop(25, 10));
  await openTab(page, "Table");
  await expect(page.getByText("1–100 of 250")).toBeVisible();
  await expect(rows(page)).toHaveCount(100);
  await page.getByRole("button", { name: "Last page" }).click();
  await expect(rows(page)).toHaveCount(50);
  await expect(page.getByRole("button", { name: "Next page" })).toBeDisabled();
});
