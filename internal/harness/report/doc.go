// Package report turns a folder of results into tables, figures, verdicts and one
// HTML page. It runs nothing encrypted, and the same folder gives the same bytes.
//
// [Build] takes a folder through five steps, each in a package below this one.
//
//  1. study indexes the samples. A configuration on one machine is a Point, with
//     its median, its baseline and its speed-up. A View is the points that one output
//     may see; it also writes the notes that go under that output.
//  2. exhibit lays views out as tables and figures: the paper's, the extensions', and
//     those that a user's spec asks for. Its list of built-ins is where a new one goes.
//  3. verdict holds each of the paper's claims against the study, and sums the results
//     up in a few sentences. A folder without any of the paper's outputs skips this step.
//  4. ledger gives each table and figure its file name, which it then keeps for good,
//     and tells which earlier outputs are no longer made.
//  5. table writes text, CSV, Markdown and LaTeX, figure writes PDF, SVG and PNG, and
//     page puts them all into report.html.
//
// The steps draw on these packages, none of which reads a sample:
//
//   - paper holds the published figures, and security the lattice estimates.
//   - model simulates circuits, on a machine whose gates were measured or on the paper's.
//   - stats gives medians, ratios and their intervals.
//   - typeset escapes text for each format, and writes ratios and percentages.
//
// Beside the pipeline, compare holds two folders against each other, and reporttest
// invents folders for the tests.
//
// A number is measured, modelled or published, and every output says which. No ratio
// joins two of those, nor the samples of two machines.
package report
