export { readNetwork } from "./read.js";
export { type Split, splitRatios, type TableName, writeCsv } from "./tables.js";
export type { Format, InputFile, ReadOptions, ReadResult } from "./types.js";
