import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { builtInProfiles } from '../../built-ins.ts';
import { attempt, causeOf, errorCode, Failure } from '../../failure.ts';
import { Pattern } from '../../match/patterns/pattern.ts';
import { identityOf } from '../../paths.ts';
import { quoteForShell } from '../../text.ts';
import { type Given, placed } from '../arguments.ts';
import { optionsIn } from './lines.ts';
import { readProfileText } from './text.ts';

/** Far more than anyone needs, and less than would overflow the stack. */
const MAX_DEPTH = 500;

/** The options of one profile, or of the command line. */
export type Layer = Given[];

/** These options and the profiles that they name, from the weakest to the strongest. Each file counts once. */
export function layersOf(commandLine: Given[]): Layer[] {
  const builtIns = builtInProfiles();
  const loaded = new Map<string, Layer[] | 'loading'>();

  const load = (option: Given, depth: number): Layer[] => {
    const path = builtIns.get(option.value) ?? pathOf(option);
    const identity = identityOf(path);
    const known = loaded.get(identity);
    if (known && known !== 'loading') return known;
    const text = placed(option, () => {
      try {
        if (known) throw new Failure('it includes itself');
        if (depth > MAX_DEPTH) throw new Failure(`profiles name one another more than ${MAX_DEPTH} deep`);
        return readProfileText(path);
      } catch (error) {
        const names = `there is no such file, and the built-in profiles are ${[...builtIns.keys()].join(', ')}`;
        throw new Failure(
          `--profile ${quoteForShell(option.value)}: ${errorCode(error) === 'ENOENT' ? names : causeOf(error)}`,
        );
      }
    });
    loaded.set(identity, 'loading');
    const layers = stack(optionsIn(text, path), depth + 1);
    loaded.set(identity, layers);
    return layers;
  };
  const stack = (own: Layer, depth: number): Layer[] => {
    const layers = [...own.filter(({ name }) => name === 'profile').flatMap((option) => load(option, depth)), own];
    return layers.filter((layer, index) => layers.lastIndexOf(layer) === index);
  };
  return stack(commandLine, 1);
}

/** The `--track` patterns of each built-in profile, by its name. */
export function builtInTracks(): Map<string, Pattern[]> {
  const tracksIn = (path: string): Pattern[] =>
    optionsIn(readProfileText(path), path)
      .filter(({ name }) => name === 'track')
      .map(({ value }) => new Pattern(value, 'track', { ignoreCase: false }));
  return new Map([...builtInProfiles()].map(([name, path]) => [name, attempt(() => tracksIn(path)) ?? []]));
}

/** A profile that another names is looked for beside that one, and then in the working folder. */
function pathOf({ value, from }: Given): string {
  const beside = from && value !== '' && !isAbsolute(value) ? join(dirname(from.profile.path), value) : value;
  return existsSync(beside) ? beside : value;
}
