import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { fileOf, forged, handIn, linkOf, stiffened, TASK } from "../../../test/support/hand-ins.ts";
import { slid } from "../../../test/support/lessons.ts";
import { writtenJson } from "../../../test/support/written.ts";
import { PRESETS } from "../../problem/presets/index.ts";
import { courseLesson } from "../../teaching/course/editions.ts";
import { COURSE } from "../../teaching/course/index.ts";
import { holdsHandIns, readHandIns } from "./hand-ins.ts";
import { markTable } from "./mark-table.ts";
import { markHandIn, withRepeatsNoted } from "./mark.ts";

const read = (contents, name = "f") => readHandIns({ name, contents });
const mark = async (state, task = { lesson: TASK, step: 0 }) => markHandIn(task, (await read(fileOf(state)))[0]);
const withStep = (fields) => ({ ...TASK, steps: [{ ...TASK.steps[0], ...fields }] });

describe("a mark", () => {
  test("has each goal's figure and verdict", async () => {
    expect(await Promise.all([3, 60, 200].map((across) => mark(handIn("A", stiffened(across)))))).toMatchObject([
      { result: "not passed", met: [false, true], figures: [expect.closeTo(0.702481, 6), expect.closeTo(6.09, 2)] },
      { result: "passed", met: [true, true], lockedChanges: [], notes: [], answer: "It narrows the cloud." },
      { result: "not passed", met: [true, false] },
    ]);
  });

  test("measures a look-alike task by the teacher's corridor, and names the change", async () => {
    const state = forged("F");
    expect((await mark(state, { lesson: state.lesson, step: 0 })).result).toBe("passed");
    expect(await mark(state)).toMatchObject({
      result: "locked changed",
      lockedChanges: ["corridor"],
      figures: [expect.closeTo(0.702481, 6), expect.anything()],
      met: [false, false],
      notes: ["Its copy of the task differs from yours: problem."],
    });
  });

  test.each([
    [withStep({ goals: [{ figure: "corridorLoss", below: 0.9 }] }), "Its copy of the task differs from yours: goals."],
    [withStep({ controls: ["noise"] }), "Its copy of the task differs from yours: what may be changed."],
    [withStep({ writtenQuestion: "2 + 2?" }), "Its copy of the task differs from yours: prompt."],
    [{ steps: 7 }, "Its copy of the task is damaged."],

    [undefined, "It does not say which task it is for."],
  ])("never depends on the copy of the task: %#", async (lesson, note) =>
    expect(await Promise.all([3, 60].map((across) => mark(handIn("F", stiffened(across), { lesson }))))).toMatchObject([
      { result: "not passed", notes: [note] },
      { result: "passed", notes: [note] },
    ]),
  );

  test("takes the teacher's blocks, so that renaming them gains nothing", async () => {
    const task = { lesson: COURSE.release, name: "release", step: 2 };
    const { problem } = COURSE.release.steps[2].setup;
    const blocks = problem.blocks.map((block, n) => ({ ...block, name: ["branch", "trunk", "local"][n] }));
    expect((await mark(handIn("F", { ...problem, blocks }), task)).figures).toEqual([expect.closeTo(0.488, 3)]);
  });

  test("reads a goal at the probe that was handed in", async () => {
    const task = { lesson: COURSE.denoiser, name: "denoiser", step: 2 };
    const { problem } = COURSE.denoiser.steps[2].setup;
    const at = (probe) =>
      mark(handIn("P", problem, { setup: { problem, probe }, lesson: "denoiser", edition: 3, step: 2 }), task);
    expect(await Promise.all([[0, 0], [0, 3], undefined].map(at))).toMatchObject([
      { result: "passed" },
      { result: "not passed", notes: [] },
      { result: "not passed", notes: [expect.stringMatching(/needs .* the probe/)] },
    ]);
  });

  test("of an earlier edition is by that edition's problem and goals", async () => {
    const earlier = (name, step, problem, probe) =>
      mark(handIn("E", problem, { setup: { problem, probe }, lesson: name, edition: 2, step }), {
        lesson: COURSE[name],
        name,
        step,
      });
    const [noising, score] = ["noising", "score"].map((name) => courseLesson(name, 2).steps.at(-1));
    expect(await earlier("noising", 3, slid(noising, 12))).toMatchObject({
      result: "passed",
      lockedChanges: [],
      figures: [expect.any(Number), expect.any(Number)],
    });
    expect(await earlier("score", 2, score.setup.problem, [0, 2.45])).toMatchObject({
      result: "passed",
      figures: [null, null],
      notes: [expect.stringMatching(/edition 2 .* control.* is \d/i)],
    });
    expect((await earlier("score", 2, score.setup.problem, [0, 0])).result).toBe("not passed");
  });

  test("of another problem altogether has no figures, and says why", async () =>
    expect(await mark(handIn("", PRESETS.line(), { answer: " " }))).toMatchObject({
      result: "locked changed",
      figures: [null, null],
      notes: [expect.stringMatching(/another dimension/), "It has no name.", "It has no written answer."],
    }));

  test("of another lesson's challenge is no accusation", async () =>
    expect(
      await mark(handIn("A", COURSE.solvers.steps[2].setup.problem, { lesson: "solvers", step: 2 })),
    ).toMatchObject({
      result: "other task",
      figures: [null, null],
      met: [false, false],
      lockedChanges: [],
    }));

  test("notes a name that comes twice, however it is spelt", async () => {
    const marks = withRepeatsNoted(
      await Promise.all(["Zoë B", "zoe\u0308  b", "C"].map((name) => mark(handIn(name, stiffened(50))))),
    );
    expect(marks.map(({ notes }) => notes.join())).toEqual([...Array(2).fill("2 hand-ins have this name."), ""]);
  });

  test("shares a column among goals on one figure", async () => {
    const goals = [{ above: 0.5 }, { below: 2 }].map((bound) => ({ figure: "spread", time: 0.5, ...bound }));
    const [header, row] = markTable(goals, [
      await mark(handIn("A", stiffened(3)), { lesson: withStep({ goals }), step: 0 }),
    ]);
    expect([header.slice(0, 5), row.slice(3, 5)]).toEqual([
      ["name", "result", "spread@0.5", "goalsMet", "goals"],
      [2, 2],
    ]);
  });
});

describe("hand-ins are found", () => {
  const states = ["Ada", "Zoë"].map((name, n) => handIn(name, stiffened(50 + n)));
  const [a, b] = states.map(linkOf);
  const wrapped = (text, width, joint) => text.match(new RegExp(`.{1,${width}}`, "g")).join(joint);
  const zip = (members) =>
    zipSync(Object.fromEntries(Object.entries(members).map(([path, text]) => [path, strToU8(text)])));

  test.each([
    ["a list", `${a}\n${b}\n`],
    ["one line", `${a} ${b}`],
    ["one word", a + b],
    ["a pasted file, and then a link", `${fileOf(states[0])}\n${b}`],
    ["files pasted among words", states.map((state) => `Dear all {sic},\n${fileOf(state)}\nThanks }`).join("\n")],
    [
      "an Excel file, behind other words",
      zip({
        "[Content_Types].xml": "<Types/>",
        "xl/worksheets/sheet1.xml": `<c><t>mine</t></c><hyperlink ref="A1" location="${a.split("#")[1]}"/>`,
        "xl/worksheets/_rels/sheet1.xml.rels": `<Relationship Target="${b}"/>`,
      }),
    ],
    ["a form's CSV", `Time,Name,Link\r\n9:00,Ada,"${a}"\r\n9:05,Zoë,${b}\r\n`],
    ["sentences", `Here it is: <${a}>. Thanks\nAnd mine (${b}), see https://example.org/notes too`],
    ["wrapped mail", `Hello\n${wrapped(a, 72, "\r\n")}\r\nBest wishes\n> ${wrapped(b, 76, "\n> ")}\n> Thanks`],
    [
      "a saved mail",
      `Content-Transfer-Encoding: quoted-printable\n\n${wrapped(`${a} ${b}`.replaceAll("=", "=3D"), 75, "=\n")}`,
    ],
    [
      "a scanner's links",
      [a, b].map((link) => `https://scan.example/?url=${encodeURIComponent(link)}&data=05`).join("\n"),
    ],
    ["a web page", [a, b].map((link) => `<p><a href="${link}">${link}</a></p>`).join("")],
    ["UTF-16", Buffer.from(`\ufeff${a}\r\n${b}`, "utf16le")],
    ["files pasted one after another", states.map(fileOf).join("\n")],
    ["an archive", zip({ "Ada_1/a.json": fileOf(states[0]), "__MACOSX/._a": "x", "Z/.DS_Store": "x", "Z/b.html": b })],
    [
      "a Word file",
      zip({
        "[Content_Types].xml": "<Types/>",
        "word/document.xml": [a, b]
          .map((link) => `<w:p><w:t>${link.slice(0, 99)}</w:t><w:t>${link.slice(99)}</w:t></w:p>`)
          .join(""),
      }),
    ],
  ])("in %s", async (_, contents) => {
    expect((await read(contents)).map(({ student, solution }) => [student, solution?.setup.problem])).toEqual(
      states.map(({ student, setup }) => [student, setup.problem]),
    );
    expect(await holdsHandIns({ name: "f", contents })).toBe(true);
  });

  test("in a file whose answer quotes a link", async () =>
    expect(await read(fileOf({ ...states[0], answer: b }))).toMatchObject([
      { student: "Ada", solution: { answer: b } },
    ]));

  test("twice, if two lines of a list have the same link", async () =>
    expect((await read(`A: ${a}\nB: ${a}`)).map(({ source }) => source)).toEqual(["f, line 1 (A)", "f, line 2 (B)"]));

  test("in an exported problem, which has no name", async () =>
    expect(await read(writtenJson(stiffened(50)))).toMatchObject([
      { student: "", solution: { setup: { problem: stiffened(50) } } },
    ]));

  test("and each damaged one is told apart, by its name where that survived", async () => {
    const text = `A: ${a.slice(0, 700)}\nB, https://lab.example/\nC: https://lab.example/#state=\n${b}`;
    expect(await read(text)).toMatchObject([
      { source: "f, line 1 (A)", student: "Ada", error: expect.stringMatching(/cut off/) },
      { source: "f, line 2 (B)", student: "", error: expect.stringMatching(/cut off/) },
      { source: "f, line 3 (C)", student: "", error: expect.stringMatching(/cut off/) },
      { source: "f, line 4", student: "Zoë", solution: expect.anything() },
    ]);
  });

  test.each([
    [fileOf(states[1]).slice(0, 500), "Zoë", /cut off/],
    [fileOf({ ...states[1], setup: { problem: { ...stiffened(3), target: 1 } } }), "Zoë", /target/],
    [writtenJson(TASK), "", /is the task itself, and not a solution/],
    ["x,y\n1,2", "", /holds no hand-in/],
    ["", "", /empty/],
    [zip({ a: "x" }).slice(0, 40), "", /cut off or damaged/],
  ])("or else the reason is given: %#", async (contents, student, error) =>
    expect(await read(contents)).toMatchObject([{ source: "f", student, error: expect.stringMatching(error) }]),
  );

  test("in a mail's body and attachments, but not in the task that it quotes or in its pictures", async () => {
    const part = (type, text, name) =>
      `--B\nContent-Type: ${type}\n${name ? `Content-Disposition: attachment; filename="${name}"\n` : ""}Content-Transfer-Encoding: base64\n\n${wrapped(Buffer.from(text).toString("base64"), 76, "\n")}\n`;
    const mail = (sender, ...parts) =>
      `From x@example.org Mon Jan  4 09:00:00 2027\nFrom: ${sender} <x@example.org>\nMIME-Version: 1.0\nContent-Type: multipart/mixed; boundary=B\n\n${parts.join("")}--B--\n`;
    const quoted = `Attached.\n> ${linkOf({ version: 1, setup: TASK.steps[0].setup, lesson: TASK })}`;
    const mailbox = [
      mail(
        "A",
        part("text/plain", quoted),
        part("application/json", fileOf(states[0]), "a.json"),
        part("image/png", "PNG", "logo.png"),
      ),
      mail("Z", part("text/plain", b)),
      mail("Q", part("text/plain", quoted)),
    ];
    expect(await read(mailbox.join("\n"))).toMatchObject([
      { source: "f, mail 1 (A), a.json", student: "Ada" },
      { source: "f, mail 2 (Z)", student: "Zoë" },
      { source: "f, mail 3 (Q)", error: expect.stringMatching(/holds no hand-in/) },
    ]);
  });

  test("but a problem, a task or a table that is opened beside a task is none", async () => {
    const others = [writtenJson(stiffened(3)), writtenJson(TASK), "x,y\n1,2"];
    expect(await Promise.all(others.map((contents) => holdsHandIns({ name: "f", contents })))).toEqual([
      false,
      false,
      false,
    ]);
  });
});

test.each(["From ", "From", "From - Sat Apr 12 2025 15:59:28", "From a@example.org Sat Apr 12 15:59:28 2025 +0200"])(
  "a mailbox whose separator is %j yields every student",
  async (separator) => {
    const mail = (name) =>
      `${separator}\nFrom: ${name} <${name}@example.org>\nContent-Type: text/plain\nContent-Transfer-Encoding: base64\n\n${Buffer.from(linkOf(handIn(name, stiffened(60)))).toString("base64")}\n`;
    const handIns = await read(["A", "B", "C"].map(mail).join("\n"));
    expect(handIns.map(({ student }) => student)).toEqual(["A", "B", "C"]);
  },
);

test.each([["guides"], [{ ...TASK, title: "Another", steps: [{ ...TASK.steps[0], text: "Do something else." }] }]])(
  "a hand-in that would pass, but was made for another lesson, does not: %#",
  async (lesson) => {
    expect(await mark({ ...handIn("A", stiffened(60)), lesson })).toMatchObject({
      result: "other task",
      met: [false, false],
    });
  },
);
