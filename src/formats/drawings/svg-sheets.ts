// Style sheets: which declarations apply to which elements.
import type { CssNode, Rule, Selector, StyleSheet } from 'css-tree';
import parse from 'css-tree/parser';
import { type Source, quoted } from '../source.js';
import type { SvgElement } from './svg-document.js';

export interface Declaration {
  property: string;
  value: string;
  isImportant: boolean;
}

/** States that a drawing on its own is never in. */
const INTERACTIVE = /^(hover|active|focus.*|visited|link|target|checked)$/;
const SPECIFICITY: Record<string, number> = {
  IdSelector: 1e6,
  ClassSelector: 1e3,
  AttributeSelector: 1e3,
  PseudoClassSelector: 1e3,
};

/** The declarations for each element, the weakest first. */
export function matchSheets(text: string, elements: SvgElement[], source: Source): Map<SvgElement, Declaration[]> {
  const sheet = parse(text, { parseValue: false, parseAtrulePrelude: false }) as StyleSheet;
  const rules = sheet.children.toArray().flatMap((node): CssNode[] => {
    if (node.type !== 'Atrule') return [node];
    if (node.name === 'import') source.warn('imports a style sheet, which was not fetched');
    const media = node.name === 'media' && node.prelude?.type === 'Raw' ? node.prelude.value.trim() : '';
    return /^(all|screen)$/i.test(media) ? (node.block?.children.toArray() ?? []) : [];
  });
  const selectors = rules
    .filter((node): node is Rule => node.type === 'Rule')
    .flatMap(({ prelude, block }) => {
      const declarations = block.children
        .toArray()
        .flatMap((node): Declaration[] =>
          node.type === 'Declaration' && node.value.type === 'Raw'
            ? [{ property: node.property, value: node.value.value, isImportant: Boolean(node.important) }]
            : [],
        );
      const list = prelude.type === 'SelectorList' ? (prelude.children.toArray() as Selector[]) : [];
      return list.map((selector) => ({ selector, declarations, specificity: specificityOf(selector) }));
    });
  const matcher = new Matcher(elements, source);
  const matched = new Map<SvgElement, Declaration[]>();
  for (const { selector, declarations } of selectors.sort((a, b) => a.specificity - b.specificity))
    for (const element of matcher.select(selector))
      if (!matched.get(element)?.push(...declarations)) matched.set(element, [...declarations]);
  return matched;
}

function specificityOf(selector: Selector): number {
  const weigh = (node: CssNode): number =>
    SPECIFICITY[node.type] ?? (node.type === 'TypeSelector' && node.name !== '*' ? 1 : 0);
  return selector.children.toArray().reduce((sum, node) => sum + weigh(node), 0);
}

/** Works from left to right on whole sets of elements, so no selector can make it backtrack. */
class Matcher {
  private readonly byClass: Map<string, Set<SvgElement>> = new Map();

  constructor(
    private readonly elements: SvgElement[],
    private readonly source: Source,
  ) {
    for (const element of elements)
      for (const name of element.attributes.class?.split(/\s+/) ?? [])
        if (!this.byClass.get(name)?.add(element)) this.byClass.set(name, new Set([element]));
  }

  select(selector: Selector): SvgElement[] {
    let chosen = this.elements;
    for (const node of selector.children)
      if (node.type === 'Combinator') chosen = this.step(new Set(chosen), node.name);
      else if (node.type === 'ClassSelector' && chosen === this.elements)
        chosen = [...(this.byClass.get(node.name) ?? [])];
      else chosen = chosen.filter(this.testOf(node));
    return chosen;
  }

  private step(from: Set<SvgElement>, combinator: string): SvgElement[] {
    const reached = new Set<SvgElement>();
    for (const parent of this.elements)
      parent.children.forEach((child, i) => {
        const before = combinator === '+' || combinator === '~' ? parent.children[i - 1] : parent;
        if (from.has(before) || ((combinator === ' ' || combinator === '~') && reached.has(before))) reached.add(child);
      });
    return [...reached];
  }

  private testOf(node: CssNode): (element: SvgElement) => boolean | undefined {
    if (node.type === 'TypeSelector') return ({ name }) => ['*', name].includes(node.name.replace(/^.*\|/, ''));
    if (node.type === 'ClassSelector') return (element) => this.byClass.get(node.name)?.has(element);
    if (node.type === 'IdSelector') return ({ attributes }) => attributes.id === node.name;
    if (node.type === 'AttributeSelector') {
      const wanted = node.value?.type === 'String' ? node.value.value : (node.value?.name ?? '');
      return ({ attributes }) => hasValue(attributes[node.name.name], node.matcher, wanted);
    }
    if (node.type !== 'PseudoClassSelector' || INTERACTIVE.test(node.name)) return () => false;
    const inner = node.children?.first;
    if (node.name === 'root') return ({ parent }) => !parent;
    if (/^(first|last)-child$/.test(node.name))
      return (element) => element.parent?.children.at(node.name[0] === 'f' ? 0 : -1) === element;
    if (/^(not|is|where)$/.test(node.name) && inner?.type === 'SelectorList') {
      const listed = new Set(inner.children.toArray().flatMap((selector) => this.select(selector as Selector)));
      return (element) => listed.has(element) !== (node.name === 'not');
    }
    this.source.warn(`its style rules with ${quoted(`:${node.name}`)} were not applied`);
    return () => false;
  }
}

function hasValue(value: string | undefined, matcher: string | null, wanted: string): boolean {
  if (value === undefined || matcher === null) return value !== undefined;
  if (matcher === '~=') return value.split(/\s+/).includes(wanted);
  if (matcher === '|=') return `${value}-`.startsWith(`${wanted}-`);
  if (matcher === '^=') return value.startsWith(wanted);
  if (matcher === '$=') return value.endsWith(wanted);
  return matcher === '*=' ? value.includes(wanted) : value === wanted;
}
