/**
 * The text of the ⓘ hints: each quantity's label, meaning and formula. Metrics define their hints in `math/metrics`.
 */

import { COMMITMENT, PARTICLES, SPREAD, STEPS } from "../../../math/metrics/wording.ts";

export interface Entry {
  readonly label: string;
  readonly meaning: string;
  readonly tex?: string;
}

const tex = String.raw;
const DYNAMICS = tex`dX = (\sigma X + u)\,dt + \sqrt{\kappa}\,dW`;
const PENALTY = tex`\tfrac12 (X-\nu)^{\mathsf T} \beta\, (X-\nu)`;

export const EXACT_DRAWS_NOTE = "The dots are draws from the exact density, not paths.";

export const GLOSSARY = {
  intervals: {
    label: "Intervals",
    meaning:
      "Time is divided into intervals, and each has its own guide point, stiffness, noise and drift. An edit applies to every selected interval. Shift-click to select several.",
  },
  timing: {
    label: "Timing",
    meaning: "The times at which one interval gives way to the next, and the time at which the last interval ends.",
  },
  span: {
    label: "Span",
    meaning: "The times at which this interval starts and ends. You can also drag them on the timeline.",
  },
  intervalCount: {
    label: "Count K",
    meaning: "The number of intervals. If you change it, the time is divided afresh into intervals of equal length.",
  },
  horizon: {
    label: "Horizon T",
    meaning: "The time at which the cloud lands on the target. Changing it stretches every interval.",
  },
  guide: { label: "Guide ν", meaning: "The point that the cloud is pulled toward during this interval.", tex: PENALTY },
  stiffness: {
    label: "Stiffness β",
    meaning:
      "How strongly the guide point pulls the cloud, in each direction. A higher stiffness makes the cloud narrower, and zero means no pull at all.",
    tex: PENALTY,
  },
  stiffnessShape: {
    label: "Stiffness by direction",
    meaning:
      "The stiffness can differ by direction. The ellipse on the stage shows how wide it lets the cloud be: one standard deviation at half-time, for paths between two fixed points that have this stiffness and noise throughout.",
    tex: tex`\text{variance} = \frac{\kappa \tanh(\omega T / 2)}{2 \omega}, \quad \omega = \sqrt{\kappa \beta}`,
  },
  entries: {
    label: "Entries",
    meaning: "The entries of the matrix. You can paste a whole matrix from a spreadsheet, NumPy or MATLAB.",
  },
  drift: {
    label: "Drift σ",
    meaning:
      "A current that carries every particle along at no cost in effort. Its velocity at the point x is σx, so σ is not a noise level. Shear + stretches the cloud along the axes, and shear × stretches it along the diagonals.",
    tex: DYNAMICS,
  },
  noise: {
    label: "Noise κ",
    meaning:
      "The strength of the random kicks: the variance that they add per unit of time. With more noise, the same steering also counts as less effort.",
    tex: DYNAMICS,
  },
  target: {
    label: "Target",
    meaning:
      "The mixture of Gaussians that the cloud lands on exactly, whichever way it travels. Each Gaussian in the mixture is called an ending.",
    tex: tex`X_T \sim \sum_k \pi_k\, \mathcal N(m_k, \Sigma_k)`,
  },
  weight: {
    label: "Weight π",
    meaning:
      "The share of the particles that belongs to this Gaussian. If you change it, the other weights are rescaled so that all add up to 1.",
  },
  mean: { label: "Mean m", meaning: "The centre of this Gaussian." },
  covariance: {
    label: "Covariance Σ",
    meaning: "The size and shape of this Gaussian. Its ellipse is drawn two standard deviations from the centre.",
  },
  source: { label: "Start", meaning: "Where the particles are at time 0." },
  entrances: { label: "Entrances", meaning: "The Gaussians that the particles start from." },
  waypoints: {
    label: "Waypoints",
    meaning:
      "A waypoint is a mixture of Gaussians that the cloud must match exactly at one time on its way. The part of the journey before, between or after waypoints is called a leg.",
  },
  waypoint: { label: "Components", meaning: "The Gaussians that the cloud is made of at this waypoint's time." },
  coupling: {
    label: "Coupling",
    meaning:
      "The coupling decides which start goes to which ending. Independent: every start sends particles to all the endings, in proportion to their weights. Matched: starts are paired with the endings that take least effort to reach. Both land exactly on the target. Schrödinger: the cheapest coupling of all. It keeps the weights and means of the starts and the endings, but may change their shapes.",
  },
  plan: {
    label: "Plan",
    meaning:
      "Each row is a start and each column is an ending. An entry is the share of all particles that goes from that start to that ending.",
    tex: tex`\Pi_{ik} = w_i \operatorname{softmax}_k (g_k - C_{ik})`,
  },
  split: {
    label: "Pieces",
    meaning:
      "Split replaces this Gaussian by several narrower ones along its longest axis. Together the pieces have the same mean and covariance as the original, and nearly the same shape. A matched coupling can then send each piece a different way.",
  },
  stochasticity: {
    label: "Stochasticity γ",
    meaning:
      "How much of the noise the particles feel. At 0 they move without random kicks (an ODE), and at 1 they feel the full noise (the problem's SDE). This changes the individual paths, but not the density of the cloud.",
    tex: tex`dX = (v + \tfrac12 \gamma \kappa \nabla \log p_t)\,dt + \sqrt{\gamma \kappa}\,dW`,
  },
  velocity: {
    label: "Velocity v",
    meaning:
      "The velocity of a particle at this point under the probability flow: a motion without noise under which the cloud has the same density as it has with noise.",
    tex: tex`v = \sigma x + u - \tfrac12 \kappa \nabla \log p_t`,
  },
  position: { label: "Position", meaning: "The coordinates of this point, or of this obstacle's centre." },
  corridor: {
    label: "Corridor",
    meaning:
      "The band that you would like the cloud to follow. It is used to score a protocol, but it exerts no force: only the guide points pull.",
  },
  until: {
    label: "Until",
    meaning:
      "The corridor is scored only up to this time. After that, the cloud can split toward its endings without a penalty.",
  },
  obstacles: {
    label: "Obstacles",
    meaning:
      "Regions that the cloud should avoid. Each is a Gaussian, drawn with ellipses at one and two standard deviations. A path enters an obstacle when it crosses the outer ellipse. Obstacles exert no force: use Learn to find a way around them.",
  },
  startCount: {
    label: "Points",
    meaning:
      "The number of starting points that are drawn at random from the entrances below. The draw has its own seed, separate from that of the simulation.",
  },
  blockStiffness: {
    label: "Stiffness by block",
    meaning:
      "Each row shows the stiffness of one block (a group of coordinates) over time. A stronger colour means a higher stiffness. Drag the Release slider to change the time at which the stiffness switches.",
  },
  blockVariance: {
    label: "Block variances",
    meaning:
      "The variance of the cloud, added up over each block (a group of coordinates). The lines are exact values, and the dots are measured from particles.",
  },
  modeError: {
    label: "Mode-weight error",
    meaning:
      "How much the shares of particles that reach the endings differ from the endings' weights. The band shows sampling noise: nine in ten sets of perfect samples have an error inside it.",
    tex: tex`\tfrac12 \sum_k \big|\, \overline{\rho_k(X_T)} - \pi_k \big|`,
  },
  probe: {
    label: "Probe",
    meaning:
      "The probe shows the exact solution at one point, at the current time. The bars are the responsibilities: the chance that a particle at this point reaches each ending.",
    tex: tex`\rho_k(x) = \frac{\sum_i \Pi_{ik}\, \mathcal N(x;\, \mu_{ik}, \Sigma_{ik})}{p_t(x)}`,
  },
  control: {
    label: "Control u",
    meaning:
      "The velocity that steers a particle at this point toward the target. Chertkov's paper calls it the score, but it differs from the score of a diffusion model.",
    tex: tex`u(x) = \kappa \sum_k \rho_k(x)\,(\lambda_k - \Lambda_k x)`,
  },
  force: {
    label: "Force",
    meaning:
      "The acceleration that the control gives a particle at this point. It depends on the particle's velocity, so this is the average over the particles that pass here.",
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
      "The share of paths that enter the obstacle's outer ellipse at any time. It is estimated from simulated paths with the full noise and a fixed seed. Learn tries to keep the risk below your limit, and tells you why if it cannot.",
  },
  plane: {
    label: "Plane",
    meaning:
      "The two coordinates in which the corridor and the obstacles are defined. They are drawn only while the stage shows these two coordinates.",
  },
  score: {
    label: "Score",
    meaning:
      "The gradient of the log-density. It points in the direction in which the cloud gets denser fastest. It is not the same as the control.",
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
      "The average end point of the particles that pass through this point now. If a waypoint lies ahead, it is their average position at that waypoint. The dashed ellipses show the range of places that they may reach.",
    tex: tex`\hat x_T(x) = \mathbb E[X_T \mid X_t = x]`,
  },
  metrics: {
    label: "Metrics",
    meaning:
      "Numbers that summarise a protocol. They are computed from the exact solution, not from the particles on the stage.",
  },
  commitment: COMMITMENT,
  spread: SPREAD,
  steps: STEPS,
  overlap: {
    label: "Corridor overlap",
    meaning:
      "How close the cloud is to the point on the corridor's midline where it should be at each time. The overlap is an average over the particles: a particle counts 1 at that point, 0.61 on the corridor's edge beside that point, and less further away.",
    tex: tex`\mathbb E\, \exp\!\big(-\tfrac12 (X_t-b)^{\mathsf T} \Omega^{-1} (X_t-b)\big)`,
  },
  forward: {
    label: "Forward Riccati R",
    meaning:
      "The curves are the eigenvalues of the matrix R. R is the variance that the noise has built up since the start, which the stiffness limits.",
    tex: tex`\dot R = \kappa I + \sigma R + R \sigma^{\mathsf T} - R \beta R`,
  },
  backward: {
    label: "Backward Riccati J",
    meaning:
      "The curves are the eigenvalues of the matrix J. J measures how strongly the stiffness between now and the end already pulls on the cloud.",
    tex: tex`-\dot J = \beta + \sigma^{\mathsf T} J + J \sigma - \kappa J^2`,
  },
  simulation: {
    label: "Simulation",
    meaning:
      "How the particles are simulated. These settings do not affect the density or the metrics, which come from the exact solution.",
  },
  integrator: {
    label: "Integrator",
    meaning:
      "The numerical method that moves the particles. The error of Euler–Maruyama is proportional to the step size. Heun's method takes twice the work per step, and its error is proportional to the square of the step size. The exact sampler has no step error.",
    tex: tex`X \leftarrow X + (\sigma X + u)\,h + \sqrt{\kappa h}\,\xi`,
  },
  sampler: {
    label: "Sampler",
    meaning:
      "The method that turns noise into samples. DDIM, DDPM and DPM-Solver++(2M) evaluate the denoiser once per step. They use evenly spaced steps (“trailing” in the diffusers library) and no clipping. In diffusers, the Euler scheduler equals DDIM, and Euler ancestral equals DDPM. The other three methods in the list follow the bridge's SDE, and take at least one step per timestep.",
  },
  particles: PARTICLES,
  seed: {
    label: "Seed",
    meaning:
      "The seed fixes the random numbers. With the same seed every particle gets the same kicks, so an edit deforms the cloud instead of reshuffling it.",
  },
  grade: {
    label: "Your file against exact",
    meaning:
      "Each error of your samples is shown beside the error that the same number of perfect samples would have. “Density ranks” compares the exact density at your points with the density at perfect samples. “Stray points” are your points where the exact density is very low. “Projections” compares the two clouds along each axis. “Kernel dist.” compares their shares inside balls of several sizes. BW-UVP is the Bures–Wasserstein unexplained variance percentage:",
    tex: tex`100\,\frac{\mathcal W_2^2\big(\mathcal N(\hat\mu,\hat\Sigma),\,\mathcal N(\mu,\Sigma)\big)}{\operatorname{tr}\Sigma}`,
  },
  agreement: {
    label: "Particles against exact",
    meaning:
      "Compares the simulated particles with the exact cloud. The band shows the range of sampling noise. If a dot lies outside the band with every seed, the cause is step error: use more steps, because more particles will not help.",
  },
} as const satisfies Record<string, Entry>;

/** For each coupling, the note that explains how a source of more than one point is joined to the target. */
export const COUPLING_NOTES = {
  independent:
    "Each start gets its own bridge to the whole target. This is not the two-marginal Schrödinger bridge: see Coupling.",
  matched: "The particles of each entrance go to the endings that they can reach with least effort. See Coupling.",
  schrodinger:
    "Each entrance keeps its weight and its mean, and the Schrödinger bridge may change its shape: see Coupling.",
};

export type TermName = keyof typeof GLOSSARY;

export const entryOf = (term: TermName | Entry): Entry => (typeof term === "string" ? GLOSSARY[term] : term);
