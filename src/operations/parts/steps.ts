import type { Records, Shelf } from './shelf.js';

/** What each kind of job does. They are loaded on demand, since a process seldom gets them all. */
const STEPS = {
  plan: async () => (await import('./plan.js')).planMesh,
  refine: async () => (await import('./refine.js')).refinePortion,
  mend: async () => (await import('./refine.js')).mendSeams,
  finish: async () => (await import('./finish.js')).finishPart,
  number: async () => (await import('./number.js')).numberParts,
  triangulate: async () => (await import('./point-steps.js')).triangulatePart,
  border: async () => (await import('./point-steps.js')).triangulateBorder,
  merge: async () => (await import('./point-steps.js')).mergePart,
};

type Kind = keyof typeof STEPS;

/** One job, as plain JSON. The `file` that it makes follows from the step and the shelf alone. */
export type Step = {
  [Own in Kind]: { kind: Own; file: string } & Parameters<Awaited<ReturnType<(typeof STEPS)[Own]>>>[0];
}[Kind];

export async function doStep(step: Step, shelf: Shelf): Promise<Records> {
  const work = (await STEPS[step.kind]()) as (step: Step, shelf: Shelf) => Records | Promise<Records>;
  return work(step, shelf);
}

/** Has steps done, here or elsewhere, and keeps their files. */
export interface Workplace extends Shelf {
  /** Resolves once all have their files. They may be done in any order, or at once. It is `until` of the whole work by then. */
  run(steps: Step[], until: number): Promise<void>;
}
