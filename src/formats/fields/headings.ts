// What a column's heading, or an attribute's name, means.
import { statedFactor } from "./units.js";

/** Each role's headings, in groups from the surest down. */
const HEADINGS = {
  from: ["source from src origin orig", "tail start init a u s o node1 1 ingress aend"],
  to: ["destination target to dst dest", "head end term sink b z v t d node2 2 egress zend bend"],
  capacity: [
    "capacity capacityab abcapacity forwardcapacity capacityforward",
    "linkspeedraw bandwidth bw cap",
    "speed linkspeed",
  ],
  capacityBack: [
    "capacityba bacapacity",
    "reversecapacity capacityreverse revcapacity capacityrev backwardcapacity capacitybackward returncapacity reversebandwidth",
  ],
  costBack: ["reversecost costreverse costba bacost reversemetric"],
  demand: [
    "demand demandvalue",
    "traffic volume trips flow",
    "value amount rate mbps gbps",
    "ton tons tonnes vehicles passengers quantity total",
  ],
  cost: [
    "cost costab abcost metric igpmetric igpcost ospfcost isismetric",
    "delay latency freeflowtime traveltime",
    "length distance dist",
  ],
  upgradeCost: ["upgradecost upgradeprice upgradecostper upgradepriceper expansioncost"],
  risks: ["srlg srlgs risk risks riskgroup riskgroups sharedriskgroup sharedriskgroups"],
  lanes: [
    "lanes numlanes numberoflanes",
    "numparallel parallel parallels circuits numcircuits ncircuits circuitcount numberofcircuits members linkcount numlinks numberoflinks",
  ],
  unit: ["capacityunit capacityunits demandunit bandwidthunit", "unit units"],
  weight: ["weight"],
  maxRate: ["maxrate", "limit ratelimit"],
  alpha: ["alpha"],
  priority: ["priority prio", "class trafficclass serviceclass classofservice priorityclass qosclass cos qos dscp"],
  maxCost: [
    "maxcost costlimit maxmetric",
    "maxlatency maximumlatency latencylimit latencybound latencybudget maxdelay maximumdelay delaylimit delaybound delaybudget",
    "maxhops maximumhops maxhopcount hoplimit",
  ],
  directed: ["directed isdirected", "oneway isoneway unidirectional"],
  bidirectional: ["undirected bidirectional twoway bothways duplex"],
  direction: ["dirflag dir", "direction directionality arrows", "type edgetype linktype"],
  time: ["time timestamp datetime date", "ts epoch interval period hour day week month slot timeslot snapshot"],
  id: ["id", "link edge session circuit"],
  label: ["label", "name"],
};

export type Role = keyof typeof HEADINGS;

export interface Meaning {
  role: Role;
  /** The lower, the surer. */
  rank: number;
  /** Bits a second in the unit that the heading names. */
  factor?: number;
  /** Whether the heading only might mean this. */
  isGuess?: boolean;
}

const ROLES = new Map<string, Meaning>(
  Object.entries(HEADINGS).flatMap(([role, groups]) =>
    groups.flatMap((group, rank) => group.split(" ").map((word) => [word, { role: role as Role, rank }] as const)),
  ),
);

const FILLERS = /^(node|router|site|zone|taz|link|edge|id|name|city)$/;
/** Words that only give a quantity's unit, or say that it is the whole of it. */
const MEASURES =
  /^(vph|veh|vehicles|pcu|pcuh|h|hr|hour|hourly|per|day|daily|lane|circuit|member|each|ms|us|s|sec|min|km|m|mi|miles|in|total|max|installed|nominal)$/;
/** Words that make a figure something other than the link's capacity. */
const NOT_THE_WHOLE =
  /^(used|free|spare|residual|remaining|utili[sz]ation|utili[sz]ed|ratio|percent|pct|cost|unit|units|type|class|factor|id)$/;
const UNIT_AT_END =
  /(?:[([]\s*([^()[\]]*)[)\]]|(?:[\s_]|(?<=[a-z])(?=[KMGT]))(?:in[\s_])?([kmgtKMGT]?(?:[bB](?:ps|PS)|[bB](?:it|yte)?s?[/_]s|bits?)))$/;

/** A heading such as "capacity_vph" or "Peak demand", by the one word in it that names a quantity. */
function meaningByWord(words: string[]): Meaning | undefined {
  for (const word of words) {
    const meaning = ROLES.get(word);
    const isQuantity =
      meaning && (meaning.role === "cost" || (["capacity", "demand"].includes(meaning.role) && meaning.rank < 2));
    const others = words.filter((other) => other !== word && !FILLERS.test(other));
    if (!isQuantity || others.some((other) => NOT_THE_WHOLE.test(other))) continue;
    const isGuess = !others.every((other) => MEASURES.test(other));
    if (!(isGuess && meaning.role === "cost"))
      return { ...meaning, rank: meaning.rank + (isGuess ? 1.9 : 0.6), isGuess };
  }
  return undefined;
}

/** Bits a second in the unit that a heading names. */
export function factorOfHeading(heading: string): number | undefined {
  const unit = UNIT_AT_END.exec(heading);
  return statedFactor(unit ? (unit[1] ?? unit[2]).replace("_", "/") : /^[mg]bps$/i.test(heading) ? heading : "");
}

export function meaningOf(heading: string): Meaning | undefined {
  const text = heading.slice(0, 80).normalize("NFKC");
  const [unit, factor] = [UNIT_AT_END.exec(text), factorOfHeading(text)];
  const name = text
    .slice(0, unit?.index)
    .replace(/(?<=(max|limit|bound|budget).*)[\s_](ms|us|μs|s)$/i, "")
    .replace(/([a-z])([A-Z])/g, "$1 $2");
  const words: string[] = name.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
  // "Source node" and "link_capacity" count too, but give way to a plain "source" or "capacity".
  const loose = ROLES.get(words.filter((word) => !FILLERS.test(word)).join(""));
  const isId = words.includes("id");
  const found =
    ROLES.get(words.join("")) ??
    (/^(link|edge|session|demand)id$/.test(words.join(""))
      ? { role: "id", rank: 0.5 }
      : loose
        ? { ...loose, rank: loose.rank + (isId ? 0.25 : 0.5) }
        : meaningByWord(words));
  if (found?.role !== "capacity") return found && { ...found, factor };
  const isSpeed = words.includes("speed") && !words.includes("raw");
  // A speed in km/h, or a capacity in per cent, is no capacity.
  if (unit && !factor && (isSpeed || unit[1]?.includes("%"))) return undefined;
  return { ...found, factor, isGuess: found.isGuess || (isSpeed && !factor) };
}

/** Whether the user's `--column` names this heading. */
export const isSameHeading = (a: string, b: string): boolean => a.trim().toLowerCase() === b.trim().toLowerCase();
