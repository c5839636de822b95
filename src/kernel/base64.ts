/** The embedded kernels are base64. Node's `Buffer` decodes that many times as fast as its `atob`. */
export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const { Buffer: nodeBuffer } = globalThis as { Buffer?: typeof Buffer };
  if (nodeBuffer) return nodeBuffer.from(text, "base64");
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}
