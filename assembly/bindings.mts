// What each language must know of the other: the blocks of every layout.ts, and the kernel's exports.
import { readdirSync } from "node:fs";
import { dirname } from "node:path";
import ts from "typescript";
import type { Layout } from "../src/kernel/block.js";

type Layouts = [className: string, layout: Layout][];

/** Every export of every layout.ts. `NET` becomes the class `Net`. */
export async function findLayouts(): Promise<Layouts> {
  const files = readdirSync("src", { recursive: true, encoding: "utf8" }).filter((name) => /\blayout\.ts$/.test(name));
  const folders = files.sort().map((name) => dirname(name).replaceAll("\\", "/"));
  const modules = await Promise.all(folders.map((folder) => import(`../src/${folder}/layout.ts`)));
  return modules
    .flatMap((module) => Object.entries<Layout>(module))
    .map(([name, layout]) => [name.toLowerCase().replace(/(?:^|_)(.)/g, (_, letter) => letter.toUpperCase()), layout]);
}

/** In the order that the arena assumes: numbers, counts, tallies, array pointers. */
function members({ numbers, counts, tallies = [], arrays }: Layout): string {
  return [
    ...numbers.map((field) => `${field}: f64;`),
    ...[...counts, ...tallies].map((field) => `${field}: i32;`),
    ...Object.entries(arrays).map(([field, { type }]) => `${field}: ${type === Float64Array ? "Floats" : "Ints"};`),
  ].join("\n  ");
}

const USER_UTILITY = "userUtility(session: i32, order: i32, rate: f64): f64";

export function assemblyClasses(layouts: Layouts): string {
  const classes = layouts.map(([name, layout]) => {
    const method = name === "Net" ? `@inline ${USER_UTILITY} { return userUtility(session, order, rate); }` : "";
    return `@global @unmanaged export class ${name} {\n  ${members(layout)}\n  ${method}\n}\n`;
  });
  return `import { userUtility } from "../assembly/host";\n${classes.join("")}`;
}

/** The signatures of assembly/index.ts. AssemblyScript's syntax is TypeScript's, so that parser can follow them. */
function exportedSignatures(): string[] {
  const entry = "assembly/index.ts";
  const program = ts.createProgram([entry], { noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(entry) as ts.SourceFile) as ts.Symbol;
  return checker.getExportsOfModule(module).map((symbol) => {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const { parameters, type } = target.valueDeclaration as ts.FunctionDeclaration;
    const comment = ts.displayPartsToString(target.getDocumentationComment(checker));
    return `/** ${comment} */\n  ${symbol.name}(${parameters.map((each) => each.getText()).join(", ")}): ${type?.getText()};`;
  });
}

/** AssemblyScript's names are global here too, so that a portable kernel is valid in both languages.
 * Nothing imports them, which keeps them out of the package's types. */
export function globalTypes(layouts: Layouts): string {
  const blocks = layouts.map(
    ([name, layout]) => `interface ${name} {\n  ${members(layout)}\n  ${name === "Net" ? `${USER_UTILITY};` : ""}\n}\n`,
  );
  const aliases = {
    i32: "number",
    f64: "number",
    usize: "number",
    bool: "boolean",
    Floats: "Float64Array",
    Ints: "Int32Array",
  };
  const types = Object.entries(aliases).map(([name, type]) => `type ${name} = ${type};\n`);
  return [...types, ...blocks].join("");
}

export function kernelTypes(): string {
  return `export interface WasmKernels {\n  ${exportedSignatures().join("\n  ")}\n}\n`;
}
