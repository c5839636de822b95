// The explicit inverse of the vertex walk's basis, and its updates.

/** The matrix has entries of 0 and ±1, so anything this small is rounding. */
export const ZERO = 1e-7;
/** A multiplier under this would change no digit of its row, and a pivot under that marks a singular basis. */
const NEGLIGIBLE = 1e-14;
const SINGULAR = 1e-13;

function addInverseRows(r: Routing, v: Vertex, p: i32, sign: f64): void {
  for (let k = r.firstHop[p]; k < r.firstHop[p + 1]; k++) {
    const line = (v.rowOf[r.hop[k]] - 1) * v.basisCapacity;
    if (line >= 0) for (let j = 0, size = v.size; j < size; j++) v.column[j] += sign * v.inverse[line + j];
  }
}

/** `column`: the basic paths' mix that loads the full links as path q of session f does. */
export function solveColumn(r: Routing, v: Vertex, f: i32, q: i32): void {
  for (let j = 0; j < v.size; j++) v.column[j] = 0;
  addInverseRows(r, v, q, 1);
  addInverseRows(r, v, v.key[f], -1);
  for (let j = 0; j < v.size; j++) if (Math.abs(v.column[j]) < ZERO) v.column[j] = 0;
}

function uses(r: Routing, p: i32, link: i32): f64 {
  for (let k = r.firstHop[p]; k < r.firstHop[p + 1]; k++) if (r.hop[k] === link) return 1;
  return 0;
}

export function replaceBasic(v: Vertex, place: i32, f: i32, q: i32): void {
  const size = v.size;
  for (let row = 0; row < size; row++) {
    const line = row * v.basisCapacity;
    const pivot = v.inverse[line + place] / v.column[place];
    if (Math.abs(pivot) > NEGLIGIBLE) for (let j = 0; j < size; j++) v.inverse[line + j] -= pivot * v.column[j];
    v.inverse[line + place] = pivot;
  }
  v.basicPath[place] = q;
  v.basicSession[place] = f;
}

/** Borders the inverse with the row of a link that has filled, and the column of path q. */
export function holdLink(r: Routing, v: Vertex, link: i32, f: i32, q: i32): void {
  const size = v.size;
  const last = size * v.basisCapacity;
  const corner = 1 / v.loadChange[link];
  for (let row = 0; row < size; row++) v.border[row] = 0;
  for (let j = 0; j < size; j++) {
    const crossing = uses(r, v.basicPath[j], link) - uses(r, v.key[v.basicSession[j]], link);
    if (crossing !== 0)
      for (let row = 0; row < size; row++) v.border[row] += crossing * v.inverse[row * v.basisCapacity + j];
    v.inverse[last + j] = -corner * v.column[j];
  }
  for (let row = 0; row < size; row++) {
    const line = row * v.basisCapacity;
    const border = corner * v.border[row];
    if (Math.abs(border) > NEGLIGIBLE) for (let j = 0; j < size; j++) v.inverse[line + j] += border * v.column[j];
    v.inverse[line + size] = -border;
  }
  v.inverse[last + size] = corner;
  v.rowOf[link] = size + 1;
  v.basicPath[size] = q;
  v.basicSession[size] = f;
  v.size = size + 1;
}

/** Session g's key has emptied: one of its basic paths becomes the key, and q takes that path's place. */
export function replaceKey(r: Routing, v: Vertex, g: i32, f: i32, q: i32): void {
  const size = v.size;
  let place = 0;
  while (place < size && v.basicSession[place] !== g) place++;
  if (place === size) {
    v.key[g] = q;
    return;
  }
  for (let row = 0; row < size; row++) v.border[row] = 0;
  for (let j = place; j < size; j++) {
    if (v.basicSession[j] === g)
      for (let row = 0; row < size; row++) v.border[row] -= v.inverse[row * v.basisCapacity + j];
  }
  for (let row = 0; row < size; row++) v.inverse[row * v.basisCapacity + place] = v.border[row];
  v.key[g] = v.basicPath[place];
  solveColumn(r, v, f, q);
  replaceBasic(v, place, f, q);
}

function addToColumn(r: Routing, v: Vertex, p: i32, j: i32, sign: f64): void {
  for (let k = r.firstHop[p]; k < r.firstHop[p + 1]; k++) {
    if (v.rowOf[r.hop[k]] > 0) v.inverse[j * v.basisCapacity + v.rowOf[r.hop[k]] - 1] += sign;
  }
}

function swapBasics(v: Vertex, a: i32, b: i32): void {
  for (let k = 0; k < v.size; k++) {
    const held = v.inverse[a * v.basisCapacity + k];
    v.inverse[a * v.basisCapacity + k] = v.inverse[b * v.basisCapacity + k];
    v.inverse[b * v.basisCapacity + k] = held;
  }
  const path = v.basicPath[a];
  const session = v.basicSession[a];
  v.basicPath[a] = v.basicPath[b];
  v.basicSession[a] = v.basicSession[b];
  v.basicPath[b] = path;
  v.basicSession[b] = session;
}

/** Writes the basis out transposed, and inverts it in place by Gauss-Jordan. Pivoting reorders the basic paths. */
export function invertAfresh(r: Routing, v: Vertex): void {
  const size = v.size;
  const stride = v.basisCapacity;
  const a = v.inverse;
  for (let j = 0; j < size; j++) {
    for (let k = 0; k < size; k++) a[j * stride + k] = 0;
    addToColumn(r, v, v.basicPath[j], j, 1);
    addToColumn(r, v, v.key[v.basicSession[j]], j, -1);
  }
  for (let c = 0; c < size; c++) {
    let best = c;
    for (let j = c + 1; j < size; j++) if (Math.abs(a[j * stride + c]) > Math.abs(a[best * stride + c])) best = j;
    swapBasics(v, c, best);
    const line = c * stride;
    const scale: f64 = Math.abs(a[line + c]) > SINGULAR ? 1 / a[line + c] : 0;
    a[line + c] = 1;
    for (let k = 0; k < size; k++) a[line + k] *= scale;
    for (let j = 0; j < size; j++) {
      if (j === c) continue;
      const factor = a[j * stride + c];
      a[j * stride + c] = 0;
      if (Math.abs(factor) > NEGLIGIBLE) for (let k = 0; k < size; k++) a[j * stride + k] -= factor * a[line + k];
    }
  }
}
