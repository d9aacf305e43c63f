// Lets the source import a .wat file, in the build and in the tests.
import { readFileSync } from 'node:fs';
import loadWabt from 'wabt';

export const WAT = /\.wat$/;

/** The source of a module whose default export is the file's binary form, in base 64. */
export async function assemble(path) {
  // Given a Buffer, wabt would read all of the pool that it lies in.
  const module = (await loadWabt()).parseWat(path, readFileSync(path, 'utf8'));
  module.validate();
  return `export default '${Buffer.from(module.toBinary({}).buffer).toString('base64')}';`;
}
