import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A folder that one test has to itself. */
export class Folder {
  dir = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'pipewatch-test-')));

  path = (name) => join(this.dir, name);
  has = (name) => fs.existsSync(this.path(name));
  read = (name) => fs.readFileSync(this.path(name), 'utf8');
  json = (name) => JSON.parse(this.read(name));
  write = (name, content, mode) => fs.writeFileSync(this.path(name), content, { mode });

  remove() {
    fs.rmSync(this.dir, { recursive: true, force: true, maxRetries: 5 });
  }
}
