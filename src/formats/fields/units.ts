// Units of data rate, and the places where files state them.

const PREFIXES: Record<string, number> = { "": 1, k: 1e3, m: 1e6, g: 1e9, t: 1e12, p: 1e15 };
const UNIT = /^(k|m|g|t|p|kilo|mega|giga|tera)?(bits?|bytes?|b|be|e)?(\/s|ps|\/sec|\/second|persec|persecond)?$/i;

/** Bits a second in a unit such as `G`, `Mbit/s`, `kbps` or `GbE`; NaN if it is none. A capital B is a byte. */
export function unitFactor(unit: string): number {
  const [whole, prefix = "", base = "", per] = UNIT.exec(unit.replace(/[\s_]/g, "")) ?? [];
  if (!whole || (!base && per) || (!prefix && /e$/i.test(base) && !/byte/i.test(base))) return Number.NaN;
  // Alone, these small letters are metres, tonnes and persons. "MBPS" in capitals is still bits.
  if (/^[mtp]$/.test(whole)) return Number.NaN;
  const isBytes = /^byte/i.test(base) || (base === "B" && per !== "PS");
  return PREFIXES[prefix.slice(0, 1).toLowerCase()] * (isBytes ? 8 : 1);
}

/** The same for a unit that stands apart from any number, where only a capital G or M cannot be something else. */
export function statedFactor(unit: string): number | undefined {
  const text = unit
    .replace(/^[([]|[)\]]$/g, "")
    .replace(/^in /i, "")
    .trim();
  return text.length === 1 && !/[GM]/.test(text) ? undefined : unitFactor(text) || undefined;
}

const IN_TEXT =
  /(?<![\p{L}\d])(?<!\d )(?:[kmgt]|kilo|mega|giga|tera)?(?:bps|b(?:it|yte)?s?(?:\/s(?:ec(?:ond)?)?| ?per ?sec(?:ond)?))(?![\p{L}\d])|(?<=[([] ?)[kmgt]b(?:it)?(?= ?[)\]])/giu;

/** The units that a title or a remark names, as in "Traffic matrix (Mbit/s)"; not those of figures such as "10 Gbps". */
export function factorsIn(text: string): number[] {
  return (text.slice(0, 1000).match(IN_TEXT) ?? []).map(unitFactor).filter(Boolean);
}
