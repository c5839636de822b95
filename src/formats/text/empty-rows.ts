// Long runs of empty rows are dropped as a text is read, since a small packed file can hold millions.

/** From this line of what is kept on, so many rows before it have been dropped. */
export type Gap = [line: number, dropped: number];

/** A run of so many characters is long. */
const LONG_RUN = 256;
export const FEED = 10;
export const RETURN = 13;
/** By character code: 1 for spaces and the delimiters of cells. */
const IS_EMPTY = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\s,;|]/.test(String.fromCharCode(code))));

export function dropEmptyRows(text: string): { kept: string; gaps: Gap[]; lines: number } {
  const pieces: string[] = [];
  const gaps: Gap[] = [];
  let [start, lines, dropped] = [0, 1, 0];
  // The present run goes from after its first line break up to after its last, and has so many rows between.
  let [first, last, rows] = [-1, -1, 0];
  for (let i = 0; i <= text.length; i++) {
    const code = i < text.length ? text.charCodeAt(i) : 0;
    if (code === FEED || (code === RETURN && !endsLater(text, i))) {
      last = i + 1;
      if (first < 0) [first, rows, lines] = [last, 0, lines + 1];
      else rows++;
    } else if (first >= 0 && !(code < 128 && IS_EMPTY[code])) {
      if (last - first < LONG_RUN) lines += rows;
      else {
        dropped += rows;
        gaps.push([lines, dropped]);
        pieces.push(text.slice(start, first));
        start = last;
      }
      first = -1;
    }
  }
  return { kept: pieces.join("") + text.slice(start), gaps, lines };
}

/** Whether a carriage return only begins a line's end: CR LF, or CR CR LF. */
function endsLater(text: string, at: number): boolean {
  return text.charCodeAt(at + 1) === FEED || (text.charCodeAt(at + 1) === RETURN && text.charCodeAt(at + 2) === FEED);
}
