// The paper's three experiments. docs/experiments.md sets the results beside the paper's.
import { Command } from "commander";
import { printTable } from "../harness.js";
import { fiftyNetworks } from "./fifty-networks.js";
import { fiveNodes } from "./five-nodes.js";
import { splitting } from "./splitting.js";

const { out } = new Command("npm run experiments --")
  .option("--out <folder>", "where to write the figures", "build/figures")
  .parse()
  .opts<{ out: string }>();

for (const experiment of [splitting, fiveNodes, fiftyNetworks]) printTable(await experiment(out));
console.log(`\nFigures are in ${out}.`);
