// Pricing among a session's given paths, which are stored by their suffixes. Portable.

export function hasGivenPaths(net: Net, f: i32): bool {
  return net.firstAllowed[f] < net.firstAllowed[f + 1];
}

/** Sets the `suffixPrice` of all given paths to that node. */
export function priceSuffixes(net: Net, price: Floats, destination: i32): void {
  const sum = net.suffixPrice;
  for (let suffix = net.firstSuffix[destination], end = net.firstSuffix[destination + 1]; suffix < end; suffix++)
    sum[suffix] = sum[net.suffixRest[suffix]] + price[net.suffixLink[suffix]];
}

function isShorter(net: Net, path: i32, other: i32): bool {
  let left = other;
  for (let suffix = path; suffix > 0; suffix = net.suffixRest[suffix]) left = net.suffixRest[left];
  return left > 0;
}

/** Session f's cheapest given path, the shortest among equals. Sets `cheapest[f]`. */
export function cheapestGiven(net: Net, f: i32): i32 {
  const sum = net.suffixPrice;
  let best = net.allowedPath[net.firstAllowed[f]];
  for (let p = net.firstAllowed[f] + 1; p < net.firstAllowed[f + 1]; p++) {
    const path = net.allowedPath[p];
    if (sum[path] < sum[best] || (sum[path] === sum[best] && isShorter(net, path, best))) best = path;
  }
  net.cheapest[f] = sum[best];
  return best;
}
