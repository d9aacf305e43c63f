const BITS = 2 ** 25;

/** A set of names in fixed memory. It may take a name for one that it has, but never misses one. */
export class Forgotten {
  private bits: Uint8Array | undefined;

  add(name: string): void {
    const hash = hashOf(name);
    this.bits ??= new Uint8Array(BITS / 8);
    this.bits[hash >> 3] = (this.bits[hash >> 3] ?? 0) | (1 << (hash & 7));
  }

  mayHave(name: string): boolean {
    if (!this.bits) return false;
    const hash = hashOf(name);
    return ((this.bits[hash >> 3] ?? 0) & (1 << (hash & 7))) !== 0;
  }
}

/** FNV-1a. */
function hashOf(name: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  return (hash >>> 0) % BITS;
}
