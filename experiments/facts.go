package experiments

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"strconv"

	"example.org/velopir/datasets"
	"example.org/velopir/internal/harness/plain"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

type region struct {
	name string
	box  velopir.Box
}

// boxStudies holds what is asked of each table of boxes. The width is the l_S of the paper's Table 3.
var boxStudies = map[string]struct {
	publishedBits int
	regions       []region
	landmarks     []results.Landmark
}{
	"covid-kor": {9, nil, []results.Landmark{{Name: "Seoul", Lat: 37.5, Lon: 126.9}}},
	"covid-usa": {
		22, []region{{"contiguous states", velopir.Box{South: 24, North: 50, West: -125, East: -66}}},
		[]results.Landmark{{Name: "New York City", Lat: 40.7128, Lon: -74.006}, {Name: "Los Angeles", Lat: 34.0522, Lon: -118.2437}},
	},
}

// gatherFacts examines the paper's datasets if an output rests on them.
func (p *Plan) gatherFacts(ctx context.Context) error {
	needed := func(e *Experiment) bool {
		return slices.ContainsFunc(e.Record.Spec.Outputs, func(o spec.Output) bool { return o.Name == "table3" || o.Name == "table4" })
	}
	if !slices.ContainsFunc(p.Experiments, needed) {
		return nil
	}
	p.facts = &results.Facts{}
	for _, info := range datasets.List() {
		src, err := p.tables.source(ctx, spec.Spec{}, info.Name, info.Mode)
		if err != nil {
			return err
		}
		facts := results.DatasetFacts{
			DataFile: src.file, Description: info.Description, Credit: info.Credit,
			M: len(src.table.Rows), LI: src.table.LocationBits, LS: src.table.ValueBits,
		}
		if info.Mode == velopir.IntV && src.file.Data == spec.Real {
			facts.Boxes = boxFacts(info.Name, src.table)
		}
		p.facts.Datasets = append(p.facts.Datasets, facts)
	}
	return nil
}

// boxes is a table of whole numbers under the published circuit, in the clear.
type boxes struct {
	velopir.Table
	publishedBits int
	overlapping   map[[2]int]bool
}

func boxFacts(name string, table velopir.Table) *results.BoxFacts {
	study := boxStudies[name]
	b := &boxes{table, study.publishedBits, map[[2]int]bool{}}
	facts := &results.BoxFacts{PublishedLS: b.publishedBits}
	for i, row := range table.Rows {
		if bits.Len64(b.value(i)) > b.publishedBits {
			facts.Overflowing = append(facts.Overflowing, row.Name)
		}
	}
	for _, r := range append([]region{{"everywhere", velopir.Box{South: -90, North: 90, West: -180, East: 180}}}, study.regions...) {
		facts.Regions = append(facts.Regions, b.count(r))
	}
	facts.OverlappingPairs = len(b.overlapping)
	for _, landmark := range study.landmarks {
		rows := plain.RowsAt(table, table.LocationBits, landmark.Lat, landmark.Lon)
		for _, i := range rows {
			landmark.Matches, landmark.Values = append(landmark.Matches, table.Rows[i].Name), append(landmark.Values, table.Rows[i].Value)
		}
		if answer, err := plain.Answer(table, velopir.OverlapSmallest, rows); err == nil && answer.Found() {
			landmark.Smallest = answer.Values[0]
		}
		landmark.Published = strconv.FormatUint(b.published(rows), 10)
		facts.Landmarks = append(facts.Landmarks, landmark)
	}
	return facts
}

func (b *boxes) value(row int) uint64 {
	value, _ := strconv.ParseUint(b.Rows[row].Value, 10, 64) // the checksum vouches for it
	return value
}

func (b *boxes) published(rows []int) (sum uint64) {
	for _, i := range rows {
		sum ^= b.value(i)
	}
	return sum & (1<<b.publishedBits - 1)
}

// count cuts a region along every box's edges, so that one point speaks for each piece.
func (b *boxes) count(r region) results.RegionFacts {
	step := velopir.Resolution(b.LocationBits)
	cuts := func(ends func(velopir.Box) (low, high float64)) []float64 {
		first, last := ends(r.box)
		all := []float64{first / step, last / step}
		for _, row := range b.Rows {
			low, high := ends(row.Box)
			all = append(all, math.Round(min(max(low, first), last)/step), math.Round(min(max(high, first), last)/step))
		}
		slices.Sort(all)
		return slices.Compact(all)
	}
	lats := cuts(func(box velopir.Box) (float64, float64) { return box.South, box.North })
	lons := cuts(func(box velopir.Box) (float64, float64) { return box.West, box.East })
	facts := results.RegionFacts{Name: r.name}
	for i, lat := range lats[:len(lats)-1] {
		for j, lon := range lons[:len(lons)-1] {
			rows, points := plain.RowsAt(b.Table, b.LocationBits, lat*step, lon*step), int64((lats[i+1]-lat)*(lons[j+1]-lon))
			if len(rows) == 0 {
				continue
			}
			facts.Covered += points
			if len(rows) > 1 {
				facts.Overlapped += points
			}
			if !slices.ContainsFunc(rows, func(row int) bool { return b.value(row) == b.published(rows) }) {
				facts.Wrong += points
			}
			for k, row := range rows {
				for _, earlier := range rows[:k] {
					b.overlapping[[2]int{earlier, row}] = true
				}
			}
		}
	}
	return facts
}
