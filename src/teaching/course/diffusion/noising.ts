/** Lessons 9 to 11: a diffusion model, its score and its denoiser. */

import { lessonOf } from "../../lesson-versions.ts";
import { cloudWith, symbols, tex } from "../parts.ts";
import { diffusionTo, EIGHT_BLOBS, SQUARE, THREE_BLOBS } from "./scenes.ts";

const diffusion = { problem: diffusionTo(THREE_BLOBS), layers: cloudWith(), route: false, camera: SQUARE };

export const NOISING = {
  noising: lessonOf("Noising, and its reversal", [
    {
      text: "A diffusion model makes new samples that look like its data. Here the data are three blobs, and the animation runs backwards, from the data at t = 1 to t = 0.\n\nThis is called noising: each point is shrunk toward the origin while noise is added. What is left is one round Gaussian, in the dashed ring, called pure noise. The signal is the fraction of the original data point that remains. At t = 0.6 it is 0.5.",
      terms: ["diffusion model", "data", "noising", "pure noise", "signal"],
      formula: tex`\begin{gathered} X_t = \alpha\, y + \sqrt{1-\alpha^2}\;\varepsilon \\ \alpha = \exp\!\Big(-\tfrac12 \int_t^1 \kappa\; dt\Big) \end{gathered}`,
      symbols: {
        ...symbols("t", "X_t", "y"),
        "\\alpha": "the signal",
        "\\varepsilon": "a draw of pure noise",
        ...symbols("\\kappa", "dt"),
      },
      setup: { ...diffusion, time: 1, playing: true, backwards: true },
    },
    {
      text: "Now the animation runs forwards, from pure noise to the data. This is called sampling, and it passes through the same clouds in reverse.\n\nIn reverse, the shrinking becomes a push away from the origin, called the drift. The random kicks continue, so the particles must be steered to end on the data. A diffusion model trains a network to steer them. Here the model is a bridge whose target is the data, so the steering is known exactly. Most courses count time the other way, with the data at 0: see Notation.",
      terms: ["sampling", "drift", "network"],
      formula: tex`dX_t = \big(\tfrac12 \kappa X_t + u\big)\,dt + \sqrt{\kappa}\;dW`,
      symbols: {
        ...symbols("X_t"),
        dX_t: "the particle's move in the time dt",
        ...symbols("\\kappa", "u", "dt", "dW"),
      },
      setup: { ...diffusion, playing: true },
    },
    {
      text: "Suppose the data were eight blobs and not three. How would the cloud differ now, at t = 0.2, where the signal is 0.05?",
      setup: { ...diffusion, time: 0.2 },
      question: {
        choices: ["It would show eight faint blobs", "It would be clearly wider", "Hardly at all"],
        answer: 2,
        explanation:
          "Both clouds are one round blob with a spread of 1.42. Noising erases the data, so every diffusion model can start from the same pure noise. Press play to see the two clouds become different.",
        reveal: {
          ...diffusion,
          pinned: diffusionTo(THREE_BLOBS, "Three blobs"),
          problem: diffusionTo(EIGHT_BLOBS, "Eight blobs"),
          time: 0.2,
        },
      },
    },
    {
      text: "The noise rate is how fast noise is added, and the schedule gives the rate at each time. Change the rate in the last fifth, so that the blobs are still blurred at t = 0.8, yet distinct by 0.95.",
      terms: ["noise rate", "schedule"],
      setup: { ...diffusion, time: 0.8 },
      sliders: [{ setting: "noiseRate", label: "Noise rate in the last fifth", min: 0.5, max: 19, intervals: [4] }],
      goals: [
        { figure: "commitment", time: 0.8, below: 0.5 },
        { figure: "commitment", time: 0.95, above: 0.95 },
      ],
      hints: [
        "Think of noising, which starts at t = 1 and runs to the left. What decides how much of the data is left when it reaches 0.8?",
        "A rate of about 12 meets both goals.",
      ],
      learned:
        "The cloud at any time depends only on the total noise added between the data and that time. A schedule changes when each cloud appears, but not which clouds appear.",
    },
  ]),

  score: lessonOf("The score, and the control", [
    {
      text: "The arrows show the score of the noised data, which is what a diffusion model's network learns. Here the score is exact. It points uphill, toward higher density.\n\nThe control that reverses the noising is just the score times the noise rate. Drag the probe: it draws the control and the scaled score, and the two arrows agree everywhere.",
      formula: tex`\begin{gathered} u(x) = \kappa\, \nabla \log p_t(x) \\ dX_t = \kappa\, \big(\tfrac12 X_t + \nabla \log p_t\big)\,dt + \sqrt{\kappa}\;dW \end{gathered}`,
      symbols: {
        ...symbols("u", "x", "\\kappa", "\\nabla", "p_t"),
        ...symbols("X_t"),
        dX_t: "the particle's move in the time dt. Textbooks call this line the reverse-time equation",
        ...symbols("dt", "dW"),
      },
      setup: { ...diffusion, layers: cloudWith("score"), time: 0.6, probe: [1, 1] },
    },
    {
      text: "It is early, and the cloud is almost pure noise. Take a particle that happens to lie at the centre of ending a. Where does the score point there?",
      setup: { ...diffusion, time: 0.1 },
      question: {
        choices: [
          "Nowhere: the particle has arrived",
          "Toward the origin, away from the data",
          "Outward, past the data",
        ],
        answer: 1,
        explanation:
          "The score describes the noised data, which are still one blob at the origin. So the control pulls inward, and keeps the cloud together against the drift and the kicks. The arrows turn toward the data only as the signal grows. Press play to watch them turn.",
        reveal: { ...diffusion, layers: cloudWith("score"), time: 0.1, probe: [0, 3] },
      },
    },
    {
      text: "The score is zero on the peak of each blob. Find another place where the score is almost zero, but where there are few particles. Drag the probe, or tap the stage.",
      setup: { ...diffusion, layers: cloudWith("score"), time: 0.7, probe: [1.2, 1.2] },
      goals: [
        { figure: "scoreLength", time: 0.7, below: 0.6 },
        { figure: "density", time: 0.7, below: 0.03 },
      ],
      hints: [
        "Where else is a landscape flat, besides its peaks?",
        "Put the probe in the middle of all three blobs, or half-way between two of them.",
      ],
      learned:
        "The score is a slope, and does not say how high the density is. Between the blobs, the pulls toward them cancel, so the control gives a particle there no direction. The next random kicks decide where it goes.",
    },
  ]),

  denoiser: lessonOf("The denoiser, and Tweedie's formula", [
    {
      text: "A denoiser takes a noised point and guesses the data point that it came from. Training lowers the squared error, so the best guess is the average of all data points that it could have come from. The lab calls this guess the look-up. The cross is the probe's look-up.\n\nTweedie's formula computes the guess from the score: step along the score, from (1, 1) to (0.30, 0.97), then divide by the signal to reach (0.6, 1.9). So a network that learns the score has also learned the denoiser.",
      terms: ["denoiser", "look-up", "Tweedie's formula"],
      formula: tex`\begin{gathered} \text{loss} = \mathbb E\, \|\hat x_T(X_t) - y\|^2 \\ \hat x_T(x) = \frac{x + (1-\alpha^2)\, \nabla \log p_t(x)}{\alpha} \\ \hat\varepsilon(x) = -\sqrt{1-\alpha^2}\; \nabla \log p_t(x) \end{gathered}`,
      symbols: {
        ...symbols("\\hat x_T"),
        ...symbols("\\mathbb E", "X_t"),
        y: "the data point that the particle was noised from",
        x: "a noised point",
        "\\hat\\varepsilon": "the best guess of the noise in x, which many networks learn instead of the denoiser",
        "\\alpha": "the signal, 0.5 at t = 0.6",
        ...symbols("\\nabla", "p_t"),
      },
      setup: { ...diffusion, time: 0.6, probe: [1, 1] },
    },
    {
      text: "We will draw every particle's look-up as a ring. At this early time, almost no signal is left. Where will a perfect denoiser put the rings?",
      setup: { ...diffusion, time: 0.15 },
      question: {
        choices: ["On the three blobs", "Between the blobs, where there are no data", "Each on its own particle"],
        answer: 1,
        explanation:
          "The denoiser cannot yet tell which blob a point came from, so it returns their average. For pictures, that average is a grey blur, which is why sampling takes many small steps. Press play to see the guesses sharpen.",
        reveal: { ...diffusion, layers: cloudWith("lookUp"), time: 0.15 },
      },
    },
    {
      text: "By this time most guesses are good. The look-up gap is the distance from the guess to the nearest blob's centre. Find a noised point whose guess is still far from all the data. Drag the probe, or tap the stage.",
      terms: ["gap"],
      setup: { ...diffusion, time: 0.6, probe: [0.3, 2] },
      goals: [{ figure: "lookUpGap", time: 0.6, above: 2 }],
      hints: [
        "The look-up is an average over the blobs that a point could have come from. Where are several blobs equally likely?",
        "Put the probe half-way between two blobs, or in the middle of all three.",
      ],
      learned:
        "If a point could have come from several blobs, the denoiser returns their average, which looks like none of them. That guess has the least squared error, but is not a realistic sample.",
    },
  ]),
};
