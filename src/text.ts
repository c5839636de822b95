// Users' values inside messages.

const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Spells out control characters, so that a name cannot move the cursor or reorder a line. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A short, safe rendering of any value. */
export function show(value: unknown): string {
  if (typeof value === "string") return printable(JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value));
  if (Array.isArray(value)) return "a list";
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  return typeof value === "object" && value !== null ? "an object" : printable(String(value));
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

const areOpposite = (a: string, b: string): boolean =>
  (/min/i.test(a) && /max/i.test(b) && !/max/i.test(a)) || (/max/i.test(a) && /min/i.test(b) && !/min/i.test(a));

/** ` Did you mean "x"?` when one of `known` is a near miss, else nothing. */
export function suggestion(word: string, known: Iterable<string | number>): string {
  if (word.length > 60) return "";
  let best: string | undefined;
  let least = Math.min(3, 1 + Math.floor(word.length / 3));
  for (const candidate of known) {
    const text = String(candidate);
    if (Math.abs(text.length - word.length) >= least || areOpposite(word, text)) continue;
    const distance = editDistance(word.toLowerCase(), text.toLowerCase());
    if (distance < least) [best, least] = [text, distance];
  }
  return best === undefined ? "" : ` Did you mean ${show(best)}?`;
}
