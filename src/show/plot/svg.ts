import { printable } from '../../text.ts';

/** Markup that is safe as it is. Everything else is escaped on its way in. */
export interface Markup {
  xml: string;
}

type Content = Markup | string | false | undefined;

export function element(name: string, attributes: Record<string, string | number>, ...contents: Content[]): Markup {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? pixel(value) : escaped(value)}"`,
  );
  const inner = contents.map((each) => (typeof each === 'string' ? escaped(each) : each ? each.xml : '')).join('');
  return { xml: `<${name}${written.join('')}${inner ? `>${inner}</${name}>` : '/>'}\n` };
}

export function pixel(coordinate: number): number {
  return Math.round(coordinate * 10) / 10;
}

/** XML has no way to write a lone surrogate, U+FFFE or U+FFFF. */
function escaped(text: string): string {
  return printable(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
