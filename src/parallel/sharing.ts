import type { Sharing } from '../base/report.js';

/** The time that some threads have spent side by side. */
export type SharedTime = Omit<Sharing, 'serialShare'>;

/** With the serial share of a run whose stages took these `times`, in seconds. */
export function sharingOf({ seconds, threadSeconds }: SharedTime, times: Record<string, number>): Sharing {
  const serial = Math.max(0, Object.values(times).reduce((sum, time) => sum + time, 0) - seconds);
  return { seconds, threadSeconds, serialShare: serial / (serial + threadSeconds) || 0 };
}
