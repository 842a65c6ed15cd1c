/** Which of our nodes each of TetGen's is. Its mid-nodes lie on the edges 23, 03, 01, 12, 13 and 02. */
export const TETGEN_NODE_ORDER = [0, 1, 2, 3, 9, 7, 4, 5, 8, 6];

/** The same for Triangle, which lists the mid-node opposite each corner. */
export const TRIANGLE_NODE_ORDER = [0, 1, 2, 4, 5, 3];
