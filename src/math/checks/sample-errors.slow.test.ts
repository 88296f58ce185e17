import { describe, expect, test } from "vitest";
import { RIGHT_AND_WRONG, TARGETS, verdictOn } from "../../../test/support/submissions.ts";

describe.each(Object.keys(TARGETS))("%s", (target) => {
  test.each(RIGHT_AND_WRONG.filter(({ on }) => on.includes(target)))(
    "$name: fails $fails",
    ({ draw, fails, count }) => {
      const failed = verdictOn(target, draw, count, 1);
      expect(failed).toEqual(fails.length > 0 ? expect.arrayContaining(fails) : []);
    },
  );
});
