// Builds dist/viewer.html: the page with its style, its code and its worker's code all inside it.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { type Rolldown, build } from 'vite';

const path = (relative: string): string => fileURLToPath(new URL(`../../${relative}`, import.meta.url));
const source = (name: string): string => path(`src/apps/viewer/page/${name}`);
const hash = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** One script, and the licences of the libraries that went into it. */
async function bundle(entry: string): Promise<{ code: string; licences: string }> {
  const [{ output }] = (await build({
    configFile: false,
    root: path(''),
    logLevel: 'warn',
    assetsInclude: '**/*.stl',
    // The page cannot hold itself: it writes pages from its own document. glTF Transform names Node's modules unused.
    plugins: [
      {
        name: 'left-out',
        enforce: 'pre',
        resolveId: (id) => (['#viewer-page', 'node:fs', 'node:path'].includes(id) ? '\0page' : undefined),
        load: (id) => (id === '\0page' ? 'export default ""' : undefined),
      },
    ],
    build: {
      write: false,
      license: true,
      lib: { entry: source(entry), formats: ['iife'], name: 'tetsmith' },
      rolldownOptions: { transform: { define: { 'import.meta': '{}' } } },
    },
  })) as Rolldown.RolldownOutput[];
  const licences = output.flatMap((file) => (file.type === 'asset' ? String(file.source) : [])).join('\n');
  return { code: inScript(output[0].code), licences };
}

/** Only these runs of characters can end a script element early, and in code they occur only inside literals. */
function inScript(text: string): string {
  return text.replace(/<(?=\/script|!--)/gi, '\\x3C');
}

const [page, worker] = await Promise.all([bundle('main.ts'), bundle('worker.ts')]);
// A browser hashes the style after it has made its line ends uniform.
const style = readFileSync(source('style.css'), 'utf8').replaceAll('\r', '');
// The page may reach no network at all, so a model that is opened in it stays on the machine.
const policy = [
  "default-src 'none'",
  `script-src ${hash(page.code)} 'wasm-unsafe-eval'`,
  `style-src ${hash(style)}`,
  'worker-src blob:',
  'img-src data:',
].join('; ');
const head = `<meta http-equiv="Content-Security-Policy" content="${policy}" /><style>${style}</style>`;
const licences = [readFileSync(path('LICENSE'), 'utf8'), page.licences, worker.licences].join('\n');
const scripts = [
  `<script id="licences" type="text/plain">${inScript(licences)}</script>`,
  `<script id="worker" type="text/plain">${worker.code}</script>`,
  `<script type="module">${page.code}</script>`,
].join('\n');
const html = readFileSync(source('index.html'), 'utf8')
  .replace('<!-- head -->', () => head)
  .replace('<!-- scripts -->', () => scripts);
mkdirSync(path('dist'), { recursive: true });
writeFileSync(path('dist/viewer.html'), html);
writeFileSync(path('dist/viewer.js'), `export default ${JSON.stringify(html)};\n`);
