// A column or an attribute that is not read, but could change the answer, gets a warning that names it.
import { show } from "../../text.js";
import type { Source } from "../text/source.js";
import { factorOfHeading } from "./headings.js";

interface Doubt {
  /** Among the words of its name. */
  words: RegExp;
  /** What it could tell, and what to do if so. */
  remedy: string;
  /** Values that change nothing. */
  idle?: RegExp;
}

const BOTH: Doubt[] = [
  {
    words: /\b(status|enabled?|disabled?|active|inactive|operational|admin state|oper state|in service)\b/,
    remedy: "If some are out of service, remove them",
    idle: /^(up|active|enabled|in.?service|operational|live|ok|true|yes|1)$/i,
  },
  {
    words: /\b(units?|multiplier|scale|scaling)\b/,
    remedy: "If it scales the figures, put their unit in their heading",
    idle: /^1(\.0)?$/,
  },
];

const DOUBTS: Record<"links" | "demands", Doubt[]> = {
  links: [
    {
      words: /\b(reverse|rev|backwards?|return|ba|uplink|downlink|upstream|downstream)\b/,
      remedy:
        'If it is of the other direction, head the capacities "capacity" and "reverse capacity", or give each direction a row',
    },
    {
      words: /\b(dir|direction|directed|oneway|one way|two way|duplex|symmetric|bidir\w*)\b/,
      remedy: 'If it tells which way links run, head it "direction", with forward, reverse or both',
    },
    {
      words:
        /\b(parallel|circuits|count|qty|quantity|members|bundle size|multiplicity|number of|num|lanes|wavelengths|channels)\b/,
      remedy: "If each capacity is that of one of so many, add --column lanes=HEADING",
      idle: /^1(\.0)?$/,
    },
    ...BOTH,
  ],
  demands: [
    {
      words:
        /\b(reverse|return|backwards?|ba|direction|dir|bidir\w*|symmetric|duplex|two way|inbound|outbound|rx|tx)\b/,
      remedy: "If there is traffic the other way too, give it a row of its own",
    },
    {
      words: /\b(count|qty|quantity|number of|num)\b/,
      remedy: "If each demand stands for so many, multiply them",
      idle: /^1(\.0)?$/,
    },
    ...BOTH,
  ],
};

const wordsOf = (name: string): string =>
  name
    .slice(0, 80)
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, " ");

export function warnIfInDoubt(source: Source, of: keyof typeof DOUBTS, name: string, textsOf: () => string[]): void {
  const doubt = DOUBTS[of].find(({ words }) => words.test(wordsOf(name)));
  if (doubt && textsOf().some((text) => text !== "" && !doubt.idle?.test(text)))
    source.warn(`ignored ${show(name)}. ${doubt.remedy}.`);
}

/** A heading may name a unit of data, or a multiple, that is no rate of ours. */
export function warnOfUnit(source: Source, heading: string): void {
  const unit = /[([]([^()[\]]*)[)\]]\s*$/.exec(heading)?.[1] ?? "";
  if (
    factorOfHeading(heading) === undefined &&
    /bit|byte|\b[kmgt]i?[bo]|pps|thousand|million|000|10\^|\de\d/i.test(unit)
  )
    source.warn(
      `does not know the unit in ${show(heading)}, and took its numbers as they are. Use a rate such as Mbit/s.`,
    );
}
