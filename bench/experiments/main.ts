// The paper's three experiments. docs/experiments.md sets the results beside the paper's.
import { Command, Option } from "commander";
import { printTable } from "../harness.js";
import { convergence } from "./convergence.js";
import { fiftyNetworks } from "./fifty-networks.js";
import { fiveNodes } from "./five-nodes.js";
import { healing } from "./healing.js";
import { realNetworks } from "./real-networks.js";
import { splitting } from "./splitting.js";

const { out, networks } = new Command("npm run experiments --")
  .option("--out <folder>", "where to write the figures", "build/figures")
  .addOption(new Option("--networks <folder>", "public network files").env("FAIRFLOW_NETWORKS"))
  .parse()
  .opts<{ out: string; networks?: string }>();

for (const experiment of [splitting, fiveNodes, fiftyNetworks, healing]) printTable(await experiment(out));
if (networks) printTable(await convergence(out, networks));
if (networks) printTable(await realNetworks(networks));
console.log(`\nFigures are in ${out}.`);
