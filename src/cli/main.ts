#!/usr/bin/env node
import { Command, CommanderError, Option } from "commander";
import { version } from "../../package.json";
import { FairflowError } from "../errors.js";
import { TABLES } from "../formats/write/tables.js";
import { number, withInput, withSolving } from "./flags.js";
import { convertCommand, failuresCommand, solveCommand } from "./solve.js";
import { EXIT, tell } from "./terminal.js";

/** Makes a command's result the exit status. */
function exiting<Arguments extends unknown[]>(
  command: (...args: Arguments) => Promise<number>,
): (...args: Arguments) => Promise<void> {
  return async (...args) => {
    process.exitCode = await command(...args);
  };
}

const workers = (): Option => new Option("--workers <N>", "threads (default: one for each core)").argParser(number);

const program = new Command("fairflow")
  .description("Fair rates and multi-path routing for a network, with a proof of optimality.")
  .version(version)
  .configureOutput({ writeErr: tell })
  .exitOverride()
  .addHelpText("after", "\nExit status: 0 optimal, 2 bad input or usage, 3 stopped short of the tolerance.");

withSolving(withInput(program.command("solve").description("solve one problem")))
  .option("--warm-start <file>", "path-newton: start from the --json output of a similar problem")
  .optionsGroup("Output:")
  .option("--json", "the whole solution, as JSON")
  .addOption(new Option("--csv <table>", "one table of the solution, as CSV").choices(TABLES).conflicts("json"))
  .option("--csv-dir <folder>", "also write all the tables into this folder")
  .action(exiting(solveCommand));

withInput(program.command("convert").description("print a network file as problem JSON")).action(
  exiting(convertCommand),
);

withSolving(program.command("batch").description("solve JSON Lines: one solution a line, in input order"))
  .argument("<PROBLEMS.jsonl>", "one problem a line, or - for standard input")
  .addOption(workers().conflicts("redis"))
  .option("--redis <URL>", "send the problems to the workers that listen to this Redis")
  .action(exiting(async (path, flags) => (await import("./batch.js")).batchCommand(path, flags)));

withSolving(withInput(program.command("failures").description("every single-link failure, worst first")))
  .addOption(workers())
  .optionsGroup("Output:")
  .option("--json", "the ranking, as JSON")
  .action(exiting(failuresCommand));

program
  .command("worker")
  .description("serve batches from a Redis queue")
  .requiredOption("--redis <URL>", "redis://[user:password@]host[:port][/database]")
  .addOption(workers())
  .action(exiting(async (flags) => (await import("./batch.js")).workerCommand(flags)));

// A reader that has had enough, such as `head`, is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") tell(`error: standard output: ${error.message}\n`);
  process.exit(error.code === "EPIPE" ? EXIT.optimal : EXIT.failed);
});

/** An option's name as it is typed here. */
function placeOf({ code, place }: FairflowError): string {
  const isOption = code === "invalid-option" && /^[a-z][A-Za-z]*$/.test(place);
  return isOption ? `--${place.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}` : place;
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.optimal : EXIT.badInput;
  else if (error instanceof FairflowError) {
    tell(`error: ${placeOf(error)}: ${error.reason}\n`);
    process.exitCode = EXIT.badInput;
  } else if ((error as Error).name === "AbortError") process.exitCode = EXIT.interrupted;
  else throw error;
}
