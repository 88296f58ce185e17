import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { interpret } from "../interpret.ts";
import { InputFile } from "../reader.ts";
import { READERS } from "./index.ts";

const fixture = (name) => readFileSync(`test/fixtures/${name}`);

/**
 * A small example file for each reader, keyed by the reader's name. Examples of text formats are strings, so that they
 * are also tested as pasted text.
 */
const EXAMPLES = {
  "the configuration of a diffusers scheduler": Buffer.from('{"num_train_timesteps": 1000}'),
  "a MAT file": Buffer.from("MATLAB 5.0 MAT-file"),
  "a Python pickle": Uint8Array.of(0x80, 4, 0x95),
  "an Excel workbook in the old format (.xls)": Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0),
  "an Excel workbook, whose reader is loaded on demand": fixture("saved-by/points-pandas.xlsx"),
  "a PyTorch file (.pt)": fixture("saved-by/refused-torch.pt"),
  "an AnnData file (.h5ad)": Buffer.from("\x89HDF\r\n\x1a\n\0obsm\0", "latin1"),
  "an HDF5 file (.h5)": Buffer.from("\x89HDF\r\n\x1a\n\0", "latin1"),
  "a MAT file of version 7.3": Buffer.from("MATLAB 7.3 MAT-file"),
  "a Parquet file": Buffer.from("PAR1\x15\0"),
  "an R data file (.rds)": Buffer.from("X\n\0\0\0\x03"),
  "an R workspace (.RData)": Buffer.from("RDX3\nX\n"),
  "a safetensors file": fixture("saved-by/mixture-torch.safetensors"),
  "in Octave's text format": String(fixture("saved-by/refused-octave.mat")),
  "a NumPy .npy array": fixture("numpy/points.npy"),
  "a NumPy .npz archive": fixture("numpy/stored.npz"),
  "a web page or a drawing": "<!DOCTYPE html>",
  "a problem, a lesson, a state or a collection": String(fixture("lesson-v1.json")),
  "an Arrow or Feather file": Buffer.from("ARROW1\0\0"),
  "a flow cytometry file (FCS)": fixture("inputs/events.fcs"),
  "a NetCDF file": Buffer.from("CDF\x01\0\0\0\0"),
  "a Stata file (.dta)": Buffer.from("<stata_dta><header>"),
  "an SPSS file (.sav)": Buffer.from("$FL2@(#) SPSS DATA FILE"),
  "an SQLite database": Buffer.from("SQLite format 3\0"),
  "a picture or a PDF": Buffer.from("%PDF-1.7"),
  "an OpenDocument spreadsheet (.ods)": Buffer.from("PK\x03\x04mimetypeapplication/vnd.oasis.opendocument.spreadsheet"),
  "a Matrix Market file (.mtx)": String(fixture("inputs/counts.mtx")),
  "in the sparse format of LIBSVM": "1 1:0.5 3:-0.25\n-1 2:1.5 3:0.5",
  "a list of probes, not a problem": '[{"t": 0, "points": []}]',
  "a JSON list of points": "[[1, 2], [3, 4]]",
  "a JSON object of named arrays": '{"x": [[1, 2], [3, 4]]}',
  "a table": "x,y\n1,2\n3,4",
};

test.each(READERS.filter(({ name }) => name !== "an unpacked workbook" && !name.startsWith("compressed")))(
  "$name goes to its own reader and to no earlier one, gzipped or not",
  ({ name }) => {
    expect(EXAMPLES, "every reader needs an example").toHaveProperty([name]);
    const example = EXAMPLES[name];
    const bytes = Buffer.from(example);
    for (const input of [example, bytes, gzipSync(bytes)]) {
      const file = new InputFile(input);
      expect(READERS.find((reader) => reader.recognises(file)).name).toBe(name);
    }
  },
);

test("a file's encoding is noted once, however many readers look at its text", () => {
  const { notes } = interpret(Buffer.from("größe,y\n1,2\n3,4", "latin1"));
  expect(notes).toEqual([expect.stringContaining("Windows-1252")]);
});
