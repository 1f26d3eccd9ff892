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

/** A doc comment with its line end, or nothing. An `@` is escaped where it would start a tag, such as `@internal`. */
export function docComment(paragraphs: readonly string[], indent: string): string {
  const texts = paragraphs
    .map((text) =>
      text
        .replace(/[\s\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu, " ")
        .trim()
        .replaceAll("*/", "*\\/")
        .replace(/(?<!\w)@|@(?=internal)/g, "&#64;"),
    )
    .filter(Boolean);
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
    let end = start + text.slice(start, start + width + 1).lastIndexOf(" ");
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
