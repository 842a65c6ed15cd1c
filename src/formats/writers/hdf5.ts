import { TetsmithError } from '../../base/errors.js';
import type { LongArray } from '../long-array.js';

/** A variable, so that no bundler takes in the package's 4 MB. */
const PACKAGE = 'h5wasm';
/** A dataset that grows is stored in blocks of so many rows. */
const BLOCK_ROWS = 1 << 14;

type H5 = typeof import('h5wasm');

/** An array of rows. */
export interface Dataset {
  name: string;
  values: LongArray<Float64Array | Int32Array>;
  columns: number;
}

/** An HDF5 file with these datasets at its root. Each must be in one piece. */
export async function writeHdf5(datasets: Dataset[]): Promise<Uint8Array> {
  const h5 = await loadHdf5('');
  // The file lies in the package's own memory, and is gone again before any other code runs.
  const { FS } = await h5.ready;
  const path = 'tetsmith.h5';
  fill(h5, path, (file) => {
    for (const { name, values, columns } of datasets)
      for (const data of values.pieces()) file.create_dataset({ name, data, shape: [data.length / columns, columns] });
  });
  const bytes = FS.readFile(path) as Uint8Array;
  FS.unlink(path);
  return bytes;
}

/** The same as a file on disk, which grows piece by piece. Only Node has one. */
export async function writeHdf5To(path: string, datasets: Dataset[]): Promise<void> {
  const h5 = await loadHdf5('/node');
  await h5.ready;
  fill(h5, path, (file) => {
    for (const { name, values, columns } of datasets) {
      const rows = values.length / columns;
      const layout = { shape: [0, columns], maxshape: [rows, columns], chunks: [Math.min(rows, BLOCK_ROWS), columns] };
      const dataset = file.create_dataset({ name, data: values.kind.subarray(0, 0), ...layout });
      dataset.resize([rows, columns]);
      let row = 0;
      for (const piece of values.pieces())
        if (piece.length > 0) dataset.write_slice([[row, (row += piece.length / columns)]], piece);
    }
  });
}

function loadHdf5(entry: '' | '/node'): Promise<H5> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ PACKAGE + entry).catch((cause) => {
    throw new TetsmithError('bad-output', `XDMF needs an optional package: npm install ${PACKAGE}`, { cause });
  });
}

function fill(h5: H5, path: string, write: (file: InstanceType<H5['File']>) => void): void {
  // HDF5 stamps each dataset with the time, and the package has no switch for that. The same mesh must give the same bytes.
  const { now } = Date;
  Date.now = () => 0;
  try {
    const file = new h5.File(path, 'w');
    write(file);
    file.close();
  } finally {
    Date.now = now;
  }
}
