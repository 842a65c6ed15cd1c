import type { Piece } from '../../features/compose/pieces.js';
import { TriangleMesh } from '../../stages/prepare/triangle-mesh.js';

/** A copy of a piece to edit. Its sources are the origins of its triangles. */
export function editable({ positions, triangles, origins }: Piece): TriangleMesh {
  return new TriangleMesh(positions, triangles, new Uint8Array(positions.length / 3), origins);
}

/** The triangles that are left, on the vertices as they were numbered. */
export function pieceOf(mesh: TriangleMesh): Piece {
  const { triangles, sources } = mesh.live();
  return { positions: mesh.positions, triangles, origins: sources };
}
