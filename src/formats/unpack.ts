import { concatenate } from './bytes.js';
import { CUT_SHORT, type Source, tooLarge } from './source.js';

/**
 * Decompresses the pieces of one file, and stops once they add up to more than its limit. The platform's streams are
 * used since they verify checksums, and give their output piece by piece whatever size the file claims.
 */
export class Unpacker {
  private total = 0;

  constructor(private readonly source: Source) {}

  /** Stops early once it has `enough` bytes. */
  async unpack(packed: Uint8Array, format: CompressionFormat, enough: number = Infinity): Promise<Uint8Array> {
    const { source } = this;
    const stream = new Blob([packed as Uint8Array<ArrayBuffer>]).stream().pipeThrough(new DecompressionStream(format));
    const reader = stream.getReader();
    const chunks: Uint8Array[] = [];
    for (;;) {
      const { value } = await reader.read().catch(() => source.fail(`its compressed data is broken; ${CUT_SHORT}`));
      if (!value) return concatenate(chunks);
      this.total += value.length;
      chunks.push(value);
      if (this.total <= source.maxBytes && this.total < enough) continue;
      await reader.cancel();
      if (this.total > source.maxBytes) throw tooLarge(source.name, 'unpacks to', source.maxBytes);
      return concatenate(chunks);
    }
  }
}
