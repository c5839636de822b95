/** Each link that is `isWanted`, together with the first reverse link that has no partner yet. */
export function pairLinks(
  tail: ArrayLike<number>,
  head: ArrayLike<number>,
  isWanted: (link: number) => boolean,
): number[][] {
  const circuits: number[][] = [];
  const single = new Map<string, number[][]>();
  for (let l = 0; l < tail.length; l++) {
    if (tail[l] === head[l] || !isWanted(l)) continue;
    const partner = single.get(`${head[l]} ${tail[l]}`)?.shift();
    if (partner) partner.push(l);
    else {
      const [key, links] = [`${tail[l]} ${head[l]}`, [l]];
      circuits.push(links);
      if (!single.get(key)?.push(links)) single.set(key, [links]);
    }
  }
  return circuits;
}
