// The output of real programs from Debian, made on the spot, and what their users would look for in it.
import { closeSync, existsSync, fsyncSync, openSync, readFileSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { debianFile } from '../test/support/packages.js';

export const MEGABYTES = Number(process.env.MEGABYTES ?? 500);
const MIXED_BYTES = 100_000;

const SILICON_DYNAMICS = (pseudopotentials) => `
&control calculation='md', nstep=120, dt=20, pseudo_dir='${pseudopotentials}', outdir='.', disk_io='none' /
&system ibrav=2, celldm(1)=10.18, nat=2, ntyp=1, ecutwfc=8, nosym=.true. /
&electrons conv_thr=1d-8 /
&ions /
ATOMIC_SPECIES
Si 28.086 Si.pz-vbc.UPF
ATOMIC_POSITIONS alat
Si 0 0 0
Si 0.24 0.25 0.26
K_POINTS automatic
1 1 1 0 0 0
`;

const TRAINING = `
import random, sys
from tqdm import tqdm
random.seed(1)
for epoch in range(1, 31):
    bar = tqdm(range(300), f'Epoch {epoch}/30', colour='green', ncols=140, mininterval=0, miniters=1, file=sys.stdout)
    for batch in bar:
        bar.set_postfix(loss=random.random() / epoch, accuracy=1 - random.random() / epoch, refresh=False)
    print(f'Validation: loss {random.random() / epoch:.4f}, saving checkpoint to runs/train/last.pt')
`;

/** LAMMPS's melt in a small box, with these lines in place of its run. */
const melt = (run) => `
  { sed '/^thermo/d; /^run/d; s/0 10 0 10 0 10/0 4 0 4 0 4/' ${debianFile('lammps-examples', '/examples/melt/in.melt')}
    ${run}; } | lmp -log none`;

/** What a job script might watch for, whatever it runs. */
export const TWENTY_PHRASES = [
  ...['Segmentation fault', 'core dumped', 'Out of memory', 'Killed', 'MPI_ABORT', 'Traceback', 'NaN', 'FATAL'],
  ...['No space left', 'Disk quota exceeded', 'DUE TO TIME LIMIT', 'Bus error', 'diverged', 'Permission denied'],
  ...['not converged', 'Lost atoms', 'Error in routine', 'std::bad_alloc', 'Assertion', 'illegal instruction'],
];

/** A search is patterns and flags. Each matches the program's `lastLine`, and no line of a healthy run. */
export const PROGRAMS = {
  OpenFOAM: {
    script: () => `
      cp -r ${debianFile('openfoam-examples', '/simpleFoam/pitzDaily')} . && cd pitzDaily
      export WM_PROJECT_DIR=/usr/share/openfoam
      blockMesh > /dev/null && simpleFoam`,
    searches: [
      [['FOAM FATAL ERROR']],
      [['solution singularity']],
      [['fatal error'], '-i'],
      [TWENTY_PHRASES],
      [['Initial residual = (nan|[0-9.]+e\\+[0-9]+)']],
      [['No Iterations [0-9]{4}']],
    ],
    lastLine: 'FOAM FATAL ERROR: solution singularity, Initial residual = 1e+01, No Iterations 1000',
  },
  'Quantum ESPRESSO': {
    script: () =>
      `pw.x <<'END'${SILICON_DYNAMICS(dirname(debianFile('quantum-espresso-data', '/pseudo/Si.pz-vbc.UPF')))}END`,
    searches: [
      [['convergence NOT achieved']],
      [['error in routine'], '-i'],
      [TWENTY_PHRASES],
      [['estimated scf accuracy +< +[0-9]{3,}\\.']],
    ],
    lastLine: 'Error in routine: convergence NOT achieved, estimated scf accuracy < 100.0',
  },
  LAMMPS: {
    script: () => melt('echo thermo 1; echo run 10000'),
    searches: [[['ERROR: Lost atoms']], [['lost atoms'], '-i'], [TWENTY_PHRASES], [['^ +[0-9]+ +[0-9]{4,}\\.']]],
    lastLine: '  1 1000.0 ERROR: Lost atoms',
  },
  'Short tables': {
    script: () => melt('echo thermo 10; for stage in $(seq 40); do echo run 250; done'),
    lastLine: 'Done',
  },
  'Progress bars': {
    script: () => `PYTHONIOENCODING=utf-8 /usr/bin/python3 <<'END'${TRAINING}END`,
    searches: [
      [['CUDA out of memory']],
      [['out of memory', 'segmentation fault'], '-i'],
      [TWENTY_PHRASES],
      [['loss=(nan|[0-9]{3})']],
    ],
    lastLine: 'Out of memory: CUDA out of memory, loss=nan',
  },
  'All mixed': {
    searches: [[['FOAM FATAL ERROR']], [['out of memory', 'segmentation fault'], '-i'], [TWENTY_PHRASES]],
    lastLine: 'FOAM FATAL ERROR: out of memory',
  },
};

/** Makes each log once, in a sandbox. */
export class Logs {
  #outputs = new Map();

  constructor(box) {
    this.box = box;
  }

  /** The name of a file with a program's output, repeated to about this size, and then its last line. */
  async of(program, megabytes = MEGABYTES, filter = 'cat') {
    const name = `${program}-${megabytes}-${filter}`.replace(/\W+/g, '-');
    if (existsSync(this.box.path(name))) return name;
    this.box.write('once', await this.#outputOf(program));
    await this.#run(`${filter} < once > filtered`);
    const once = readFileSync(this.box.path('filtered'));
    const fd = openSync(this.box.path(name), 'w');
    for (let left = megabytes * 1e6; left > 0; left -= once.length) writeSync(fd, once);
    writeSync(fd, `${PROGRAMS[program].lastLine}\n`);
    // Or the kernel would write it out in the middle of a measurement.
    fsyncSync(fd);
    closeSync(fd);
    return name;
  }

  async #outputOf(program) {
    const { script } = PROGRAMS[program];
    if (!this.#outputs.has(program)) this.#outputs.set(program, await (script ? this.#run(script()) : this.#mix()));
    return this.#outputs.get(program);
  }

  /** The first lines of each program's output, in equal shares. */
  async #mix() {
    const parts = [];
    for (const [program, { script }] of Object.entries(PROGRAMS)) {
      const output = script && (await this.#outputOf(program));
      if (output) parts.push(output.subarray(0, output.lastIndexOf('\n', MIXED_BYTES) + 1));
    }
    return Buffer.concat(parts);
  }

  async #run(script) {
    const { status, bytes, stderr } = await this.box.bash(script, { env: { OMP_NUM_THREADS: '1' } });
    if (status !== 0) throw new Error(`${script} ended with ${status}: ${stderr}`);
    return bytes;
  }
}
