/** The settings of classifier-free guidance. `guided.ts` has the field that they make. */

export interface Guidance {
  readonly class: string;
  /** w, which is 1 by default. At 0 the class is ignored altogether. */
  readonly weight?: number;
  /** The window, which is by default the whole horizon. */
  readonly from?: number;
  readonly to?: number;
}

export const weightOf = (guidance?: Guidance): number => (guidance ? (guidance.weight ?? 1) : 0);

/** Whether the particles follow the marginals of the class, or of the whole target. */
export const hasExactMarginal = (guidance?: Guidance): boolean => [0, 1].includes(weightOf(guidance));

/** The class that the particles are led to, if it is not ignored. */
export const guidedClassOf = (guidance?: Guidance): string | undefined =>
  weightOf(guidance) > 0 ? guidance?.class : undefined;
