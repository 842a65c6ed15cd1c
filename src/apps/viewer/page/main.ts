/// <reference types="vite/client" />
import sample from '../../../../datasets/broken-mug.stl?inline';
import { byId, input } from './dom.js';
import { FlatBench } from './flat-bench.js';
import { call, onProgress, runJob } from './jobs.js';
import { readFlatSettings } from './settings.js';
import type { Opened } from './tasks.js';
import { Workbench } from './workbench.js';

const workbench = new Workbench();
const flatBench = new FlatBench();

function open(read: () => Promise<Opened>): Promise<void> {
  return runJob('Reading', async () => {
    const opened = await read();
    (opened.flat ? workbench : flatBench).close();
    if (opened.flat) flatBench.open(opened.name, opened.flat, true);
    else workbench.open(opened);
  });
}

function openFiles(files: File[]): void {
  if (files.length > 0) void open(() => call('openFiles', files));
}

const picker = input('file');
for (const id of ['open', 'choose']) byId(id).addEventListener('click', () => picker.click());
picker.addEventListener('change', () => {
  openFiles([...picker.files!]);
  // Otherwise the same file, saved again, could not be chosen a second time.
  picker.value = '';
});
byId('sample').addEventListener('click', () => {
  const bytes = Uint8Array.from(atob(sample.split(',')[1]), (character) => character.charCodeAt(0));
  openFiles([new File([bytes], 'broken-mug.stl')]);
});
for (const type of ['dragover', 'dragleave', 'drop'] as const)
  addEventListener(type, (event) => {
    event.preventDefault();
    document.body.classList.toggle('dropping', type === 'dragover');
    if (type === 'drop') openFiles([...(event.dataTransfer?.files ?? [])]);
  });

byId('settings').addEventListener('submit', (event) => {
  event.preventDefault();
  const { name, flat } = flatBench;
  if (!flat) return workbench.makeMesh();
  void runJob('Meshing', async () =>
    flatBench.open(name, await call('meshFlat', flat, { ...readFlatSettings(), onProgress }), false),
  );
});
input('level').addEventListener('change', () => {
  const iso = input('level').value === '' ? undefined : input('level').valueAsNumber;
  void open(() => call('openLevel', workbench.models.input!.surface, iso, workbench.name));
});
byId('run-repair').addEventListener('click', () => workbench.repair());

const packed = document.getElementById('contents');
if (packed) {
  byId('welcome').hidden = true;
  void open(() => call('openPacked', packed.textContent!)).then(
    () => (byId('welcome').hidden = workbench.name + flatBench.name !== ''),
  );
  packed.remove();
}
