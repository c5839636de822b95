// The centralised dual solve: the system of the sweeps as one dense matrix. Portable.
// Its row for node n and commodity f is n × commodities + f. A w that is not an unknown gets an empty row, and so 0.

function sourceRow(arc: Arc, f: i32): i32 {
  return ((arc.sourceAt[f] - arc.commodity[f]) / arc.width) * arc.commodities + arc.commodity[f];
}

/** Writes A = Σ links ±X⁻¹ + S⁻¹ at the sources. */
export function assembleDual(arc: Arc, d: Dense): void {
  const matrix = d.matrix;
  const free = arc.free;
  const commodities = arc.commodities;
  const width = arc.width;
  const size = d.size;
  for (let l = 0; l < arc.links; l++) {
    const tail = arc.tail[l];
    const head = arc.head[l];
    for (let f = 0; f < commodities; f++) {
      const q = arc.scaling[l * width + f];
      if (q === 0) continue;
      const tailRow = (tail * commodities + f) * size;
      const headRow = (head * commodities + f) * size;
      for (let g = 0; g <= f; g++) {
        const share = arc.scaling[l * width + g] * arc.inverseNorm[l];
        const entry = g === f ? q * (1 - share) : -q * share;
        const atTail = entry * free[tail * width + f];
        const atHead = entry * free[head * width + f];
        matrix[tailRow + tail * commodities + g] += atTail * free[tail * width + g];
        matrix[headRow + head * commodities + g] += atHead * free[head * width + g];
        matrix[tailRow + head * commodities + g] -= atTail * free[head * width + g];
        if (g < f) matrix[headRow + tail * commodities + g] -= atHead * free[tail * width + g];
      }
    }
  }
  for (let f = 0; f < arc.sessions; f++) matrix[sourceRow(arc, f) * (size + 1)] += arc.sourceInverse[f];
}

/** Writes as the right side the imbalance that a full step along the present direction would leave. */
export function writeDualResidual(arc: Arc, system: System): void {
  const commodities = arc.commodities;
  for (let i = 0; i < system.rows; i++) system.vector[i] = 0;
  for (let l = 0; l < arc.links; l++) {
    for (let f = 0; f < commodities; f++) {
      const stepped = arc.flow[l * arc.width + f] + arc.flowStep[l * arc.width + f];
      system.vector[arc.tail[l] * commodities + f] += stepped;
      system.vector[arc.head[l] * commodities + f] -= stepped;
    }
  }
  for (let f = 0; f < arc.sessions; f++) system.vector[sourceRow(arc, f)] -= arc.rate[f] + arc.rateStep[f];
}

/** Takes the solved correction from w. */
export function correctDual(arc: Arc, system: System): void {
  for (let n = 0; n < arc.nodes; n++) {
    for (let f = 0; f < arc.commodities; f++)
      arc.potential[n * arc.width + f] -= system.vector[n * arc.commodities + f];
  }
}
