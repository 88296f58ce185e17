/** Kinds of file that people bring and Bridge Lab cannot read. Each is named, with the line that converts it. */

import { InputError } from "../../../problem/input-error.ts";
import { fieldNamed, isFields } from "../../../problem/schema/fields.ts";
import { isSafetensors } from "../arrays/safetensors.ts";
import { isZip, type InputFile, type Reader } from "../reader.ts";

/** An error that already says what kind of file it is about. */
class Refused extends InputError {}

interface Refusal extends Reader {
  /** Of the names that such files have. */
  readonly extensions?: RegExp;
  read(): never;
}

function refusal(name: string, remedy: string, recognises: Reader["recognises"], extensions?: RegExp): Refusal {
  return {
    name,
    recognises,
    extensions,
    read() {
      throw new Refused([], `is ${name}`, remedy);
    },
  };
}

const isHdf5 = (file: InputFile): boolean => file.startsWith("\x89HDF");
export const isWorkbook = (file: InputFile): boolean => isZip(file) && file.includes("xl/workbook.xml");

/** How a file of PyTorch's before version 1.6 begins: a pickle of one long number. */
const OLD_PYTORCH = "\x80\x02\x8a\x0a\x6c\xfc\x9c\x46";

export const BINARY_REFUSALS = [
  refusal(
    "a PyTorch file (.pt)",
    'Convert it in Python: numpy.save("points.npy", torch.load("FILE.pt").detach().cpu().numpy()), or a dictionary of tensors with numpy.savez',
    (file) => (isZip(file) && file.includes("/data.pkl")) || file.startsWith(OLD_PYTORCH),
    /\.(pt|pth|ckpt)$/i,
  ),
  refusal(
    "an AnnData file (.h5ad)",
    'Convert it in Python: a = anndata.read_h5ad("FILE.h5ad"); numpy.savez("points.npz", x=a.obsm["X_pca"], day=a.obs["day"].to_numpy(str))',
    (file) => isHdf5(file) && (/\.h5ad$/i.test(file.request.fileName ?? "") || file.includes("obsm\0")),
    /\.h5ad$/i,
  ),
  refusal(
    "an HDF5 file (.h5)",
    'Convert it in Python, with the name of your data set: numpy.save("points.npy", h5py.File("FILE.h5")["NAME"][:])',
    isHdf5,
    /\.(h5|hdf5?)$/i,
  ),
  refusal(
    "a MAT file of version 7.3",
    'Convert it in MATLAB: s = load("FILE.mat"); save("data.mat", "-struct", "s", "-v7")',
    (file) => file.startsWith("MATLAB 7.3"),
  ),
  refusal(
    "a Parquet file",
    'Convert it in Python: pandas.read_parquet("FILE.parquet").to_csv("points.csv", index=False)',
    (file) => file.startsWith("PAR1") && file.includes("\0"),
    /\.(parquet|pq)$/i,
  ),
  refusal(
    "an R data file (.rds)",
    'Convert it in R: write.csv(readRDS("FILE.rds"), "points.csv", row.names = FALSE)',
    (file) => file.startsWith("X\n\0\0\0"),
    /\.rds$/i,
  ),
  refusal(
    "an R workspace (.RData)",
    'Convert it in R: write.csv(get(load("FILE.RData")[1]), "points.csv", row.names = FALSE)',
    (file) => file.startsWith("RDX2\n") || file.startsWith("RDX3\n"),
    /\.(rdata|rda)$/i,
  ),
  refusal(
    "a Python pickle",
    "Save the arrays with numpy.savez",
    (file) => file.startsWith("\x80") && !isSafetensors(file.bytes),
    /\.(pkl|pickle|joblib)$/i,
  ),
  refusal("an Excel workbook of the old kind (.xls)", "Save it as .xlsx or CSV", (file) =>
    file.startsWith("\xd0\xcf\x11\xe0"),
  ),
  refusal(
    "an Excel workbook, whose reader is loaded on demand",
    "Call readProblemAsync in place of readProblem",
    isWorkbook,
  ),
];

/** For a file that could not be read, and whose contents did not tell what it is. */
export function refuseByName(fileName: string | undefined, error: InputError): void {
  if (!(error instanceof Refused)) BINARY_REFUSALS.find(({ extensions }) => extensions?.test(fileName ?? ""))?.read();
}

export const markupRefusal = refusal(
  "a web page or a drawing",
  "Give the data itself, as JSON, CSV or a NumPy file",
  ({ text }) => /^\s*<(\?xml|!doctype|svg|html)\b/i.test(text),
);

export const octaveRefusal = refusal(
  "in Octave's text format",
  'Convert it in Octave: s = load("FILE.mat"); save("-v7", "data.mat", "-struct", "s")',
  ({ text }) => text.startsWith("Octave-1-") || /^[#%] name: \S+\s+[#%] type: /m.test(text.slice(0, 1000)),
);

export const probesRefusal = refusal(
  "a list of probes, not a problem",
  "Give it to bridge-lab evaluate as --probes",
  ({ json }) => Array.isArray(json) && isFields(json[0]) && fieldNamed(json[0], "points") !== undefined,
);
