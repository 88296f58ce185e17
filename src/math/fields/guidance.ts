/** The settings of classifier-free guidance. `guided.ts` builds the guided drift from them. */

export interface Guidance {
  readonly class: string;
  /** The guidance weight w, which is 1 by default. At 0 the class is ignored altogether. */
  readonly weight?: number;
  /** The time window in which the weight applies. By default it is the whole horizon. */
  readonly from?: number;
  readonly to?: number;
}

export const weightOf = (guidance?: Guidance): number => (guidance ? (guidance.weight ?? 1) : 0);

/**
 * Whether the particles' distribution is known in closed form. It is known at weight 0, which samples the whole target,
 * and at weight 1, which samples the class.
 */
export const hasExactMarginal = (guidance?: Guidance): boolean => [0, 1].includes(weightOf(guidance));

/** The class toward which the particles are guided, or undefined if there is no guidance or its weight is 0. */
export const guidedClassOf = (guidance?: Guidance): string | undefined =>
  weightOf(guidance) > 0 ? guidance?.class : undefined;
