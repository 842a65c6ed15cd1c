// Flat-shaded triangles with their edges drawn in, in one pass.
import { BufferAttribute, BufferGeometry, DoubleSide, Mesh, ShaderMaterial, Sphere, Vector3, Vector4 } from 'three';
import type { Colour } from './colours.js';
import type { Cut } from './section.js';

const VERTEX = `
  uniform vec4 cut;
  attribute vec4 tint;
  varying vec3 vTint, vCorner, vEye;
  varying float vBeyond;
  void main() {
    int corner = gl_VertexID % 3;
    vCorner = vec3(corner == 0, corner == 1, corner == 2);
    // The tint's last byte names a corner whose far edge is hidden, by lifting its coordinate clear of zero.
    int hidden = int(255.0 * tint.a + 0.5) - 1;
    vCorner += vec3(hidden == 0, hidden == 1, hidden == 2);
    vTint = tint.rgb;
    vBeyond = dot(position, cut.xyz) - cut.w;
    vEye = (modelViewMatrix * vec4(position, 1.0)).xyz;
    gl_Position = projectionMatrix * vec4(vEye, 1.0);
  }`;

const FRAGMENT = `
  uniform float opacity, backShade;
  varying vec3 vTint, vCorner, vEye;
  varying float vBeyond;
  void main() {
    vec3 normal = normalize(cross(normalize(dFdx(vEye)), normalize(dFdy(vEye))));
    vec3 perPixel = fwidth(vCorner);
    if (vBeyond > 0.0) discard;
    float light = 0.68 + 0.3 * dot(normal, vec3(-0.42, 0.62, 0.66)) + 0.14 * abs(normal.z);
    if (!gl_FrontFacing) light *= backShade;
    vec3 pixels = vCorner / max(perPixel, 1e-6);
    float edge = 1.0 - smoothstep(0.1, 1.1, min(pixels.x, min(pixels.y, pixels.z)));
    // Edges fade on triangles of a few pixels, or a fine mesh would be all edge.
    edge *= 1.0 - smoothstep(0.08, 0.5, max(perPixel.x, max(perPixel.y, perPixel.z)));
    gl_FragColor = opacity < 1.0
      ? vec4(vTint * light, mix(opacity, 0.34, edge))
      : vec4(vTint * light * (1.0 - 0.45 * edge), 1.0);
  }`;

export class Facets extends Mesh<BufferGeometry, ShaderMaterial> {
  /** `backShade` darkens the far side of a triangle, so that the inside of a shell reads as such. */
  constructor({ opacity = 1, backShade = 1 }: { opacity?: number; backShade?: number } = {}) {
    const uniforms = { cut: { value: new Vector4() }, opacity: { value: opacity }, backShade: { value: backShade } };
    const isSolid = opacity === 1;
    const material = new ShaderMaterial({
      vertexShader: VERTEX,
      fragmentShader: FRAGMENT,
      uniforms,
      side: DoubleSide,
      transparent: !isSolid,
      depthWrite: isSolid,
      // Lines and overlays that lie in a solid face win over it.
      polygonOffset: isSolid,
      polygonOffsetFactor: 1,
      polygonOffsetUnits: 1,
    });
    super(new BufferGeometry(), material);
  }

  /** Replaces the triangles. `vertexOf` gives corner `k` of a face, and `hiddenOf` k + 1 to hide the edge opposite, or 0. */
  fill(
    positions: Float32Array,
    count: number,
    vertexOf: (face: number, k: number) => number,
    colourOf: (face: number) => Colour,
    hiddenOf?: (face: number) => number,
  ): void {
    const corners = new Float32Array(9 * count);
    const tints = new Uint8Array(12 * count);
    for (let face = 0, at = 0; face < count; face++) {
      const colour = colourOf(face);
      const hidden = hiddenOf?.(face) ?? 0;
      for (let k = 0; k < 3; k++) {
        const from = 3 * vertexOf(face, k);
        tints[12 * face + 4 * k + 3] = hidden;
        for (let axis = 0; axis < 3; axis++, at++) {
          corners[at] = positions[from + axis];
          tints[12 * face + 4 * k + axis] = colour[axis];
        }
      }
    }
    this.geometry.dispose();
    this.geometry = new BufferGeometry()
      .setAttribute('position', new BufferAttribute(corners, 3))
      .setAttribute('tint', new BufferAttribute(tints, 4, true));
    // Everything is placed within this sphere, which saves three.js from measuring it at each step of the slider.
    this.geometry.boundingSphere = new Sphere(new Vector3(), 1);
  }

  clip({ normal, offset }: Cut): void {
    this.material.uniforms.cut.value.set(...normal, offset);
  }
}
