// Stands in for ml-matrix in the lab's bundles: the package cannot be tree-shaken, and only this class is used.
export { default as EigenvalueDecomposition } from "../node_modules/ml-matrix/src/dc/evd.js";
