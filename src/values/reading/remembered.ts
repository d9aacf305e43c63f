import { copyOf } from '../../text.ts';

const MAX_TEXTS = 2000;
const MAX_LENGTH = 400;

/** Logs repeat themselves. This keeps what a function has made of the latest texts, in a fixed amount of memory. */
export function remembered<Result extends object>(workOut: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, Result>();
  return (text) => {
    if (text.length > MAX_LENGTH) return workOut(text);
    let result = results.get(text);
    if (result) return result;
    if (results.size === MAX_TEXTS) results.clear();
    const copy = copyOf(text);
    result = workOut(copy);
    results.set(copy, result);
    return result;
  };
}
