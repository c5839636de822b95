// The rules for single values of a problem. The `is…` tests are cheap; the messages are built only on failure.
import { fail } from "../errors.js";
import { show, suggestion } from "../text.js";

export const SMALLEST = 1e-30;
export const LARGEST = 1e30;
const MAX_ALPHA = 32;
export const MAX_ITEMS = 5_000_000;

export function invalid(place: string, reason: string): never {
  fail("invalid-problem", place, reason);
}

export function expected(place: string, what: string, value: unknown): never {
  invalid(place, value === undefined ? `is missing. It must be ${what}.` : `must be ${what}, but is ${show(value)}.`);
}

export function unknownKey(place: string, key: string, known: readonly string[]): never {
  invalid(place, `unknown key ${show(key)}.${suggestion(key, known) || ` The keys are ${known.join(", ")}.`}`);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function listAt(place: string, value: unknown): unknown[] {
  if (!Array.isArray(value)) expected(place, "a list", value);
  return checkCount(place, value);
}

export function checkCount<List extends ArrayLike<unknown>>(place: string, list: List): List {
  if (list.length > MAX_ITEMS) fail("too-large", place, `has ${list.length} entries; the limit is ${MAX_ITEMS}.`);
  return list;
}

export const isWeight = (v: unknown): v is number => typeof v === "number" && v >= SMALLEST && v <= LARGEST;
export const isCapacity = (v: unknown): v is number => v === 0 || isWeight(v);
export const isMaxRate = (v: unknown): v is number => v === 0 || (typeof v === "number" && v >= SMALLEST);
export const isAlpha = (v: unknown): v is number => typeof v === "number" && v >= 0 && v <= MAX_ALPHA;
export const isId = (v: unknown): v is string | number => typeof v === "string" || Number.isSafeInteger(v);

export const WEIGHT = "a positive number, from 1e-30 to 1e30";
export const CAPACITY = "0 or a positive number, from 1e-30 to 1e30";
export const MAX_RATE = "0 or a positive number, from 1e-30 up";
export const ALPHA = `a number from 0 to ${MAX_ALPHA}`;
export const ID = "a string or an integer";
