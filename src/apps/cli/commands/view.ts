import { spawn } from 'node:child_process';
import { basename } from 'node:path';
import type { Command } from 'commander';
import page from '#viewer-page';
import { embed } from '../../../formats/page-contents.js';
import { contentsOf } from '../../viewer/model-contents.js';
import { servePage } from '../../viewer/server.js';
import { IMAGE_FLAGS, READ_FLAGS, addExamples, addFlags } from '../flags.js';
import { readModelOrImage } from '../inputs.js';
import { printLines, printNotice } from '../print.js';
import { badValue } from '../values.js';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

export function define(command: Command): void {
  addExamples(command, [
    ['tetsmith view', 'a page to drop files on'],
    ['tetsmith view part.stl', 'see its defects, and mesh or repair it in the browser'],
    ['tetsmith view part.msh', 'cut a mesh open, and find its worst elements'],
  ]);
  command
    .argument('[FILE]', 'a surface, a mesh or an image')
    .option('--port <number>', 'the port on 127.0.0.1 (default: any free one)')
    .option('--no-open', 'only print the address, and start no browser');
  const levelOptions = addFlags(command, IMAGE_FLAGS);
  const readOptions = addFlags(command, READ_FLAGS);

  command.action(async (file: string | undefined, { port = '0', open }: { port?: string; open: boolean }) => {
    if (!/^\d+$/.test(port) || Number(port) > 65535) throw badValue('--port', port, 'a whole number up to 65535');
    const contents =
      file &&
      (await contentsOf(
        await readModelOrImage(file, { ...(await readOptions()), keepCells: true }),
        basename(file),
        await levelOptions(),
      ));
    const { url } = await servePage(contents ? embed(page, contents) : Buffer.from(page), Number(port));
    printLines([url]);
    printNotice('the viewer is at that address until you press Ctrl-C');
    if (open && process.stdout.isTTY) openBrowser(url);
  });
}

function openBrowser(url: string): void {
  spawn(OPENERS[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => printNotice('no browser could be started; open the address yourself'))
    .unref();
}
