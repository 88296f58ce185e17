/** Each quantity's name on screen, a sentence on what it means, and its formula. Metrics carry their own. */

import { COMMITMENT, PARTICLES, SPREAD, STEPS } from "../../../math/metrics/wording.ts";

export interface Entry {
  readonly label: string;
  readonly meaning: string;
  readonly tex?: string;
}

const tex = String.raw;
const DYNAMICS = tex`dX = (\sigma X + u)\,dt + \sqrt{\kappa}\,dW`;
const PENALTY = tex`\tfrac12 (X-\nu)^{\mathsf T} \beta\, (X-\nu)`;

export const STAND_IN = "The dots are draws from the exact density, not paths.";

export const GLOSSARY = {
  intervals: {
    label: "Intervals",
    meaning:
      "The protocol is constant on each interval of time. Edits apply to all that are selected; Shift-click selects several.",
  },
  timing: { label: "Timing", meaning: "When the protocol switches from one interval to the next, and when it ends." },
  span: {
    label: "Span",
    meaning: "The breaks at which this interval starts and ends. You can also drag them on the timeline.",
  },
  intervalCount: { label: "Count K", meaning: "A new count divides the time into that many equal intervals." },
  horizon: {
    label: "Horizon T",
    meaning: "The time at which the cloud lands on the target. Changing it stretches every interval.",
  },
  guide: { label: "Guide ν", meaning: "The point that the cloud is pulled toward during this interval.", tex: PENALTY },
  stiffness: {
    label: "Stiffness β",
    meaning:
      "How dearly straying from the guide costs, in each direction: stiffer is narrower, and zero is no pull at all.",
    tex: PENALTY,
  },
  stiffnessShape: {
    label: "Stiffness by direction",
    meaning:
      "The ellipse on the stage is the width that this stiffness allows the cloud: one standard deviation at half-time, if it and the noise held all the way between two fixed points.",
    tex: tex`\text{variance} = \frac{\kappa \tanh(\omega T / 2)}{2 \omega}, \quad \omega = \sqrt{\kappa \beta}`,
  },
  entries: {
    label: "Entries",
    meaning: "The matrix, number by number. You can paste a whole one from a spreadsheet, NumPy or MATLAB.",
  },
  drift: {
    label: "Drift σ",
    meaning:
      "A linear flow about the origin that carries every particle for free. It is not a noise level. Shear + stretches along the axes, and shear × along the diagonals.",
    tex: DYNAMICS,
  },
  noise: {
    label: "Noise κ",
    meaning: "The variance that random kicks add per unit of time. More noise also makes steering cheaper.",
    tex: DYNAMICS,
  },
  target: {
    label: "Target",
    meaning:
      "The Gaussian mixture that the cloud lands on exactly, whatever the protocol. Each component is one ending.",
    tex: tex`X_T \sim \sum_k \pi_k\, \mathcal N(m_k, \Sigma_k)`,
  },
  weight: {
    label: "Weight π",
    meaning: "This component's share of the particles. The others share the rest in their present proportions.",
  },
  mean: { label: "Mean m", meaning: "The centre of this component." },
  covariance: {
    label: "Covariance Σ",
    meaning: "The size and shape of this component. Its ellipse lies two standard deviations out.",
  },
  source: { label: "Start", meaning: "Where the particles are at time 0." },
  entrances: { label: "Entrances", meaning: "The Gaussians that the particles start from." },
  waypoints: {
    label: "Waypoints",
    meaning:
      "A waypoint is a mixture that the cloud matches exactly at one time on its way. Waypoints cut the journey into legs.",
  },
  waypoint: { label: "Its components", meaning: "The Gaussians that the cloud is made of at this waypoint's time." },
  coupling: {
    label: "Coupling",
    meaning:
      "Which start goes to which ending. Independent: each picks its ending by the weights alone. Matched: each goes where that takes least effort. Both land exactly. Schrödinger: the cheapest way of all, between ends that have the right weights and means but may differ in shape.",
  },
  plan: {
    label: "Plan",
    meaning: "The share of all particles that goes from each start, in the rows, to each ending, in the columns.",
    tex: tex`\Pi_{ik} = w_i \operatorname{softmax}_k (g_k - C_{ik})`,
  },
  split: {
    label: "Pieces",
    meaning:
      "Split replaces this Gaussian by narrower ones along its longest axis, with the same mean and covariance together, and nearly the same shape. Matching can then send each piece its own way.",
  },
  stochasticity: {
    label: "Stochasticity γ",
    meaning:
      "How much of the noise the particles feel. At 0 they follow an ODE, and at 1 the SDE of the problem. The paths change, and the density does not.",
    tex: tex`dX = (v + \tfrac12 \gamma \kappa \nabla \log p_t)\,dt + \sqrt{\gamma \kappa}\,dW`,
  },
  velocity: {
    label: "Velocity v",
    meaning:
      "How a particle here moves with no noise at all, if the cloud is to keep the same density: the probability flow.",
    tex: tex`v = \sigma x + u - \tfrac12 \kappa \nabla \log p_t`,
  },
  position: { label: "Position", meaning: "Where it stands." },
  corridor: {
    label: "Corridor",
    meaning:
      "The way that you would like the cloud to take. It scores a protocol, but exerts no force: only the guide points pull.",
  },
  until: {
    label: "Until",
    meaning: "The corridor counts up to this time, which leaves the cloud free to split for the landing.",
  },
  obstacles: {
    label: "Obstacles",
    meaning:
      "Gaussian patches that the cloud should avoid, drawn one and two deviations out. A path enters one when it crosses the outer ellipse. They exert no force: Learn finds a way around them.",
  },
  startCount: {
    label: "Points",
    meaning: "How many starts are drawn from the entrances below, with a seed of their own.",
  },
  blockStiffness: {
    label: "Stiffness by block",
    meaning:
      "Each row is a block of coordinates over time, stronger in colour where it is stiffer. Drag the release to change when the stiffness switches.",
  },
  blockVariance: {
    label: "Block variances",
    meaning: "The cloud's variance, added up over each block of coordinates. Lines are exact, and dots are particles.",
  },
  modeError: {
    label: "Mode-weight error",
    meaning:
      "How far the particles' shares of the endings are from the weights. Nine in ten sets of perfect samples fall in the band.",
    tex: tex`\tfrac12 \sum_k \big|\, \overline{\rho_k(X_T)} - \pi_k \big|`,
  },
  probe: {
    label: "Probe",
    meaning:
      "What the exact solution says at one place, now. The bars are the responsibilities: the chance that a path through here reaches each ending.",
    tex: tex`\rho_k(x) = \frac{\sum_i \Pi_{ik}\, \mathcal N(x;\, \mu_{ik}, \Sigma_{ik})}{p_t(x)}`,
  },
  control: {
    label: "Control u",
    meaning: "The velocity that steers a particle here. The paper calls it the score.",
    tex: tex`u(x) = \kappa \sum_k \rho_k(x)\,(\lambda_k - \Lambda_k x)`,
  },
  force: {
    label: "Force",
    meaning:
      "The acceleration with which the control pushes a particle here, averaged over the velocities that particles have here.",
  },
  momentum: {
    label: "Momentum",
    meaning:
      "Each particle has a velocity as well as a position. The noise and the control are forces, so paths are smooth and cannot turn at once.",
    tex: tex`dx = v\,dt, \quad dv = (u - \text{friction} \cdot v)\,dt + \sqrt{\kappa}\,dW`,
  },
  risk: {
    label: "Risk",
    meaning:
      "The share of paths that ever enter the obstacle's outer ellipse. It is counted on seeded paths of the SDE. Learn meets the limit that you state, or says what stops it.",
  },
  plane: {
    label: "Plane",
    meaning:
      "The two coordinates in which the corridor and the obstacles lie. The stage shows them only in that plane.",
  },
  score: {
    label: "Score",
    meaning: "The direction in which the cloud's density rises fastest. It is not the control.",
    tex: tex`\nabla \log p_t(x)`,
  },
  logDensity: {
    label: "Log-density",
    meaning: "The natural logarithm of the cloud's exact density here.",
    tex: tex`\log p_t(x)`,
  },
  lookUp: {
    label: "Look-up",
    meaning:
      "Where a particle here ends, on average, or reaches the next waypoint. The dashed ellipses show all the places where it may end.",
    tex: tex`\hat x_T(x) = \mathbb E[X_T \mid X_t = x]`,
  },
  metrics: {
    label: "Metrics",
    meaning: "Numbers that sum up a protocol. All come from the closed form, not from the particles.",
  },
  commitment: COMMITMENT,
  spread: SPREAD,
  steps: STEPS,
  overlap: {
    label: "Corridor overlap",
    meaning:
      "How near the cloud is to the midline's point for that time. A particle counts 1 on that point, 0.61 straight across on the corridor's edge, and less beyond.",
    tex: tex`\mathbb E\, \exp\!\big(-\tfrac12 (X_t-b)^{\mathsf T} \Omega^{-1} (X_t-b)\big)`,
  },
  forward: {
    label: "Forward Riccati R",
    meaning: "The eigenvalues of R: the variance that has built up since the start, held back by the stiffness.",
    tex: tex`\dot R = \kappa I + \sigma R + R \sigma^{\mathsf T} - R \beta R`,
  },
  backward: {
    label: "Backward Riccati J",
    meaning: "The eigenvalues of J: how strongly the stiffness that still lies ahead pulls already.",
    tex: tex`-\dot J = \beta + \sigma^{\mathsf T} J + J \sigma - \kappa J^2`,
  },
  simulation: {
    label: "Simulation",
    meaning: "How the particles are moved. The density and the figures are exact whatever you choose.",
  },
  integrator: {
    label: "Integrator",
    meaning:
      "Euler–Maruyama follows the control, with an error that shrinks with the step. Heun's method takes twice the work, and its error shrinks with the step's square. The exact sampler has no step error.",
    tex: tex`X \leftarrow X + (\sigma X + u)\,h + \sqrt{\kappa h}\,\xi`,
  },
  sampler: {
    label: "Sampler",
    meaning:
      "DDIM, DDPM and DPM-Solver++(2M) evaluate the denoiser once per step. Their steps are evenly spaced, which diffusers calls trailing, and nothing is clipped. The Euler scheduler of diffusers is DDIM, and its ancestral form is DDPM. The three methods below them follow the bridge's own SDE, and take at least one step per timestep.",
  },
  particles: PARTICLES,
  seed: {
    label: "Seed",
    meaning: "The same seed gives the same noise, so an edit deforms the cloud instead of reshuffling it.",
  },
  grade: {
    label: "Your file against exact",
    meaning:
      "Each error stands beside that of as many perfect samples. Density ranks compares the exact density at your points with that at perfect ones, and stray points are those where it is lowest. Projections compares the clouds along each axis, and the kernel distance within balls of several sizes. BW-UVP is the Bures–Wasserstein unexplained variance percentage:",
    tex: tex`100\,\frac{\mathcal W_2^2\big(\mathcal N(\hat\mu,\hat\Sigma),\,\mathcal N(\mu,\Sigma)\big)}{\operatorname{tr}\Sigma}`,
  },
  agreement: {
    label: "Particles against exact",
    meaning:
      "Perfect samples rarely leave the band. A dot that is outside it with every seed is step error, which more particles cannot cure.",
  },
} as const satisfies Record<string, Entry>;

/** What becomes of a source that is more than one point. */
export const COUPLING_NOTES = {
  independent:
    "Each start gets its own bridge to the whole target. This is not the two-marginal Schrödinger bridge: see Coupling.",
  matched: "Each entrance goes to the endings that it reaches with least effort: see Coupling.",
  schrodinger:
    "Each entrance keeps its weight and its mean, and the Schrödinger bridge may change its shape: see Coupling.",
};

export type TermName = keyof typeof GLOSSARY;

export const entryOf = (term: TermName | Entry): Entry => (typeof term === "string" ? GLOSSARY[term] : term);
