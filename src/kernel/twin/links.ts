// The twin of assembly/paper/links.ts, which gives the formulas.
import { addSources, orderNorms } from "../../../assembly/paper/system.js";

export function invertLinks({ links, width, flow, scaling, capacity, slack, inverseNorm }: Arc): void {
  for (let l = 0; l < links; l++) {
    let load = 0;
    let squares = 0;
    for (let at = l * width, end = at + width; at < end; at++) {
      const x = flow[at];
      scaling[at] = x * x;
      load += x;
      squares += x * x;
    }
    const spare = capacity[l] - load;
    slack[l] = spare;
    inverseNorm[l] = 1 / (spare * spare + squares);
  }
}

export function applyLinkInverses({ links, width, scaling: q, flowStep: v, inverseNorm }: Arc): void {
  for (let l = 0; l < links; l++) {
    const end = (l + 1) * width;
    let dot = 0;
    for (let at = l * width; at < end; at++) dot += q[at] * v[at];
    const shift = dot * inverseNorm[l];
    for (let at = l * width; at < end; at++) v[at] = q[at] * (v[at] - shift);
  }
}

export function beginSystem({ offset, gain, sourceDiagonal }: Arc): void {
  offset.fill(0);
  gain.fill(0);
  sourceDiagonal.fill(0);
}

export function endSystem(arc: Arc): void {
  const { gain, free } = arc;
  addSources(arc);
  for (let at = 0; at < gain.length; at++) gain[at] = gain[at] > 0 ? free[at] / gain[at] : 0;
  orderNorms(arc);
}

export function splitDual(arc: Arc, alpha: number): void {
  const { links, commodities, toll, width, flow, scaling, free, offset, gain: diagonal } = arc;
  beginSystem(arc);
  for (let l = 0; l < links; l++) {
    const link = l * width;
    const tail = arc.tail[l] * width;
    const head = arc.head[l] * width;
    const inverseNorm = arc.inverseNorm[l];
    let capacity = arc.capacity[l];
    let columns = 0;
    for (let f = 0; f < commodities; f++) {
      columns += scaling[link + f] * (free[tail + f] + free[head + f]);
      capacity -= scaling[link + f] * toll[link + f];
    }
    for (let f = 0; f < commodities; f++) {
      const q = scaling[link + f];
      const share = q * inverseNorm;
      const own = q * (1 - share);
      const freeTail = free[tail + f];
      const freeHead = free[head + f];
      const others = share * (columns - q * (freeTail + freeHead));
      diagonal[tail + f] += own + alpha * (others + own * freeHead);
      diagonal[head + f] += own + alpha * (others + own * freeTail);
      const stepped = 2 * flow[link + f] - share * capacity - q * toll[link + f];
      offset[tail + f] += stepped;
      offset[head + f] -= stepped;
    }
  }
  endSystem(arc);
}
