package datasets

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"example.org/velopir/velopir"
)

func loadReal(t *testing.T, name string, mode velopir.Mode) *Dataset {
	t.Helper()
	d, err := (&Loader{Offline: true}).Load(t.Context(), name, mode)
	if err != nil {
		t.Fatal(err)
	} else if d.StandIn != nil {
		t.Skipf("%s is neither in VELOPIR_DATA nor in the cache; `reproduce datasets` fetches it", d.File())
	}
	return d
}

func TestRealFilesFitTheManifest(t *testing.T) {
	for _, info := range List() {
		checkShape(t, loadReal(t, info.Name, info.Mode))
	}
}

func lookUp(t *testing.T, table velopir.Table, config velopir.Config, target velopir.Target) (velopir.Answer, error) {
	t.Helper()
	server, err := velopir.NewServer(table, config)
	if err != nil {
		t.Fatal(err)
	}
	client, err := velopir.NewClient(server.Public())
	if err != nil {
		t.Fatal(err)
	}
	session, err := server.Open(t.Context(), client.EvaluationKey(), client.PublicKey())
	if err != nil {
		t.Fatal(err)
	}
	query, err := client.Query(target)
	if err != nil {
		t.Fatal(err)
	}
	reply, _, err := session.Evaluate(t.Context(), query, velopir.Options{})
	if err = errors.Join(err, session.Close()); err != nil {
		t.Fatal(err)
	}
	return client.Decrypt(query, reply)
}

// The direct engine gets the whole table. The gates engine gets the rows that matter,
// to keep the test short; the end-to-end experiment checks it on whole tables.
func TestKnownPlaces(t *testing.T) {
	newYorkCity := velopir.At(40.7128, -74.006)
	for _, c := range []struct {
		dataset   string
		mode      velopir.Mode
		overlap   velopir.Overlap
		target    velopir.Target
		gatesRows []string
		want      string // or the names of overlapping rows
	}{
		{"covid-kor", velopir.IntV, velopir.OverlapSmallest, velopir.At(37.5, 126.9), []string{"Seoul"}, "427"},
		{"covid-kor", velopir.IdM, velopir.OverlapSmallest, velopir.ID("Seoul"), nil, "427"},
		{"covid-usa", velopir.IntV, velopir.OverlapSmallest, velopir.At(34.0522, -118.2437), []string{"California"}, "12036125"},
		{"covid-usa", velopir.IntV, velopir.OverlapSmallest, newYorkCity, []string{"New Jersey", "New York"}, "3021244"},
		{"covid-usa", velopir.IntV, velopir.OverlapError, newYorkCity, []string{"New Jersey", "New York"}, "New Jersey, New York"},
		{"gdacs", velopir.CoV, velopir.OverlapSmallest, velopir.At(-33.09, 41.87), nil, "TC"},
	} {
		table := loadReal(t, c.dataset, c.mode).Table
		for _, engine := range []velopir.Engine{velopir.Direct, velopir.Gates} {
			if engine == velopir.Gates {
				table.Rows = slices.DeleteFunc(table.Rows, func(r velopir.Row) bool { return !slices.Contains(c.gatesRows, r.Name) })
				if len(table.Rows) == 0 {
					continue
				}
			}
			answer, err := lookUp(t, table, velopir.Config{Engine: engine, Params: velopir.Paper, Overlap: c.overlap}, c.target)
			got := answer.Values
			if ambiguous, ok := errors.AsType[*velopir.AmbiguousError](err); ok {
				for _, row := range ambiguous.Rows {
					got = append(got, table.Rows[row-1].Name)
				}
			}
			if strings.Join(got, ", ") != c.want {
				t.Errorf("%s, %s, %s: got %q and %v, want %q", c.dataset, engine, c.overlap, got, err, c.want)
			}
		}
	}
}

func TestPublishedWidthIsRefused(t *testing.T) {
	table := loadReal(t, "covid-usa", velopir.IntV).Table
	table.ValueBits = 22
	if _, err := velopir.NewServer(table, velopir.Config{Engine: velopir.Gates}); err == nil || !strings.Contains(err.Error(), "California") {
		t.Errorf("got %v, want an error that names California", err)
	}
}
