// Everything that comes from a YANG file passes through here on its way into TypeScript.

const WIDTH = 120;

/** A string literal. The escapes beyond JSON's keep line separators and direction overrides out of the source. */
export function literal(text: string): string {
  return JSON.stringify(text).replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, escapeChar);
}

/** A literal for text that is full of double quotes. */
export function singleQuoted(text: string): string {
  return `'${text.replace(/[\\']/g, "\\$&").replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, escapeChar)}'`;
}

function escapeChar(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

export function propertyName(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : literal(name);
}

export function pascalCase(name: string): string {
  return name.replace(/(?:^|[^A-Za-z0-9]+)(.?)/g, (_, next: string) => next.toUpperCase());
}

// A lone space is not matched, since replacing each with itself is most of the work on a large model.
// eslint-disable-next-line no-control-regex
const BLANKS = /[\x00-\x20\x7f-\xa0\u2028-\u202e\u2066-\u2069]{2,}|[\x00-\x1f\x7f-\xa0\u2028-\u202e\u2066-\u2069]/g;

/** Paragraphs that are safe in a comment. An `@` is escaped where it would start a tag, such as `@internal`. */
export function commentText(text: string): string[] {
  let safe = text.replaceAll("*/", "*\\/");
  if (safe.includes("@")) safe = safe.replace(/(?<!\w)@|@(?=internal)/g, "&#64;");
  return safe
    .split(/\n[ \t]*\n/)
    .map((paragraph) => paragraph.replace(BLANKS, " ").trim())
    .filter(Boolean);
}

/** A doc comment with its line end, or nothing. It takes what `commentText` gives. */
export function docComment(texts: readonly string[], indent: string): string {
  if (texts.length === 0) return "";
  const room = WIDTH - indent.length - 3;
  const joined = texts.join(" ");
  if (joined.length <= room - 4) return `${indent}/** ${joined} */\n`;
  const lines = texts.map((text) => wrap(text, room).join(`\n${indent} * `));
  return `${indent}/**\n${indent} * ${lines.join(`\n${indent} *\n${indent} * `)}\n${indent} */\n`;
}

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  let start = 0;
  while (text.length - start > width) {
    let end = text.lastIndexOf(" ", start + width);
    if (end <= start) end = text.indexOf(" ", start + width);
    if (end < 0) break;
    lines.push(text.slice(start, end));
    start = end + 1;
  }
  return [...lines, text.slice(start)];
}

/** What follows the `=` of a union's declaration. */
export function unionBody(members: readonly string[]): string {
  const line = members.join(" | ");
  return line.length <= 80 ? ` ${line}` : members.map((member) => `\n  | ${member}`).join("");
}
