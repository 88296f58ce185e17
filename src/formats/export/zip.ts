import { Zip, ZipPassThrough } from "fflate";

export interface ExportedFile {
  readonly name: string;
  readonly chunks: Iterable<Uint8Array>;
}

/** A fixed date makes the same files give the same bytes. */
const DATE = new Date(2000, 0, 1);

/** Streams an uncompressed zip archive. An empty input chunk yields an empty output chunk, so the caller can pause. */
export function* zipChunks(files: readonly ExportedFile[]): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  for (const { name, chunks } of files) {
    const member = Object.assign(new ZipPassThrough(name), { mtime: DATE });
    zip.add(member);
    for (const chunk of chunks) {
      member.push(chunk);
      yield* ready.splice(0);
    }
    member.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}
