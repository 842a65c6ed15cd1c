/** Medit's sections: the keyword of each in text files, and its code in binary ones. */
// prettier-ignore
export const CODES = {
  Dimension: 3, Vertices: 4, Edges: 5, Triangles: 6, Quadrilaterals: 7, Tetrahedra: 8, Prisms: 9, Hexahedra: 10,
  TrianglesP2: 24, EdgesP2: 25, QuadrilateralsQ2: 27, TetrahedraP2: 30, HexahedraQ2: 33, Pyramids: 49, End: 54,
  SolAtVertices: 62, TrianglesP3: 90, EdgesP3: 92,
};

export type Keyword = keyof typeof CODES;
