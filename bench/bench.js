// Measures pipewatch beside its peers and prints a Markdown table. Linux only. Arguments choose the sections.
import { cpus } from 'node:os';
import { Sandbox } from '../test/support/sandbox.js';
import { COSTS } from './costs.js';
import { Logs } from './logs.js';
import { READING } from './reading.js';
import { HEADING } from './table.js';
import { THROUGHPUT } from './throughput.js';

const SECTIONS = { ...THROUGHPUT, ...READING, ...COSTS };
const PACKAGES =
  'ripgrep mawk expect procps python3-tqdm openfoam openfoam-examples lammps lammps-examples quantum-espresso quantum-espresso-data';

const box = new Sandbox();
// What it starts is detached, and its logs are large.
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => box.dispose().finally(() => process.exit(1)));

try {
  const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
  if (!chosen.every((name) => name in SECTIONS))
    throw new Error(`the sections are ${Object.keys(SECTIONS).join(', ')}`);
  const { stdout: missing } = await box.bash(
    `for name in ${PACKAGES}; do dpkg -s $name > /dev/null || echo $name; done`,
  );
  if (missing) throw new Error(`install these Debian packages: ${missing.trim().replaceAll('\n', ' ')}`);

  console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}\n\n${HEADING}`);
  const logs = new Logs(box);
  for (const name of chosen) await SECTIONS[name](box, logs);
} finally {
  await box.dispose();
}
