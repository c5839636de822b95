// Each reader at one size and at ten times that.
import { type Format, readNetwork } from "fairflow/formats";
import { type Context, check, inChild, type Row, race, type Table } from "../harness.js";
import { RINGS, ringFile } from "../rings.js";

export async function reading(context: Context): Promise<Table[]> {
  const links = context.full ? 20_000 : 2000;
  const sizes = [links, 10 * links];
  const rows: Row[] = [];
  for (const format of Object.keys(RINGS) as Format[]) {
    const inputs = sizes.map((size) => ringFile(format, size));
    check(readNetwork(inputs[0]).problem.links.length >= links, `${format} lost links`);
    const [small, large] = race(
      context,
      inputs.map((input) => () => readNetwork(input)),
    );
    const row: Row = { Format: format, MB: inputs[1][0].content.length / 1e6, ms: large, "× time": large / small };
    if (context.full) {
      const [few = 0, many = 0] = [
        await inChild("read", { format, links }),
        await inChild("read", { format, links: 10 * links }),
      ];
      Object.assign(row, { "MB added": many, "× memory": many / few });
    }
    rows.push(row);
  }
  return [
    { title: `Reading ${(10 * links).toLocaleString("en-US")} links, and the growth from a tenth of that`, rows },
  ];
}
