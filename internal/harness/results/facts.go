package results

import (
	"path/filepath"
	"slices"

	"example.org/velopir/internal/harness/spec"
)

// Facts is facts.json: what the paper's datasets hold, computed on plain bits.
type Facts struct {
	Format int `json:"format"`
	// Datasets has an entry for each row of the paper's Table 4, in its order.
	Datasets []DatasetFacts `json:"datasets"`
}

// DatasetFacts describes one dataset in one mode, uncut.
type DatasetFacts struct {
	DataFile
	Description string `json:"description"`
	Credit      string `json:"credit"`
	M           int    `json:"M"`
	LI          int    `json:"l_I"`
	LS          int    `json:"l_S"`
	// Boxes is there for real data in mode intv. A stand-in says nothing of the paper.
	Boxes *BoxFacts `json:"boxes,omitempty"`
}

// BoxFacts says how the published circuit fares on a table of boxes. That circuit
// XORs the matching rows' values, each cut to PublishedLS bits.
type BoxFacts struct {
	PublishedLS int `json:"published_l_S"`
	// Overflowing names the rows whose value needs more than PublishedLS bits.
	Overflowing []string `json:"overflowing,omitempty"`
	// OverlappingPairs counts the pairs of boxes that share a point of the l_I-bit grid.
	OverlappingPairs int `json:"overlapping_pairs"`
	// Regions starts with "everywhere"; covid-usa also has "contiguous states".
	Regions []RegionFacts `json:"regions"`
	// Landmarks has Seoul for covid-kor, and New York City and Los Angeles for covid-usa.
	// Format 1 fixes their key.
	Landmarks []Landmark `json:"probes,omitempty"`
}

// RegionFacts counts points of the l_I-bit grid.
type RegionFacts struct {
	Name       string `json:"name"`
	Covered    int64  `json:"covered"`    // in at least one box
	Overlapped int64  `json:"overlapped"` // in at least two
	// Wrong is where the published circuit gives the value of no box that holds the point.
	Wrong int64 `json:"wrong"`
}

// Landmark is one well-known place.
type Landmark struct {
	Name    string   `json:"name"`
	Lat     float64  `json:"lat"`
	Lon     float64  `json:"lon"`
	Matches []string `json:"matches"` // the names of the rows that hold it
	Values  []string `json:"values"`  // theirs
	// Published is the published circuit's output; Smallest is the default rule's answer.
	Published string `json:"published"`
	Smallest  string `json:"smallest"`
}

// WriteFacts writes facts.json into an existing folder. What is known there of a
// real dataset does not give way to its stand-in.
func WriteFacts(dir string, facts Facts) error {
	path := filepath.Join(dir, factsName)
	facts.Format, facts.Datasets = Format, slices.Clone(facts.Datasets)
	if old, _ := readJSON[Facts](path); old != nil { // a damaged file is made anew
		for _, was := range old.Datasets {
			for i, is := range facts.Datasets {
				if was.Dataset == is.Dataset && was.Mode == is.Mode && was.Data == spec.Real && is.Data == spec.StandIn {
					facts.Datasets[i] = was
				}
			}
		}
	}
	return writeJSON(path, &facts)
}
