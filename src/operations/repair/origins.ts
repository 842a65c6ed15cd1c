// The origin of a triangle is the triangle of the soup that it came from, or one of these.

/** A triangle that closes a hole. */
export const HOLE_PATCH = -1;
/** One that does so along the faces of a tetrahedral mesh, and is yet to be drawn taut. */
export const ROUGH_PATCH = -2;
