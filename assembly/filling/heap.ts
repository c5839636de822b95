// The links that may still fill, as a binary heap by level.

function put(s: Filling, place: i32, link: i32, level: f64): void {
  s.heapKey[place] = level;
  s.heapLink[place] = link;
  s.heapPlace[link] = place;
}

/** Puts a link in the hole at that place, or as far above or below it as its level asks. */
function sift(s: Filling, hole: i32, link: i32, level: f64): void {
  const key = s.heapKey;
  let place = hole;
  for (; place > 1 && key[place >> 1] > level; place >>= 1) put(s, place, s.heapLink[place >> 1], key[place >> 1]);
  for (let child = place << 1; child <= s.heapSize; child = place << 1) {
    child += i32(child < s.heapSize && key[child + 1] < key[child]);
    if (key[child] >= level) break;
    put(s, place, s.heapLink[child], key[child]);
    place = child;
  }
  put(s, place, link, level);
}

/** Gives a link its place by that level. At Infinity it leaves the heap. */
export function setFillLevel(s: Filling, link: i32, level: f64): void {
  const place = s.heapPlace[link];
  if (level < Infinity) sift(s, place > 0 ? place : ++s.heapSize, link, level);
  else if (place > 0) {
    const last = s.heapSize--;
    s.heapPlace[link] = 0;
    if (place < last) sift(s, place, s.heapLink[last], s.heapKey[last]);
  }
}
