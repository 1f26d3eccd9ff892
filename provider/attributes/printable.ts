/** Text from a user or a device, on one line and with nothing that a terminal would act on. */
export function printable(text: string, limit = 2000): string {
  return (text.length > limit ? `${text.slice(0, limit)}...` : text).replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The same for a message of our own that has several lines. */
export function printableLines(text: string): string {
  return text
    .split("\n")
    .map((line) => printable(line))
    .join("\n");
}
