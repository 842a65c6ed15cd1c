// V8 caches the bytecode of scripts, but Node 20 offers no such thing for modules. So a joined module is split in two: a
// script with all its code as one function, and a module that imports for that function and exports what it returns.
import { parseAst } from 'rolldown/parseAst';

/** The code of the two. `loader` is the path of cached-script.js, and `scriptName` that of the script, from the module. */
export function asScript(code, scriptName, loader) {
  const { body } = parseAst(code);
  const textOf = (nodes) => nodes.map(({ start, end }) => code.slice(start, end)).join('\n');
  const namesOf = (nodes) => [...new Set(nodes.flatMap(({ specifiers }) => specifiers.map(({ local }) => local.name)))];
  const imports = body.filter(({ type }) => type === 'ImportDeclaration');
  const exports = body.filter(({ type }) => type === 'ExportNamedDeclaration');
  const rest = body.filter((node) => !imports.includes(node) && !exports.includes(node));
  const given = namesOf(imports);
  const returned = namesOf(exports).filter((name) => !given.includes(name));

  const variables = rest.flatMap(({ kind, declarations }) => (kind === 'let' ? declarations : []));
  const changing = variables.find(({ id }) => returned.includes(id.name));
  if (changing) throw new Error(`${changing.id.name} is exported and may change, which its importers would not see`);

  const statements = textOf(rest)
    .replaceAll('import.meta', 'importMeta')
    .replaceAll(/\bimport\(/g, 'importModule(');
  const run = `runScript(new URL(${JSON.stringify(`./${scriptName}`)}, import.meta.url))`;
  return {
    script: `(function (importMeta, importModule, ${given}) {'use strict';\n${statements}\nreturn { ${returned} };\n})`,
    module: [
      `import { runScript } from ${JSON.stringify(loader)};`,
      textOf(imports),
      `const { ${returned} } = ${run}(import.meta, (name) => import(name), ${given});`,
      textOf(exports),
    ].join('\n'),
  };
}
