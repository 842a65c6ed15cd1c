// Makes the pages of docs/api from the doc comments, with typedoc: one for each entry point of the package.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Application, Converter, ReflectionKind } from 'typedoc';
import type { PluginOptions } from 'typedoc-plugin-markdown';
import { scratchFolder } from '../bench/command.js';
import { ROOT } from './examples.js';
import { page } from './markdown.js';

const MARKDOWN: Partial<PluginOptions> = {
  flattenOutputFiles: true,
  hidePageHeader: true,
  hideBreadcrumbs: true,
  useCodeBlocks: true,
  parametersFormat: 'table',
  interfacePropertiesFormat: 'table',
  classPropertiesFormat: 'table',
  typeAliasPropertiesFormat: 'table',
  typeDeclarationFormat: 'table',
  tableColumnSettings: { hideInherited: true, hideOverrides: true, hideModifiers: true, hideSources: true },
};

/** The source file of each entry point, and the name under which it is imported. */
function entryPoints(): Map<string, string> {
  const { exports } = JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8'));
  const entries = new Map<string, string>();
  for (const [name, { types }] of Object.entries<{ types?: string }>(exports))
    if (types) entries.set(join(ROOT, types.replace('dist/', '').replace('.d.ts', '.ts')), `tetsmith${name.slice(1)}`);
  return entries;
}

/** The text of each page, by the name of its file. */
export async function apiPages(): Promise<Map<string, string>> {
  const entries = entryPoints();
  const out = scratchFolder();
  const application = await Application.bootstrapWithPlugins({
    ...MARKDOWN,
    plugin: ['typedoc-plugin-markdown'],
    name: 'API reference',
    tsconfig: `${ROOT}tsconfig.build.json`,
    entryPoints: [...entries.keys()],
    out,
    router: 'module',
    readme: 'none',
    groupOrder: ['Functions', 'Classes', '*'],
    disableSources: true,
    excludeExternals: true,
    skipErrorChecking: true,
    logLevel: 'Warn',
  });
  application.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
    if (!reflection.kindOf(ReflectionKind.Module)) return;
    const file = context.getSymbolFromReflection(reflection)?.declarations?.[0].getSourceFile().fileName;
    reflection.name = entries.get(join(file ?? '')) ?? reflection.name;
  });
  const project = await application.convert();
  if (project) await application.generateOutputs(project);
  if (!project || application.logger.hasErrors()) throw new Error('typedoc failed');
  return new Map(readdirSync(out).map((name) => [name, page(readFileSync(join(out, name), 'utf8').trim())]));
}
