// @ts-nocheck -- the tests have no type annotations
// A small planned shop for the tests of orders and re-planning.

/** From 08:00 the lathe turns Axle and then Bolt, and the mill does Cap and then Axle's second step. */
export function morning(change = () => {}) {
  const step = (machine, duration) => ({ options: [{ machine, duration }] });
  const instance = {
    name: "Monday",
    unit: "h",
    calendar: { start: "2025-06-02T08:00", zone: "Europe/Berlin" },
    machines: [{ name: "Lathe" }, { name: "Mill" }],
    jobs: [
      { name: "Axle", due: 4, meta: { Customer: "Cart & Co" }, operations: [step("Lathe", 2), step("Mill", 1)] },
      { name: "Bolt", due: 30, operations: [step("Lathe", 2)] },
      { name: "Cap", due: 30, operations: [step("Mill", 1)] },
    ],
  };
  change(instance);
  const operations = [
    { job: "Axle", step: 1, machine: "Lathe", start: 0, end: 2 },
    { job: "Axle", step: 2, machine: "Mill", start: 2, end: 3 },
    { job: "Bolt", step: 1, machine: "Lathe", start: 2, end: 4 },
    { job: "Cap", step: 1, machine: "Mill", start: 0, end: 1 },
  ];
  return JSON.stringify({ format: "zeroslack", version: 1, instance, schedule: { operations } });
}

export function placeOf(document, job, step) {
  const { machine, start, end } = document.schedule.operations.find((entry) => entry.job === job && entry.step === step);
  return [machine, start, end];
}
