import type { Notice } from '../../messages/catalogue.ts';

/** Each format's first bytes, and the program that prints its text. */
const FORMATS = [
  [/^1f8b08/, 'zcat'],
  [/^425a683\d314159/, 'bzcat'],
  [/^fd377a585a00/, 'xzcat'],
  [/^28b52ffd/, 'zstdcat'],
  [/^04224d18/, 'lz4cat'],
  [/^504b0304/, 'unzip -p'],
] as const;

export function ifCompressed(firstBytes: Buffer, source: string): Notice | undefined {
  const start = firstBytes.toString('hex', 0, 8);
  const [, program] = FORMATS.find(([magic]) => magic.test(start)) ?? [];
  return program && { code: 'compressed-input', source, program };
}
