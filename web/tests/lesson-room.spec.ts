import type { Page } from "@playwright/test";
import { expectAccessible } from "./support/axe";
import { bar, present } from "./support/classroom";
import { button, downloaded, expectReading, goTo, sites, sitesOn } from "./support/explorer";
import { expect, test } from "./support/fixtures";

// With reduced motion the runs go at full speed, where they otherwise take seconds to be watched.
const quick = { reducedMotion: "reduce" } as const;
const phone = { ...quick, viewport: { width: 390, height: 844 }, hasTouch: true };
test.use({ serverFlags: ["--public-url", "https://school.example/nano"], contextOptions: quick });

const heading = (page: Page) => page.locator(".step:visible h2");
const verdict = (page: Page) => page.locator(".verdict:visible");
const tally = (page: Page) => page.locator("[data-count]:visible");
const choice = (page: Page, name: string) => page.getByRole("radio", { name });
const trial = (page: Page, side: string) => page.locator(`[data-trial=${side}]`);

async function vote(student: Page, name: string): Promise<void> {
  await choice(student, name).check();
  await expect(student.getByText("Your vote is in")).toBeVisible();
}

async function expectSameRuns(teacher: Page, students: Page[]): Promise<void> {
  for (const side of ["left", "right"]) {
    await expect(trial(teacher, side)).toHaveAttribute("data-state", "done");
    const picture = async (page: Page) => sitesOn(trial(page, side).locator("canvas"));
    const shown = await picture(teacher);
    for (const student of students)
      await expect.poll(async () => (await picture(student)) === shown).toBe(true);
  }
}

async function press(page: Page, ...names: string[]): Promise<void> {
  for (const name of names) await button(page, name).click();
}

test("a teacher and three students go through a lesson and the experiment", async ({
  page: teacher,
  newVisitor,
  server,
  consoleErrors,
}) => {
  test.slow();
  consoleErrors.allowLostServer();
  const [ada, ben, cy] = [await newVisitor(phone), await newVisitor(phone), await newVisitor(phone)];
  const students = [ada, ben, cy];
  await teacher.goto("learn?seed=1");
  const link = `./?${await present(teacher)}`;
  await press(teacher, "Close");
  const heard: string[] = [];
  ada.on("websocket", (socket) => socket.on("framereceived", ({ payload }) => heard.push(String(payload))));

  await test.step("one browser has one vote, and no tally before the reveal", async () => {
    await ada.goto(link);
    await ben.goto(link);
    await vote(ada, "They stay scattered");
    await vote(ada, "one or two large clumps");
    await vote(ben, "many stripes");
    await ben.reload();
    await expect(choice(ben, "many stripes")).toBeChecked();
    await expectReading(teacher, "votes", 2);
    await cy.goto(link);
    await vote(cy, "one or two large clumps");
    await expect(teacher.getByText("3 of 3 have answered")).toBeVisible();
    await expectAccessible(ada);

    await press(teacher, "Close the vote");
    await expect(choice(ada, "many stripes")).toBeDisabled();
    await expect(tally(teacher)).toHaveCount(0);
    expect(heard.join()).toContain('"phase":"closed"');
    expect(heard.join()).not.toMatch(/"counts"|"ballots"/);
    await press(teacher, "Reveal the votes");
    for (const page of [teacher, ...students])
      await expect(tally(page)).toHaveText(["0 votes", "1 vote", "2 votes"]);
  });

  await test.step("all see the same test, and each their own verdict", async () => {
    await press(teacher, "Run the test");
    await expect(verdict(ada).locator("strong:visible")).toHaveText("As you predicted.");
    await expect(verdict(ben).locator("strong:visible")).toHaveText("Not what you predicted.");
    await expectSameRuns(teacher, students);
    await expectAccessible(teacher);
    await teacher.getByRole("slider").press("Home");
    await expect(cy.getByRole("img", { name: "With J₀ = 0: disordered" })).toBeVisible();
    await expect(cy.getByRole("slider")).toBeDisabled();
    await expect(cy.getByRole("slider")).toHaveValue("0");
  });

  await test.step("votes outlive the teacher's reload and the server", async () => {
    await goTo(teacher, "Next step");
    await expect(heading(cy)).toHaveText("Add repulsion");
    await vote(cy, "many stripes");
    await expectReading(teacher, "votes", 1);
    await teacher.reload();
    await expectReading(teacher, "votes", 1);
    // One student's phone is off from here, so only the teacher's page can bring that vote back.
    await cy.goto("about:blank");
    await server.stop();
    await choice(ada, "They stay scattered").check();
    await server.start();
    await vote(ben, "many stripes");
    await expectReading(teacher, "votes", 3);
    await cy.goto(link);
    await expect(choice(cy, "many stripes")).toBeChecked();
    await press(teacher, "Close the vote", "Reveal the votes", "Run the test");
    await expect(verdict(cy).locator("strong:visible")).toHaveText("As you predicted.");
    await expectSameRuns(teacher, students);
  });

  await test.step("a second vote starts from nothing, and the table has both", async () => {
    await goTo(teacher, "Next step");
    await expect(heading(ada)).toHaveText("Turn up the heat");
    await vote(ada, "They keep their pattern");
    await press(teacher, "Close the vote", "Vote again");
    await expect(ada.getByRole("radio", { checked: true })).toHaveCount(0);
    await vote(ada, "They scatter");
    await press(teacher, "Close the vote", "Reveal the votes", "Run the test");
    await expect(verdict(ada).locator("strong:visible")).toHaveText("As you predicted.");
    const lines = String((await downloaded(teacher, () => press(teacher, "Save the votes"))).bytes)
      .trim()
      .split("\n");
    expect(lines[0]).toBe("step,question,round,choice,votes");
    expect(lines[3]).toBe("patterns/1,What will the particles do?,1,They form one or two large clumps,2");
    expect(
      lines
        .slice(1)
        .map((line) => line.at(-1))
        .join(""),
    ).toBe(["012", "120", "010", "100"].join(""));
  });

  await test.step("a student who takes the challenge alone is counted and brought back", async () => {
    await goTo(teacher, "Challenge");
    await expect(verdict(ada)).toContainText("Not yet.");
    await press(ada, "Try it yourself");
    await expect(bar(teacher)).toContainText("3 students are following (1 on their own)");
    await expect(bar(ada)).toContainText("on your own");
    await ada.locator("[data-param=beta]").fill("0.01");
    await ada.keyboard.press("Enter");
    await expect(ada.getByRole("img", { name: "With β = 0.01: disordered" })).toBeVisible();
    await press(teacher, "Bring everyone back");
    await expect(bar(ada)).toContainText("You are following the class");
    await expectSameRuns(teacher, [ada]);
    await press(ada, "My own run");
    await expect(ada.getByRole("img", { name: "With β = 0.01: disordered" })).toBeVisible();
    await press(ada, "Back to the class");
  });

  await test.step("the students' runs fill the teacher's map", async () => {
    await goTo(teacher, "Explore");
    await expect(bar(teacher)).toContainText("3 students are following");
    await press(teacher, "Class experiment");
    const pictures = teacher.locator(".phase canvas");
    for (const [i, student] of students.entries()) {
      await expect(bar(student)).toContainText("Your point");
      await press(student, "Run my point");
      await expect(bar(student)).toContainText("Your picture is on the class's map");
      await expect(pictures).toHaveCount(i + 1);
      const picture = await sitesOn(pictures.last());
      expect(picture === (await sites(student)), "the student's own lattice").toBe(true);
    }
    await expectAccessible(teacher, ".classroom-bar, .phase");
    await server.stop();
    await server.start();
    await teacher.reload();
    await expect(pictures).toHaveCount(3);
    await ben.reload();
    await press(ben, "Run my point");
    await expect(pictures).toHaveCount(4);
    await press(teacher, "End the experiment", "Bring everyone back");
    for (const student of students) {
      await expect(bar(student)).toContainText("You are following the class");
      await expect(bar(student)).not.toContainText("point", { useInnerText: true });
    }
  });
});

test("a follower watches a run as it goes, and a rehearsal gives nothing away", async ({
  page: teacher,
  newVisitor,
}) => {
  await teacher.goto("learn?seed=1#coarse-graining/2");
  await choice(teacher, "Longer").check();
  await press(teacher, "Test my prediction");
  await expect(verdict(teacher)).toBeVisible();
  const student = await newVisitor({ reducedMotion: "no-preference" });
  await student.goto(`./?${await present(teacher)}`);
  await press(teacher, "Close");
  await expect(choice(student, "Longer")).toBeEnabled();
  for (const page of [teacher, student])
    await expect(trial(page, "right")).toHaveAttribute("data-state", "waiting");

  await teacher.emulateMedia({ reducedMotion: "no-preference" });
  await press(teacher, "Close the vote", "Reveal the votes", "Run the test");
  const sweeps = new Set<string | null>();
  const isUnderWay = async () =>
    sweeps.add(await trial(student, "right").locator("[data-sweeps]").textContent()).size > 3;
  await expect.poll(isUnderWay, { intervals: [20] }).toBe(true);
  await expectSameRuns(teacher, [student]);
  await expect(verdict(student)).toHaveText(await verdict(teacher).innerText(), { useInnerText: true });

  await goTo(student, "Explore");
  await expect(bar(student)).toContainText("This is your own copy");
  await press(student, "Back to the class");
  await expect(verdict(student)).toBeVisible();
  await press(student, "Leave the class");
  await expect(button(student, "Test my prediction")).toBeVisible();
  await expect(bar(teacher)).toContainText("No one is following");
});

test("what a class stored in version 1 is still read", async ({ page: teacher, newVisitor }) => {
  const store = (page: Page, entries: Record<string, object>) =>
    page.addInitScript((entries) => {
      for (const [key, value] of Object.entries(entries))
        sessionStorage[key] ??= JSON.stringify({ ...value, version: 1 });
    }, entries);
  const thumbnail = {
    coverage: 0.5,
    beta: 0.2,
    pattern: "stripes",
    picture: { dim: 2, size: 4, bits: "MzM=" },
  };
  await store(teacher, {
    "learn.votes": {
      rounds: [{ id: "a", question: "patterns/1", choices: 3, phase: "revealed", ballots: { x: 2, y: 0 } }],
    },
    "explore.experiment": {
      dealt: {
        id: "b",
        values: { size: "4" },
        coverages: [0.3, 0.5],
        betas: [0.2],
        height: 40,
        thumbnails: [thumbnail],
      },
    },
  });
  await teacher.goto("learn");
  const query = await present(teacher);
  await press(teacher, "Close");
  await expect(tally(teacher)).toHaveText(["1 vote", "0 votes", "1 vote"]);
  await goTo(teacher, "Explore");
  await expect.poll(() => sitesOn(teacher.locator(".phase canvas"))).toBe("1100110011001100");

  const student = await newVisitor(phone);
  await store(student, {
    class: { room: query.replace("room=", ""), recalled: 0, ownAddress: "learn#coverage/2" },
  });
  await student.goto(`./?${query}`);
  await expect(bar(student)).toContainText("Your point: coverage 0.3");
  await press(student, "My own run");
  await expect(student).toHaveURL(/learn#coverage\/2$/);
});
