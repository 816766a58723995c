package exhibit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.org/velopir/accel"
	"example.org/velopir/internal/harness/report/paper"
	"example.org/velopir/internal/harness/report/stats"
	"example.org/velopir/internal/harness/report/study"
	"example.org/velopir/internal/harness/report/table"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/numeral"
)

func baselineTable(v study.View) *table.Table {
	t := &table.Table{Name: "baseline", Title: "The paper's baseline column, in milliseconds per bootstrap"}
	t.Columns = slices.Concat(table.Left("Dataset", "Mode"), shapeColumns(), []table.Column{
		table.Right("Bootstraps"), table.Right("Published (s)", "published_seconds"),
		table.Right("At these widths", "published_seconds_per_bootstrap"), table.Right("At Table 3's", "table3_seconds_per_bootstrap"),
		estimateColumn("Measured here", "measured_seconds_per_bootstrap"), {Head: "Data"},
	})
	var shown study.Points
	for _, row := range paper.Table4 {
		ours, marks := stats.None(), ""
		baselines := v.Points.Where(func(p study.Point) bool {
			return queryName(p) == row.Name() && p.IsBaseline() && p.Backend == accel.CPU
		})
		if len(baselines) > 0 {
			p := baselines[0]
			ours, marks, shown = p.Metric("seconds_per_bootstrap"), study.Join(cmp.Or(study.Join(p.Marks()...), p.Data), v.Machine(p.Hardware)), append(shown, p)
		}
		t.Add(slices.Concat(table.Texts(row.Dataset, paper.Term(row.Mode)), shapeCells(row.Timed.M, row.Timed.LI, row.Timed.LS), []table.Cell{
			table.Count(row.Bootstraps(row.Timed)), valueCell(row.Seconds[0], numeral.Number),
			valueCell(row.SecondsPerBootstrap(row.Timed), milliseconds), valueCell(row.SecondsPerBootstrap(paper.Table3[row.Dataset]), milliseconds),
			estimateCell(ours, milliseconds), {Text: marks},
		})...)
	}
	t.Note("The widths are those of the authors' code, and the bootstraps are counted from our circuits at level none. " +
		"The next columns divide the published time by that count, and by the count for the sizes in the paper's Table 3.")
	t.Note(study.View{Study: v.Study, Points: shown}.Notes()...)
	return t
}

func overlapTable(v study.View) *table.Table {
	t := &table.Table{Name: "overlaps", Title: "Points that the published IntV circuit answers wrongly"}
	t.Columns = append(table.Left("Dataset", "Region"), table.Right("Points in a box", "covered"),
		table.Right("In several", "overlapped", "overlapped_share"), table.Right("Answered wrongly", "wrong", "wrong_share"))
	if v.Facts == nil {
		return t
	}
	t.Note("Counted on plain bits, over every point of the coordinate grid. The circuit XORs the values of all boxes that hold a point. An answer is wrong if it is the value of no box that holds the point.")
	for _, d := range v.Facts.Datasets {
		if d.Boxes == nil {
			continue
		}
		for _, r := range d.Boxes.Regions {
			share := func(n int64) table.Cell {
				fraction := float64(n) / float64(max(r.Covered, 1))
				return table.Value(fmt.Sprintf("%s (%s)", numeral.Count(n), typeset.Percent(fraction)), float64(n), fraction)
			}
			t.Add(append(table.Texts(d.Dataset, r.Name), valueCell(float64(r.Covered), whole), share(r.Overlapped), share(r.Wrong))...)
		}
		note := fmt.Sprintf("%s has %s of overlapping boxes", d.Dataset, numeral.Plural(d.Boxes.OverlappingPairs, "pair"))
		if len(d.Boxes.Overflowing) > 0 {
			note += fmt.Sprintf(", and l_S = %d is too narrow for %s", d.Boxes.PublishedLS, strings.Join(d.Boxes.Overflowing, ", "))
		}
		t.Note(note + ".")
		for _, place := range d.Boxes.Landmarks {
			if !slices.Contains(place.Values, place.Published) && len(place.Values) > 0 {
				t.Note(fmt.Sprintf("%s lies in %s (%s), but gets %s.",
					place.Name, strings.Join(place.Matches, " and "), strings.Join(place.Values, " and "), place.Published))
			}
		}
	}
	return t
}
