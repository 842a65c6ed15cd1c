import { describe, expect, it } from 'vitest';
import { readBytes, readLength } from '../../../src/apps/cli/values.js';

describe('the values of flags', () => {
  it('reads sizes as GNU tools do', () => {
    const sizes = ['100', '2e9', '1.5k', '2MB', '2 MiB', '4G'].map((text) => readBytes(text, '--size'));
    expect(sizes).toEqual([100, 2e9, 1536, 2e6, 2 ** 21, 2 ** 32]);
    for (const text of ['', '0', '-1G', '1.2.3', '4X']) expect(() => readBytes(text, '--size')).toThrow('--size is');
  });

  it('reads lengths and shares, and nothing that only JavaScript takes for a number', () => {
    expect(['2.5', '.5%', '1e-2%'].map((text) => readLength(text, '--length'))).toEqual([2.5, '0.5%', '0.01%']);
    for (const text of ['', '%', '0x10', 'Infinity', '2mm'])
      expect(() => readLength(text, '--length')).toThrow('--length is');
  });
});
