// The AssemblyScript names that portable kernels use, as TypeScript sees them. A portable kernel is scalar code
// that means the same in both languages, so both back ends are built from one source.
import type { Fields } from "./block.js";
import type { ARC, DENSE, FLOW, INTERIOR, NET, ROUTING, VERTEX } from "./layouts.js";

declare global {
  type i32 = number;
  type f64 = number;
  type bool = boolean;
  type Floats = Float64Array;
  type Ints = Int32Array;
  type Net = Fields<typeof NET>;
  type Routing = Fields<typeof ROUTING>;
  type Interior = Fields<typeof INTERIOR>;
  type Dense = Fields<typeof DENSE>;
  type Vertex = Fields<typeof VERTEX>;
  type Arc = Fields<typeof ARC>;
  type Flow = Fields<typeof FLOW>;
}
