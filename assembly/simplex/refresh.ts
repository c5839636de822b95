// Undoes what rounding has done over many pivots.
import { TIE_ROUNDING } from "../problem/rounding";
import { addAlong } from "../proof/routing";
import { invertAfresh } from "./basis";
import { catchUp } from "./pool";

function recountSpare(s: Simplex, pool: Routing): void {
  for (let l = 0; l < s.links; l++) s.spare[l] = s.utilisation * s.capacity[l];
  for (let p = 0; p < s.paths; p++) if (pool.rate[p] > 0) addAlong(pool, p, -pool.rate[p], s.spare);
  s.work += pool.firstHop[s.paths];
}

/** Moves the basic paths so that the full links are exactly full again, and counts the others' spare capacity anew. */
export function repairLoads(s: Simplex, pool: Routing): void {
  for (let f = 0; f < s.sessions; f++) catchUp(s, pool, f);
  recountSpare(s, pool);
  for (let j = 0; j < s.size; j++) s.column[j] = 0;
  for (let row = 0; row < s.size; row++) {
    const spare = s.spare[s.rowLink[row]];
    // A wide link's rounding must not be passed on to a narrow link.
    if (Math.abs(spare) <= TIE_ROUNDING * s.utilisation * s.capacity[s.rowLink[row]]) continue;
    for (let j = 0; j < s.size; j++) s.column[j] += spare * s.inverse[row * s.basisCapacity + j];
  }
  for (let j = 0; j < s.size; j++) {
    const p = s.basicPath[j];
    const key = s.key[pool.owner[p]];
    const change = Lanes.min(pool.rate[key], Lanes.max(-pool.rate[p], s.column[j]));
    pool.rate[p] += change;
    pool.rate[key] -= change;
  }
  recountSpare(s, pool);
  for (let l = 0; l < s.links; l++) if (s.rowOf[l] >= 0 || s.spare[l] < 0) s.spare[l] = 0;
}

/** Whether r, which holds the pool's paths with their sums, shows an error that `repairLoads` would mend. */
export function needsRepair(s: Simplex, r: Routing): bool {
  for (let row = 0; row < s.size; row++) {
    const capacity = s.utilisation * s.capacity[s.rowLink[row]];
    if (Math.abs(capacity - r.load[s.rowLink[row]]) > TIE_ROUNDING * capacity) return true;
  }
  return false;
}

export function refresh(s: Simplex, pool: Routing): void {
  invertAfresh(s, pool);
  repairLoads(s, pool);
}
