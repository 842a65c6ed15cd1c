// A child and its watchdog thread share two numbers, both in bytes.

/** The most memory that the present job may take. */
export const CAP = 0;
/** The most that it has been seen to take. */
export const PEAK = 1;

/** The watchdog's last words on standard error, by which the parent tells a cap from a crash. */
export const OVER_CAP = 'over the memory cap';
