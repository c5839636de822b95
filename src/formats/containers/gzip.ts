// Gzip by RFC 1952, piece by piece: any number of members, each with its checksum, and zeros between or after them.
import {
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  ZStream,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
} from "pako";
import { refuseFile } from "../text/source.js";

export const GZIP = "\x1f\x8b";

/** The bytes in a piece of output. */
const PIECE = 1 << 18;
/** zlib's code for a window of 2¹⁵ bytes inside a gzip wrapper. */
const GZIP_WINDOW = 16 + 15;

export class Gunzip {
  private readonly stream = new ZStream();
  private isInMember = false;

  /** An error calls the file a damaged one of this `kind`. */
  constructor(
    private readonly name: string,
    private readonly kind = "gzip file",
  ) {
    zlibInflateInit2(this.stream, GZIP_WINDOW);
  }

  *push(input: Uint8Array): Generator<Uint8Array> {
    const { stream } = this;
    Object.assign(stream, { input, next_in: 0, avail_in: input.length });
    for (let isFull = false; stream.avail_in > 0 || isFull; ) {
      for (; !this.isInMember && stream.avail_in > 0 && input[stream.next_in] === 0; stream.avail_in--)
        stream.next_in++;
      if (!this.isInMember && stream.avail_in === 0) return;
      if (stream.avail_out === 0)
        Object.assign(stream, { output: new Uint8Array(PIECE), next_out: 0, avail_out: PIECE });
      const start = stream.next_out;
      const status = zlibInflate(stream, Z_NO_FLUSH);
      if (status !== Z_OK && status !== Z_STREAM_END && status !== Z_BUF_ERROR) this.refuse(stream.msg);
      this.isInMember = status !== Z_STREAM_END;
      if (!this.isInMember) zlibInflateReset(stream);
      isFull = stream.avail_out === 0;
      if (stream.next_out > start) yield stream.output.subarray(start, stream.next_out);
    }
  }

  /** Says that no more input follows. */
  end(): void {
    if (this.isInMember) this.refuse("it is cut short");
  }

  private refuse(cause: string): never {
    const plain = /data check|length check/.test(cause) ? "its checksum does not match" : cause;
    refuseFile(this.name, `is a damaged ${this.kind} (${plain}). Get the whole file.`);
  }
}
