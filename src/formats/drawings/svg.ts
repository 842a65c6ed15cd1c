// What an SVG file paints, in the user units of its root with y negated.
import { type Clip, type Drawing, type Shape, controlPoints } from '../../base/drawing.js';
import { unitOfLength } from '../../base/units.js';
import { extentOf } from '../../operations/planar/intake.js';
import type { Source } from '../source.js';
import { type Affine, IDENTITY, compose, isFinitePath, scaling, transformed, translation } from './curves.js';
import { LeftOut, MOST_DEPTH, MOST_ITEMS, checkExpansion, tooDeep, tooMany } from './limits.js';
import { SvgDocument, type SvgElement, hrefOf } from './svg-document.js';
import { type Measures, fitViewBox, lengthOf, outlineOf, rectangle, transformOf, viewBoxOf } from './svg-geometry.js';
import { type Inherited, cascade, inherit, inheritedAt, isDark, paintName } from './svg-style.js';

const GROUPS = new Set(['g', 'a', 'switch', 'svg', 'symbol']);
const NOT_GEOMETRY = new Set(['text', 'flowRoot', 'image', 'foreignObject']);
const DRAWABLE = new Set([
  ...GROUPS,
  ...NOT_GEOMETRY,
  'use',
  'path',
  'rect',
  'circle',
  'ellipse',
  'line',
  'polyline',
  'polygon',
]);
/** Path data takes at least about this many characters a curve. */
const CHARACTERS_A_CURVE = 16;
/** A clip path counts for this many curves beside its own, since it takes as long to set up. */
const STENCIL_COST = 100;
const METRES_A_PIXEL = 0.0254 / 96;

interface Context {
  /** From the user units here to the drawing's. */
  map: Affine;
  properties: Inherited;
  measures: Measures;
  /** In a clip path, outlines count whatever their paint. */
  isClipPath?: boolean;
  /** How many elements, copies and clip paths lead here. */
  depth: number;
  name?: string;
  layer?: string;
}

export async function readSvg(bytes: Uint8Array, source: Source): Promise<Drawing> {
  const document = new SvgDocument(bytes, source);
  await cascade(document);
  const [root] = document.elements;
  checkCopies(root, document);

  const unmeasured = { width: NaN, height: NaN, fontSize: 16, source };
  const size = ['width', 'height'].map((key) => lengthOf(root.attributes[key], NaN, unmeasured) ?? NaN);
  const [x, y, width, height] = viewBoxOf(root) ?? [0, 0, ...size];
  const painter = new Painter(document);
  const measures = { ...unmeasured, width: width || 100, height: height || 100 };
  const all = painter.draw(root, { map: scaling(1, -1), properties: new Map(), measures, depth: 0 });
  painter.leftOut.warn(source, 'convert text to paths to have it meshed');
  if (!all.every(({ paths }) => paths.every(isFinitePath))) source.fail('has coordinates beyond the range of doubles');
  const filled = all.filter((shape) => shape.fill !== undefined);
  if (filled.length > 0 && filled.length < all.length)
    source.warn(
      `has ${all.length - filled.length} of its shapes with a stroke and no fill, which were left out beside the filled ones`,
    );
  if (filled.length === 0 && all.some(({ clips }) => clips?.some((clip) => !painter.viewports.has(clip))))
    source.warn('has clip paths, which do not apply to a drawing of strokes only');

  const drawing: Drawing = { shapes: filled.length > 0 ? filled : all };
  if (!(width > 0 && height > 0)) return drawing;
  const [left, bottom, right, top] = extentOf(drawing.shapes);
  if (Math.max(x - left, right - x - width, top + y, -y - height - bottom) > 0.01 * Math.max(width, height))
    source.warn('reaches beyond its page, and was not cut off there');
  const isPhysical = /(mm|cm|in|pt|pc)\s*$/i.test(root.attributes.width ?? '');
  const unit = isPhysical ? unitOfLength((METRES_A_PIXEL * size[0]) / width) : undefined;
  return { ...drawing, page: { min: [x, -y - height], max: [x + width, 0 - y] }, unit };
}

/** Returns about how many curves an element draws, with all that it copies. */
function checkCopies(root: SvgElement, document: SvgDocument): number {
  const sizeOf = ({ attributes }: SvgElement): number =>
    1 + (attributes.d ?? attributes.points ?? '').length / CHARACTERS_A_CURVE;
  return checkExpansion(root, document.source, 'references', sizeOf, (element) => {
    const target = element.name === 'use' ? document.find(hrefOf(element)) : undefined;
    return (target ? [target] : element.children.filter(({ name }) => DRAWABLE.has(name))).map((part) => [part, 1]);
  });
}

class Painter {
  /** The clip paths and masks that are being drawn, and what all of them have drawn so far. */
  private readonly openStencils: Set<SvgElement> = new Set();
  private stencilCurves: number = 0;
  readonly leftOut: LeftOut = new LeftOut();
  readonly viewports: Set<Clip> = new Set();
  private readonly clips: Map<SvgElement, Map<string, Clip>> = new Map();
  private readonly paints: Map<string, string | undefined> = new Map();

  constructor(private readonly document: SvgDocument) {}

  /** `user` is the `use` element that calls for a symbol. */
  draw(element: SvgElement, above: Context, user?: SvgElement): Shape[] {
    const { name, attributes, style } = element;
    if (!DRAWABLE.has(name) || (name === 'symbol' && !user) || !passesConditions(element)) return [];
    if (style.get('display') === 'none' && name !== 'symbol') return [];
    if (!above.isClipPath && parseFloat(style.get('opacity') ?? '') === 0) return [];
    const properties = inherit(above.properties, element);
    const fontSize = /^[\d.]/.test(style.get('font-size') ?? '')
      ? lengthOf(style.get('font-size'), above.measures.fontSize, above.measures)
      : undefined;
    const measures = fontSize ? { ...above.measures, fontSize } : above.measures;
    const label = element.parent && (attributes['inkscape:label'] ?? attributes['data-name'] ?? attributes.id);
    const context: Context = {
      ...above,
      depth: above.depth + 1,
      map: compose(above.map, transformOf(element, measures)),
      properties,
      measures,
      // A copy goes by its own name, and not by that of what it copies.
      name: (user && above.name !== undefined && user.attributes.id !== undefined ? above.name : label) ?? above.name,
      layer: (attributes['inkscape:groupmode'] === 'layer' ? label : above.layer) ?? (name === 'g' ? label : undefined),
    };
    if (name === 'use')
      context.map = compose(context.map, translation(...this.lengths(element, ['x', 'y'], measures, 0)));
    const shapes = this.drawContent(element, context, user);
    return this.clipped(shapes, element, context);
  }

  private lengths(
    element: SvgElement,
    keys: string[],
    measures: Measures,
    share: number,
    user?: SvgElement,
  ): [number, number] {
    const wholes = [measures.width, measures.height];
    const [first, second] = keys.map(
      (key, k) => lengthOf(user?.attributes[key] ?? element.attributes[key], wholes[k], measures) ?? share * wholes[k],
    );
    return [first, second];
  }

  private drawContent(element: SvgElement, context: Context, user?: SvgElement): Shape[] {
    const { name, children, parent } = element;
    const { source } = this.document;
    if (NOT_GEOMETRY.has(name)) this.leftOut.add(`<${name}>`);
    if (name === 'use') {
      const target = this.document.find(hrefOf(element));
      if (!target) source.warn('has <use> elements that refer to nothing in the file; nothing was fetched for them');
      return target ? this.draw(target, context, element) : [];
    }
    if (name === 'switch') {
      const chosen = children.find((child) => DRAWABLE.has(child.name) && passesConditions(child));
      return chosen ? this.draw(chosen, context) : [];
    }
    if ((name === 'svg' && parent) || name === 'symbol') return this.drawViewport(element, context, user);
    return GROUPS.has(name) ? children.flatMap((child) => this.draw(child, context)) : this.drawShape(element, context);
  }

  private drawViewport(element: SvgElement, context: Context, user?: SvgElement): Shape[] {
    const size = this.lengths(element, ['width', 'height'], context.measures, 1, user);
    if (!(size[0] > 0 && size[1] > 0)) return [];
    const placed = compose(context.map, translation(...this.lengths(element, ['x', 'y'], context.measures, 0)));
    const [width, height] = viewBoxOf(element)?.slice(2) ?? size;
    const inner = {
      ...context,
      map: compose(placed, fitViewBox(element, ...size)),
      measures: { ...context.measures, width, height },
    };
    const shapes = element.children.flatMap((child) => this.draw(child, inner));
    if (/^(visible|auto)$/.test(element.style.get('overflow') ?? '')) return shapes;
    const viewport = [{ paths: transformed([rectangle(0, 0, ...size)], placed) }];
    this.viewports.add(viewport);
    return withClip(shapes, viewport);
  }

  private drawShape(element: SvgElement, { map, properties, measures, isClipPath, name, layer }: Context): Shape[] {
    if (/^(hidden|collapse)$/.test(properties.get('visibility') ?? '')) return [];
    const outline = outlineOf(element, measures) ?? [];
    const paths = transformed(outline, map);
    const fillRule = properties.get(isClipPath ? 'clip-rule' : 'fill-rule') === 'evenodd' ? 'evenodd' : 'nonzero';
    if (paths.length === 0) return [];
    if (isClipPath) return [{ paths, fillRule, fill: '' }];
    const isFilled = outline.some(hasBreadth) && parseFloat(properties.get('fill-opacity') ?? '') !== 0;
    const fill = isFilled ? this.paint(properties.get('fill') ?? 'black', properties) : undefined;
    if (fill !== undefined) return [{ paths, fillRule, fill, name }];
    return this.paint(properties.get('stroke') ?? 'none', properties) ? [{ paths, name, tag: layer }] : [];
  }

  private paint(paint: string, properties: Inherited): string | undefined {
    const key = `${paint} ${properties.get('color')}`;
    if (!this.paints.has(key)) this.paints.set(key, paintName(paint, properties, this.document));
    return this.paints.get(key);
  }

  /** Applies an element's clip path and mask. A mask is taken for a stencil: light lets through, and dark hides. */
  private clipped(shapes: Shape[], element: SvgElement, context: Context): Shape[] {
    for (const [property, kind, units] of [
      ['clip-path', 'clipPath', 'clipPathUnits'],
      ['mask', 'mask', 'maskContentUnits'],
    ]) {
      const reference = element.style.get(property) ?? 'none';
      if (reference === 'none' || shapes.length === 0) continue;
      const stencil = this.document.find(reference);
      if (stencil?.name !== kind) {
        this.document.source.warn(`has a ${property} that names no <${kind}> in the file, which was ignored`);
        continue;
      }
      // A shape may be clipped by a copy of itself, which is then not clipped again.
      if (this.openStencils.has(stencil)) continue;
      const frame = stencil.attributes[units] === 'objectBoundingBox' ? boxFrame(shapes, context.map) : IDENTITY;
      const map = compose(context.map, transformOf(stencil, context.measures), frame);
      const made = this.clips.get(stencil) ?? new Map<string, Clip>();
      this.clips.set(stencil, made);
      if (!made.has(map.join())) made.set(map.join(), this.drawStencil(stencil, map, context));
      shapes = withClip(shapes, made.get(map.join())!);
    }
    return shapes;
  }

  private drawStencil(stencil: SvgElement, map: Affine, context: Context): Clip {
    const { source } = this.document;
    this.stencilCurves += STENCIL_COST + checkCopies(stencil, this.document);
    if (this.stencilCurves > MOST_ITEMS) throw tooMany(source, 'clip paths');
    this.openStencils.add(stencil);
    const depth = context.depth + 1;
    if (depth > MOST_DEPTH) throw tooDeep(source, 'clip paths');
    const inner = {
      map,
      depth,
      properties: inheritedAt(stencil),
      measures: context.measures,
      isClipPath: stencil.name === 'clipPath',
    };
    const parts = this.clipped(
      stencil.children.flatMap((child) => this.draw(child, inner)),
      stencil,
      { ...context, depth },
    );
    this.openStencils.delete(stencil);
    const { attributes } = stencil;
    const isAlpha = attributes['mask-type'] === 'alpha' || /mask-type:\s*alpha/.test(attributes.style ?? '');
    return parts.flatMap(({ fill, ...area }) =>
      fill === undefined ? [] : { ...area, hides: !isAlpha && isDark(fill) },
    );
  }
}

function withClip(shapes: Shape[], clip: Clip): Shape[] {
  return shapes.map((shape) => ({ ...shape, clips: [...(shape.clips ?? []), clip] }));
}

function passesConditions({ attributes }: SvgElement): boolean {
  return attributes.requiredExtensions === undefined && /(^|,)\s*en\b/i.test(attributes.systemLanguage ?? 'en');
}

/** Whether a path's control points are off one line. A straight line is filled black by default, and paints nothing. */
function hasBreadth(path: Shape['paths'][0]): boolean {
  const points = path.flatMap(controlPoints);
  let [dx, dy] = [0, 0];
  for (let i = 2; i < points.length; i += 2) {
    const [x, y] = [points[i] - points[0], points[i + 1] - points[1]];
    if (Math.abs(x * dy - y * dx) > 1e-12 * Math.hypot(x, y) * Math.hypot(dx, dy)) return true;
    if (Math.hypot(x, y) > Math.hypot(dx, dy)) [dx, dy] = [x, y];
  }
  return false;
}

/** From the unit square to the box of some shapes, in the user units that `map` leads from. */
function boxFrame(shapes: Shape[], [a, b, c, d, e, f]: Affine): Affine {
  const inverse = [d, -b, -c, a, c * f - d * e, b * e - a * f].map((value) => value / (a * d - b * c)) as Affine;
  const [left, top, right, bottom] = extentOf(shapes.map(({ paths }) => ({ paths: transformed(paths, inverse) })));
  return left < right && top < bottom ? [right - left, 0, 0, bottom - top, left, top] : scaling(0, 0);
}
