import { show } from "../../text.js";
import type { Source } from "../text/source.js";

/** The words and brackets of a text, without its comments, one at a time. */
export class Tokens {
  /** The line of the token last taken. */
  line = 1;
  private ahead: string | undefined;
  private aheadLine = 1;
  private readonly pattern: RegExp;

  /** `token` must match at every character that is not white space. A match that starts with `comment` is skipped. */
  constructor(
    private readonly source: Source,
    token: RegExp,
    private readonly comment: RegExp,
  ) {
    this.pattern = new RegExp(`\\n|${token.source}`, "g");
    this.advance();
  }

  peek(): string | undefined {
    return this.ahead;
  }

  /** Whether the next token stands on the same line as the last. */
  get lineGoesOn(): boolean {
    return this.ahead !== undefined && this.aheadLine === this.line;
  }

  take(what: string): string {
    const token = this.ahead;
    if (token === undefined)
      this.source.fail(this.line, `the file ends where ${what} should follow. It is cut short: get the whole file.`);
    this.line = this.aheadLine;
    if (token[0] === '"') this.aheadLine += token.split("\n").length - 1;
    this.advance();
    return token;
  }

  expect(wanted: string): void {
    const token = this.take(`"${wanted}"`);
    if (token !== wanted)
      this.source.fail(this.line, `expected "${wanted}", but found ${show(token)}. Mend this entry.`);
  }

  /** Takes the next token if it is this one. */
  accept(wanted: string): boolean {
    if (this.ahead !== wanted) return false;
    this.take(wanted);
    return true;
  }

  number(what: string): number {
    const token = this.take(what);
    return this.source.number(token, this.line, what);
  }

  private advance(): void {
    for (;;) {
      const token = this.pattern.exec(this.source.text)?.[0];
      if (token === "\n") this.aheadLine++;
      else if (token === undefined || !this.comment.test(token)) {
        this.ahead = token;
        return;
      }
    }
  }
}
