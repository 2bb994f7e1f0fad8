// A webpack loader that, like most, erases imports whose names are never used.
module.exports = (code) => require('esbuild').transformSync(code, { loader: 'ts' }).code
