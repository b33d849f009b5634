import {
  downloadDocument, expect, expectAccessible, expectState, makespan, open, paste, randomShop, settled, SMALL_SHOP, solve, test, upload,
} from "../support/index.js";

const BAD_SHOP = "2 2\n0 3 1 2\n1 4 0 x7\n";
const bars = (page) => page.getByTestId("gantt").locator("[data-job]");
const selectedText = (page) => page.getByTestId("instance-text").evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd));

test("the first visit shows a solved example without any worker", async ({ page }) => {
  await page.route("**/worker.js", (route) => route.abort());
  await open(page);
  await expect(bars(page)).toHaveCount(41);
  expect(await makespan(page)).toBe(40);
  for (const hook of ["instance-text", "time-limit", "solve", "status", "makespan", "gantt", "download-json"]) {
    await expect(page.getByTestId(hook)).toBeInViewport({ ratio: 0.95 });
  }
  await expectAccessible(page);
});

test("the example's text reads as the example, whose schedule is optimal", async ({ page }) => {
  await open(page);
  const shown = await downloadDocument(page);
  await paste(page, `${await page.getByTestId("instance-text").inputValue()}\n`);
  expect((await downloadDocument(page)).instance.jobs).toEqual(shown.instance.jobs);
  expect(await solve(page, 20)).toBe(shown.schedule.makespan);
  await expect(page.getByTestId("lower-bound")).toContainText("Proved optimal");
});

test("a pasted shop is described and scheduled at once, and undo brings the last one back", async ({ page }) => {
  await open(page);
  await paste(page, SMALL_SHOP);
  await expect(page.getByTestId("summary")).toHaveText("3 jobs, 3 machines, standard format, machines from 0");
  await expect(bars(page)).toHaveCount(8);
  await expectState(page, "idle");
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(bars(page)).toHaveCount(41);
  await expect(page.getByTestId("instance-text")).toHaveValue(/Saw/);
  await page.getByRole("button", { name: "Redo" }).click();
  await expect(page.getByTestId("instance-text")).toHaveValue(SMALL_SHOP);
});

test("typing that changes nothing keeps the solved plan", async ({ page }) => {
  await open(page);
  await paste(page, SMALL_SHOP);
  await solve(page, 5);
  await page.getByTestId("instance-text").press("Control+End");
  await page.keyboard.type("# a note");
  await settled(page);
  await expectState(page, "idle");
  await expect(page.getByTestId("lower-bound")).toContainText("Proved optimal");
});

test("a mistake keeps the text and the last plan, and a click goes to it", async ({ page }) => {
  await open(page);
  await paste(page, BAD_SHOP);
  await expectState(page, "error");
  await expect(page.getByTestId("status")).toContainText(/Line 3.*x7/);
  await expect(page.getByTestId("instance-text")).toHaveValue(BAD_SHOP);
  await expect(bars(page)).toHaveCount(41);
  await page.getByRole("button", { name: /Line 3/ }).click();
  await expect.poll(() => selectedText(page)).toBe("x7");
  await expectAccessible(page);
  await page.getByTestId("solve").click();
  await expectState(page, "error");
  await page.getByRole("button", { name: /Line 3/ }).click();
  await page.keyboard.type("7");
  await expect(bars(page)).toHaveCount(4);
});

test("a file that cannot be read leaves the text alone until its mistake is clicked", async ({ page }) => {
  await open(page);
  await paste(page, SMALL_SHOP);
  await upload(page, "plan.pdf", "%PDF-1.7\n");
  await expect(page.getByTestId("status")).toContainText("PDF");
  await upload(page, "bad.txt", BAD_SHOP);
  await expect(page.getByTestId("instance-text")).toHaveValue(SMALL_SHOP);
  await page.getByRole("button", { name: /Line 3/ }).click();
  await expect.poll(() => selectedText(page)).toBe("x7");
});

test("a dropped file is opened and named", async ({ page }) => {
  await open(page);
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "week 9.txt"));
    return transfer;
  }, SMALL_SHOP);
  await page.dispatchEvent("main", "dragover", { dataTransfer });
  await expect(page.getByText("Drop the file")).toBeVisible();
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await expect(page.getByRole("heading", { name: "week 9" })).toBeVisible();
  await expect(page.getByTestId("instance-text")).toHaveValue(SMALL_SHOP);
});

test("the library is searched, and its instances show their best known value", async ({ page }) => {
  await open(page, "#instance=ft06");
  await expect(page.getByTestId("best-known")).toContainText("55");
  await page.getByRole("button", { name: "Library" }).click();
  await page.getByRole("searchbox").fill("la0");
  await expect(page.getByRole("dialog").getByRole("listitem")).toHaveCount(9);
  await expectAccessible(page);
  await page.getByRole("button", { name: "la01" }).click();
  await expect(page.getByTestId("best-known")).toContainText("666");
  await expect(bars(page)).toHaveCount(50);
});

test("an unknown library name is an error, and never the example", async ({ page }) => {
  await open(page, "#instance=zz99");
  await expect(page.getByTestId("status")).toContainText("zz99");
  await expect(bars(page)).toHaveCount(0);
});

test("a file of several instances gets a picker", async ({ page }) => {
  await open(page);
  const fence = " +++++++++++++++++++++++++++++\n";
  const part = (name, rows) => `${fence}\n instance ${name}\n\n${fence} A small shop\n${rows}`;
  await upload(page, "both.txt", part("one", "2 2\n0 3 1 2\n1 4 0 7\n") + part("two", "1 2\n0 5 1 6\n") + fence);
  await expect(bars(page)).toHaveCount(4);
  await page.getByLabel("Instance in this file").selectOption("2");
  await expect(page.getByTestId("makespan")).toHaveAttribute("data-value", "11");
});

test("numbers that fit two layouts raise a question, and the format can be overruled", async ({ page }) => {
  await open(page);
  await paste(page, "2 2\n1 2\n2 1\n2 1\n1 2\n");
  const question = page.getByRole("group", { name: "Which layout is this?" });
  await expectState(page, "error");
  await question.getByRole("button", { name: /Taillard/ }).click();
  await expect(page.getByTestId("summary")).toContainText("Taillard");
  await page.getByLabel("Format", { exact: true }).selectOption("machines-first");
  await expect(page.getByTestId("summary")).toContainText("machines first");
});

test("a huge text is read but kept out of the text area", async ({ page }) => {
  await open(page);
  await paste(page, randomShop(1500, 20));
  await expect(page.getByTestId("summary")).toContainText("1500 jobs");
  await expect(page.getByTestId("instance-text")).toHaveValue("");
  await expect(page.getByRole("button", { name: "Show the text" })).toBeVisible();
  await paste(page, SMALL_SHOP);
  await expect(bars(page)).toHaveCount(8);
});
