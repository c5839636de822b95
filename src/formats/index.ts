export { readNetwork } from "./read.js";
export type { Format, InputFile, ReadOptions, ReadResult } from "./types.js";
export { type Split, splitRatios, type TableName, writeCsv } from "./write/tables.js";
