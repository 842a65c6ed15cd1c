// Runs the commands that a page starts with, so that its picture shows what they make.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Surface, type VolumeMesh, surfaceOf } from '../../src/index.js';
import { readModelFile } from '../../src/node/index.js';
import { scratchFolder } from '../bench/command.js';
import { ROOT, blocksOf, commandsIn } from './examples.js';

/** The folder in which the commands ran. It has the samples too. */
export class Opening {
  private static readonly done = new Map<string, Opening>();
  private static readonly root: string = scratchFolder();

  /** Each page's commands run once, however many pictures show their results. */
  static of(name: string): Opening {
    if (!this.done.has(name)) this.done.set(name, new Opening(`docs/${name}.md`, join(this.root, name)));
    return this.done.get(name)!;
  }

  private constructor(
    page: string,
    readonly folder: string,
  ) {
    cpSync(`${ROOT}datasets`, this.path('datasets'), { recursive: true });
    const blocks = blocksOf(page);
    for (const { note, text } of blocks) if (note?.includes('.')) writeFileSync(this.path(note), text);
    for (const args of commandsIn(blocks.find(({ language }) => language === 'sh')!))
      execFileSync(process.execPath, [`${ROOT}bin/tetsmith.js`, ...args], { cwd: this.folder, stdio: 'pipe' });
  }

  path(file: string): string {
    return join(this.folder, file);
  }

  bytes(file: string): Buffer {
    return readFileSync(this.path(file));
  }

  async surface(file: string): Promise<Surface> {
    return surfaceOf(await readModelFile(this.path(file)));
  }

  async mesh(file: string): Promise<VolumeMesh> {
    return (await readModelFile(this.path(file), { keepCells: true })).volume!;
  }
}
