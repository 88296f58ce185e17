/**
 * Recognises common file formats that Bridge Lab cannot read. The error names the format and says how to convert it.
 */

import { InputError } from "../../../problem/input-error.ts";
import { fieldNamed, isFields } from "../../../problem/schema/fields.ts";
import { isSafetensors } from "../arrays/safetensors.ts";
import { isZip, type InputFile, type Reader } from "../reader.ts";

/** An error that already names the file's format, so `refuseByName` must not replace it. */
class Refused extends InputError {}

interface Refusal extends Reader {
  /** Matches the file name extensions of this format. */
  readonly extensions?: RegExp;
  read(): never;
}

/** `signature` is a pattern for the file's first bytes, or a test of the whole file. */
function refusal(name: string, remedy: string, signature: RegExp | Reader["recognises"], extensions?: RegExp): Refusal {
  const recognises = signature instanceof RegExp ? ({ head }: InputFile) => signature.test(head) : signature;
  const read = (): never => {
    throw new Refused([], `is ${name}`, remedy);
  };
  return { name, recognises, extensions, read };
}

const isHdf5 = (file: InputFile): boolean => file.startsWith("\x89HDF");
const isAnnData = (file: InputFile): boolean =>
  isHdf5(file) && (/\.h5ad$/i.test(file.request.fileName ?? "") || file.includes("obsm\0"));
/** PyTorch files are zip archives since version 1.6. Older files start with a pickled magic number. */
const isPyTorch = (file: InputFile): boolean =>
  (isZip(file) && file.includes("/data.pkl")) || file.startsWith("\x80\x02\x8a\x0a\x6c\xfc\x9c\x46");
const isPickle = (file: InputFile): boolean => file.startsWith("\x80") && !isSafetensors(file.bytes);
export const isWorkbook = (file: InputFile): boolean => isZip(file) && file.includes("xl/workbook.xml");

const viaNumPy = (array: string): string => `Convert it in Python: numpy.save("points.npy", ${array})`;
const viaPandas = (frame: string): string => `Convert it in Python: ${frame}.to_csv("points.csv", index=False)`;
const viaR = (frame: string): string => `Convert it in R: write.csv(${frame}, "points.csv", row.names = FALSE)`;
const FROM_ANNDATA =
  'Convert it in Python: a = anndata.read_h5ad("FILE.h5ad"); numpy.savez("points.npz", x=a.obsm["X_pca"], day=a.obs["day"].to_numpy(str))';
const FROM_PYTORCH = `${viaNumPy('torch.load("FILE.pt").detach().cpu().numpy()')}, or a dictionary of tensors with numpy.savez`;
const FROM_HDF5 =
  'Convert it in Python, with the name of your data set: numpy.save("points.npy", h5py.File("FILE.h5")["NAME"][:])';
const FROM_MATLAB = 'Convert it in MATLAB: s = load("FILE.mat"); save("data.mat", "-struct", "s", "-v7")';

const PACKED = /^(BZh\d1AY&SY|\xfd7zXZ\0|\(\xb5\/\xfd|7z\xbc\xaf)/;

export const BINARY_REFUSALS = [
  refusal("a PyTorch file (.pt)", FROM_PYTORCH, isPyTorch, /\.(pt|pth|ckpt)$/i),
  refusal("an AnnData file (.h5ad)", FROM_ANNDATA, isAnnData, /\.h5ad$/i),
  refusal("an HDF5 file (.h5)", FROM_HDF5, isHdf5, /\.(h5|hdf5?)$/i),
  refusal("a MAT file of version 7.3", FROM_MATLAB, /^MATLAB 7\.3/),
  refusal("a Parquet file", viaPandas('pandas.read_parquet("FILE.parquet")'), /^PAR1.*\0/s, /\.(parquet|pq)$/i),
  refusal("an Arrow or Feather file", viaPandas('pandas.read_feather("FILE.feather")'), /^(ARROW1|FEA1)\0/),
  refusal("a flow cytometry file (FCS)", viaPandas('fcsparser.parse("FILE.fcs")[1]'), /^FCS\d\.\d {4}/),
  refusal("a NetCDF file", viaPandas('xarray.open_dataset("FILE.nc").to_dataframe().reset_index()'), /^CDF\p{Cc}\0/u),
  refusal("a Stata file (.dta)", viaPandas('pandas.read_stata("FILE.dta")'), /^<stata_dta>/, /\.dta$/i),
  refusal("an SPSS file (.sav)", viaPandas('pandas.read_spss("FILE.sav")'), /^\$FL[23]@/),
  refusal("an SQLite database", "Export the table as CSV", /^SQLite format 3\0/),
  refusal("an R data file (.rds)", viaR('readRDS("FILE.rds")'), /^X\n\0\0\0/, /\.rds$/i),
  refusal("an R workspace (.RData)", viaR('get(load("FILE.RData")[1])'), /^RDX[23]\n/, /\.(rdata|rda)$/i),
  refusal("a Python pickle", "Save the arrays with numpy.savez", isPickle, /\.(pkl|pickle|joblib)$/i),
  refusal(
    "compressed with bzip2, xz, Zstandard or 7-Zip",
    "Unpack it. If R wrote it, save it there with write.csv",
    PACKED,
  ),
  refusal("a picture or a PDF", "Give the data itself, as JSON, CSV or a NumPy file", /^(%PDF-|\x89PNG|\xff\xd8\xff)/),
  refusal("an OpenDocument spreadsheet (.ods)", "Save it as .xlsx or CSV", /^PK.*opendocument\.spreadsheet/s),
  refusal("an Excel workbook in the old format (.xls)", "Save it as .xlsx or CSV", /^\xd0\xcf.\xe0/),
  refusal(
    "an Excel workbook, whose reader is loaded on demand",
    "Call readProblemAsync in place of readProblem",
    isWorkbook,
  ),
];

/**
 * Called after reading has failed. If the file's extension belongs to an unsupported format, this throws that format's
 * error, which is more helpful than `error`.
 */
export function refuseByName(fileName: string | undefined, error: InputError): void {
  if (!(error instanceof Refused)) BINARY_REFUSALS.find(({ extensions }) => extensions?.test(fileName ?? ""))?.read();
}

const textRefusal = (name: string, remedy: string, signature: RegExp): Refusal =>
  refusal(name, remedy, ({ text }) => signature.test(text.slice(0, 1000)));
const FROM_OCTAVE = 'Convert it in Octave: s = load("FILE.mat"); save("-v7", "data.mat", "-struct", "s")';
const FROM_SVMLIGHT = viaNumPy('sklearn.datasets.load_svmlight_file("FILE")[0].toarray()');
const FROM_MATRIX_MARKET = viaNumPy('scipy.sparse.coo_matrix(scipy.io.mmread("FILE.mtx")).toarray()');

export const TEXT_REFUSALS = [
  textRefusal(
    "a web page or a drawing",
    "Give the data itself, as JSON, CSV or a NumPy file",
    /^\s*<(\?xml|!doctype|svg|html)\b/i,
  ),
  textRefusal("in Octave's text format", FROM_OCTAVE, /^Octave-1-|^[#%] name: \S+\s+[#%] type: /m),
  textRefusal("a Matrix Market file (.mtx)", FROM_MATRIX_MARKET, /^\s*%+MatrixMarket/i),
  textRefusal("in the sparse format of LIBSVM", FROM_SVMLIGHT, /^[-+\d.]+( \d+:-?\d*\.\d+){2}/),
];

export const probesRefusal = refusal(
  "a list of probes, not a problem",
  "Give it to bridge-lab evaluate as --probes",
  ({ json }) => Array.isArray(json) && isFields(json[0]) && fieldNamed(json[0], "points") !== undefined,
);
