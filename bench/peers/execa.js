// What one would write with execa's line iterator and tree-kill. Usage: execa.js <pattern> <command...>
import { once } from 'node:events';
import { promisify } from 'node:util';
import { execa } from 'execa';
import treeKill from 'tree-kill';

const [pattern, file, ...args] = process.argv.slice(2);
const regex = new RegExp(pattern);
const command = execa(file, args, { buffer: false, reject: false, stdin: 'inherit' });
for await (const line of command) {
  if (!process.stdout.write(`${line}\n`)) await once(process.stdout, 'drain');
  if (!regex.test(line)) continue;
  await promisify(treeKill)(command.pid);
  process.stdout.write('', () => process.exit());
}
