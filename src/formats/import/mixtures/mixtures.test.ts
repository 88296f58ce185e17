import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/close.ts";
import { interpret } from "../interpret.ts";

/** With two components in two dimensions, the shapes of the arrays do not show which axis is which. */
const weights = [0.25, 0.75];
const means = [
  [1, 2],
  [3, 4],
];
const stack = [
  [
    [4, 1],
    [1, 0.5],
  ],
  [
    [9, 3],
    [3, 2],
  ],
];
const last = [0, 1].map((i) => [0, 1].map((j) => stack.map((matrix) => matrix[i][j])));
const diagonal = [
  [
    [4, 0],
    [0, 1],
  ],
  [
    [9, 0],
    [0, 16],
  ],
];
const logs = (rows) => rows.map((row) => row.map(Math.log));
const read = (file, request) => interpret(JSON.stringify(file), request);

test.each([
  ["pi and a stack named sigma", { pi: weights, mu: means, sigma: stack }, stack],
  ["a capital Sigma", { weights, mu: means, Sigma: last }, stack],
  ["a capital Sigma that is symmetric only with the components first", { weights, mu: means, Sigma: stack }, stack],
  [
    "mclust's columns",
    {
      pro: weights,
      mean: [
        [1, 3],
        [2, 4],
      ],
      variance: { sigma: last },
    },
    stack,
  ],
  ["its first guess nested beside it", { weights, means, covs: stack, init: { means: stack } }, stack],
  ["a list of components", weights.map((weight, k) => ({ weight, mean: means[k], covariance: stack[k] })), stack],
  [
    "a Cholesky factor",
    {
      probs: weights,
      loc: means,
      scale_tril: [
        [
          [2, 0],
          [0.5, 0.5],
        ],
        [
          [3, 0],
          [1, 1],
        ],
      ],
    },
    stack,
  ],
  [
    "variances",
    {
      priors: weights,
      means,
      variances: [
        [4, 1],
        [9, 16],
      ],
    },
    diagonal,
  ],
  ...["std", "stds", "scale"].map((name) => [
    name,
    {
      weights,
      loc: means,
      [name]: [
        [2, 1],
        [3, 4],
      ],
    },
    diagonal,
  ]),
  [
    "logits and log_std",
    {
      logits: [0, Math.log(3)],
      loc: means,
      log_std: logs([
        [2, 1],
        [3, 4],
      ]),
    },
    diagonal,
  ],
  [
    "MATLAB's diagonals",
    {
      ComponentProportion: weights,
      mu: means,
      Sigma: [
        [4, 9],
        [1, 16],
      ],
    },
    diagonal,
  ],
  ["R's word in a list", { weights, means, covariances: stack[0], covariance_type: ["tied"] }, [stack[0], stack[0]]],
])("a mixture with %s is read", (_, file, covariances) => {
  const { contents, notes } = read(file);
  expectClose(
    contents.components.map(Object.values),
    weights.map((weight, k) => [weight, means[k], covariances[k]]),
    1e-15,
  );
  expect(notes.join()).not.toMatch(/not used(?!: init)|sigma-is/);
});

test("deviations that happen to be symmetric are no tied matrix", () => {
  const sigma = [
    [2, 1],
    [1, 3],
  ];
  expect(() => read({ weights, mu: means, sigma })).toThrow(/read in two ways/);
  for (const [file, request] of [[{ std: sigma }], [{ sigma }, { sigmaIs: "deviation" }]])
    expect(read({ weights, mu: means, ...file }, request).contents.components[1].covariance).toEqual([
      [1, 0],
      [0, 9],
    ]);
});

test("weights that are absent are equal, unless another array could be them", () => {
  expect(read({ means, covs: stack }).notes).toEqual([expect.stringContaining("were given equal weights")]);
  expect(read({ means, covs: stack, p: weights }).contents.components[1].weight).toBe(0.75);
  expect(() => read({ means, covs: stack, alpha: [1, 3] })).toThrow(/^weights is missing.*"alpha" \(2\)/);
});

test.each([
  [{ weights: [-1, -2], means, covs: stack }, /^weights\[0\] is -1.*logits/],
  [
    {
      weights,
      means,
      std: [
        [2, -1],
        [3, 4],
      ],
    },
    /^std\[0\] is not positive definite/,
  ],
])("%j is refused", (file, message) => expect(() => read(file)).toThrow(message));
