import type { PlatformIO } from '@gltf-transform/core';
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import type { Source } from '../source.js';

/** A variable, so that bundlers leave out a package that reads its WebAssembly from a file. */
const DRACO_PACKAGE = 'draco3dgltf';

/** Loads the decoders of the compressions that a file uses. */
export async function addCodecs(io: PlatformIO, extensions: string[], source: Source): Promise<void> {
  const load = async (name: string, key: string, decoder: () => Promise<unknown>): Promise<void> => {
    if (!extensions.includes(name)) return;
    const advice = 'read it with the tetsmith command, or export it without compression';
    const loaded = await decoder().catch(() => source.fail(`needs a decoder for ${name}, and here is none; ${advice}`));
    io.registerDependencies({ [key]: loaded });
  };
  io.registerExtensions([KHRDracoMeshCompression, EXTMeshoptCompression]);
  await load(KHRDracoMeshCompression.EXTENSION_NAME, 'draco3d.decoder', async () => {
    const silent = (): void => {};
    const library = await import(/* @vite-ignore */ DRACO_PACKAGE);
    return library.default.createDecoderModule({ print: silent, printErr: silent });
  });
  await load(EXTMeshoptCompression.EXTENSION_NAME, 'meshopt.decoder', async () => {
    const { MeshoptDecoder } = await import('meshoptimizer/decoder');
    await MeshoptDecoder.ready;
    return MeshoptDecoder;
  });
}
