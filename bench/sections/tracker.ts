// The tracker, against rivals that start warm or need no start, and against cold solves.
import type { Context, Table } from "../harness.js";
import { againstCold } from "../tracker/cold.js";
import { againstFilling } from "../tracker/flows.js";
import { againstHighs } from "../tracker/series.js";

export async function tracker(context: Context): Promise<Table[]> {
  return [await againstHighs(context), ...(await againstFilling(context)), await againstCold(context)];
}
