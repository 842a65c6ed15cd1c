import { TetsmithError } from '../../base/errors.js';

/** A variable, so that no bundler takes in the package's 4 MB. */
const PACKAGE = 'h5wasm';

/** An array of rows. */
export interface Dataset {
  name: string;
  values: Float64Array | Int32Array;
  columns: number;
}

/** An HDF5 file with these datasets at its root. */
export async function writeHdf5(datasets: Dataset[]): Promise<Uint8Array> {
  const h5: typeof import('h5wasm') = await import(/* @vite-ignore */ /* webpackIgnore: true */ PACKAGE).catch(
    (cause) => {
      throw new TetsmithError('bad-output', `XDMF needs an optional package: npm install ${PACKAGE}`, { cause });
    },
  );
  // The file lies in the package's own memory, and is gone again before any other code runs.
  const { FS } = await h5.ready;
  const path = 'tetsmith.h5';
  // HDF5 stamps each dataset with the time, and the package has no switch for that. The same mesh must give the same bytes.
  const { now } = Date;
  Date.now = () => 0;
  try {
    const file = new h5.File(path, 'w');
    for (const { name, values, columns } of datasets)
      file.create_dataset({ name, data: values, shape: [values.length / columns, columns] });
    file.close();
  } finally {
    Date.now = now;
  }
  const bytes = FS.readFile(path) as Uint8Array;
  FS.unlink(path);
  return bytes;
}
