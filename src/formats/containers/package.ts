// The parts of an Office package, which are found through its relationships (ECMA-376, part 2).
import { Source, wideEncoding } from "../text/source.js";
import { readXml, type XmlElement } from "../text/xml.js";
import { Zip } from "./zip.js";

export interface Relationship {
  id?: string;
  /** The last word of its type, such as "worksheet". */
  type: string;
  path: string;
}

export class Package {
  private readonly zip: Zip;

  constructor(
    private readonly name: string,
    bytes: Uint8Array,
  ) {
    this.zip = new Zip(name, bytes);
  }

  has(path: string): boolean {
    return this.zip.has(path);
  }

  /** Streams a part through the handlers. An error names it as `name`. */
  read(path: string, handlers: Record<string, (element: XmlElement) => void>, name = this.name): void {
    readXml(new Source({ name, content: "" }), new Map(Object.entries(handlers)), this.textOf(path));
  }

  /** Those of a part, or with "" of the whole package. */
  relationshipsOf(part: string): Relationship[] {
    const [folder, file] = [part.replace(/[^/]*$/, ""), part.replace(/.*\//, "")];
    const own = `${folder}_rels/${file}.rels`;
    const found: Relationship[] = [];
    const Relationship = ({ attributes: { Id, Type = "", Target = "" } }: XmlElement): void => {
      const path: string[] = [];
      for (const step of (/^[/\\]/.test(Target) ? Target : folder + Target).split(/[/\\]/))
        if (step === "..") path.pop();
        else if (step !== "." && step !== "") path.push(step);
      found.push({ id: Id, type: Type.replace(/.*\//, ""), path: path.join("/") });
    };
    if (this.has(own)) this.read(own, { Relationship });
    return found;
  }

  private *textOf(path: string): Generator<string> {
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    for (const piece of this.zip.pieces(path)) {
      decoder ??= new TextDecoder(wideEncoding(piece));
      yield decoder.decode(piece, { stream: true });
    }
  }
}
