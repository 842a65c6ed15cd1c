// Two ESLint rules that keep the layout: imports run one way between folders, and never in a circle between files.
// Imports of types and dynamic imports count too, since a reader has to follow them.
import { readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

/** The source file that a relative import names. */
const targetOf = (file, specifier) =>
  specifier.startsWith('.') ? resolve(dirname(file), specifier.replace(/\.js$/, '.ts')) : undefined;

const fromRoot = (context, file) => relative(context.cwd, file).replaceAll(sep, '/');

/** Listeners that call `check` with each import of one of our files, and that file. */
function onImports(context, check) {
  const listener = ({ source }) => {
    const target = typeof source?.value === 'string' && targetOf(context.filename, source.value);
    if (target) check(source, target);
  };
  const kinds = [
    'ImportDeclaration',
    'ImportExpression',
    'ExportNamedDeclaration',
    'ExportAllDeclaration',
    'TSImportType',
  ];
  return Object.fromEntries(kinds.map((kind) => [kind, listener]));
}

/** Its option lists the layers from the lowest, each a list of paths. A file imports only from its own and lower ones. */
const direction = {
  meta: { schema: [{ type: 'array' }] },
  create(context) {
    const [layers] = context.options;
    const layerOf = (file) =>
      layers.findIndex((paths) => paths.some((path) => fromRoot(context, file).startsWith(path)));
    const own = layerOf(context.filename);
    if (own < 0) return { Program: (node) => context.report({ node, message: 'This file is in no layer.' }) };
    return onImports(context, (node, target) => {
      const other = layerOf(target);
      if (other > own)
        context.report({
          node,
          message: `${layers[own].join(' ')} lies below ${layers[other].join(' ')}, and may not import from it.`,
        });
    });
  },
};

/** Each file's imports are scanned once, without parsing it, and again only when it has changed. */
const scanned = new Map();

function importsOf(file) {
  const changed = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (changed === undefined) return [];
  if (scanned.get(file)?.changed !== changed) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
    scanned.set(file, { changed, targets: importedFiles.flatMap(({ fileName }) => targetOf(file, fileName) ?? []) });
  }
  return scanned.get(file).targets;
}

const acyclic = {
  create(context) {
    const seen = new Set();
    /** A chain of imports from a file back to the one being linted, if there is one. */
    const wayBack = (file) => {
      if (file === context.filename) return [file];
      if (seen.has(file)) return undefined;
      seen.add(file);
      for (const next of importsOf(file)) {
        const rest = wayBack(next);
        if (rest) return [file, ...rest];
      }
      return undefined;
    };
    return onImports(context, (node, target) => {
      const chain = wayBack(target)?.map((file) => fromRoot(context, file));
      if (chain) context.report({ node, message: `This import leads back here: ${chain.join(' -> ')}` });
    });
  },
};

export default { rules: { direction, acyclic } };
