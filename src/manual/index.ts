import { bashCompletion, fishCompletion, zshCompletion } from './completions.ts';
import { manPage } from './man-page.ts';

/** The files that the build writes beside the program, by their paths under dist/. */
export function manualFiles(version: string, profiles: string[]): Record<string, string> {
  return {
    'man/pipewatch.1': manPage(version),
    'completions/pipewatch.bash': bashCompletion(profiles),
    'completions/_pipewatch': zshCompletion(profiles),
    'completions/pipewatch.fish': fishCompletion(profiles),
  };
}
