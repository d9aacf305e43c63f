/** The module in WebAssembly's binary form, in base 64. `assemble.js` makes it. */
declare const code: string;
export default code;
