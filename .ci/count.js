// Adds up the results that .ci/run left in a folder. A step that failed without a failing test counts as one failure.
import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';

const folder = process.argv[2];
const stepsWith = (extension) =>
  readdirSync(folder)
    .map((file) => parse(file))
    .filter(({ ext }) => ext === extension)
    .map(({ name }) => name);

let passed = 0;
const failures = new Map(stepsWith('.failed').map((step) => [step, 1]));
for (const step of stepsWith('.json')) {
  const { numPassedTests, numFailedTests } = JSON.parse(readFileSync(join(folder, `${step}.json`), 'utf8'));
  passed += numPassedTests;
  if (numFailedTests > 0) failures.set(step, numFailedTests);
}

const failed = [...failures.values()].reduce((sum, count) => sum + count, 0);
for (const step of failures.keys()) console.log(`failed: ${step}`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed === 0 && passed > 0 ? 0 : 1;
