// The twin of assembly/paper/links.ts, which gives the formulas.

export function invertLinks({ links, width, flow, flowSquared, capacity, slack, inverseNorm }: Arc): void {
  for (let l = 0; l < links; l++) {
    let load = 0;
    let squares = 0;
    for (let at = l * width, end = at + width; at < end; at++) {
      const x = flow[at];
      flowSquared[at] = x * x;
      load += x;
      squares += x * x;
    }
    const spare = capacity[l] - load;
    slack[l] = spare;
    inverseNorm[l] = 1 / (spare * spare + squares);
  }
}

export function applyLinkInverses({ links, width, flowSquared: q, flowStep: v, inverseNorm }: Arc): void {
  for (let l = 0; l < links; l++) {
    const end = (l + 1) * width;
    let dot = 0;
    for (let at = l * width; at < end; at++) dot += q[at] * v[at];
    const shift = dot * inverseNorm[l];
    for (let at = l * width; at < end; at++) v[at] = q[at] * (v[at] - shift);
  }
}

export function splitDual(arc: Arc, alpha: number): void {
  const {
    links,
    sessions,
    commodities,
    toll,
    sourceDiagonal,
    width,
    flow,
    flowSquared,
    free,
    offset,
    gain,
    edge,
    edgeInverseNorm,
  } = arc;
  const diagonal = gain.fill(0);
  offset.fill(0);
  sourceDiagonal.fill(0);
  for (let l = 0; l < links; l++) {
    const link = l * width;
    const tail = arc.tail[l] * width;
    const head = arc.head[l] * width;
    const inverseNorm = arc.inverseNorm[l];
    let capacity = arc.capacity[l];
    let columns = 0;
    for (let f = 0; f < commodities; f++) {
      columns += flowSquared[link + f] * (free[tail + f] + free[head + f]);
      capacity -= flowSquared[link + f] * toll[link + f];
    }
    for (let f = 0; f < commodities; f++) {
      const q = flowSquared[link + f];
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
  for (let f = 0; f < sessions; f++) {
    const at = arc.sourceAt[f];
    sourceDiagonal[at] += arc.sourceInverse[f];
    diagonal[at] += arc.sourceInverse[f];
    offset[at] -= arc.rate[f] + arc.sourceInverse[f] * arc.sourcePull[f];
  }
  for (let at = 0; at < gain.length; at++) gain[at] = diagonal[at] > 0 ? free[at] / diagonal[at] : 0;
  for (let e = 0; e < arc.edges; e++) {
    edgeInverseNorm[2 * e] = arc.inverseNorm[(edge[4 * e + 2] / width) | 0];
    edgeInverseNorm[2 * e + 1] = arc.inverseNorm[(edge[4 * e + 3] / width) | 0];
  }
}
