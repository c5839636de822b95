// The parts of an Office package, which are found through its relationships (ECMA-376, part 2).
import { Source, wideEncoding } from "../text/source.js";
import { readXml, type XmlElement, type XmlHandlers } from "../text/xml.js";
import { Zip } from "./zip.js";

export interface Relationship {
  id?: string;
  /** The last word of its type, such as "worksheet". */
  type: string;
  path: string;
}

export class Package extends Zip {
  /** Streams a part through the handlers. An error names it as `name`. */
  read(path: string, handlers: XmlHandlers, name = this.name): void {
    readXml(new Source({ name, content: "" }), handlers, this.textOf(path));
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
    for (const piece of this.pieces(path)) {
      decoder ??= new TextDecoder(wideEncoding(piece));
      yield decoder.decode(piece, { stream: true });
    }
  }
}
