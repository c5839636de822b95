import asc from "assemblyscript/asc";

/** Compiles kernel.ts as the release build is compiled. */
export async function loadTile(): Promise<(depth: number, times: number) => void> {
  const entries = ["assembly/arrays.ts", "build/blocks.ts", "bench/tile/kernel.ts"];
  const flags = "--config bench/tile/asconfig.json --outFile tile.wasm --disableWarning 235".split(" ");
  let bytes = new Uint8Array();
  const writeFile = (_: string, contents: Uint8Array | string): void => {
    bytes = new Uint8Array(contents as Uint8Array);
  };
  const { error, stderr } = await asc.main([...entries, ...flags], { writeFile });
  if (error) throw new Error(stderr.toString());
  const { instance } = await WebAssembly.instantiate(bytes, {});
  return instance.exports.repeatTile as (depth: number, times: number) => void;
}
