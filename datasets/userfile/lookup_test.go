package userfile_test

import (
	"slices"
	"testing"

	"example.org/velopir/datasets/userfile"
	"example.org/velopir/internal/harness/plain"
	"example.org/velopir/velopir"
)

// lookUp queries the table that was read, and takes the answers from the reference.
func (p published) lookUp(t *testing.T, table, reference velopir.Table) {
	t.Helper()
	server, err := velopir.NewServer(table, velopir.Config{})
	must(t, err)
	client, err := velopir.NewClient(server.Public())
	must(t, err)
	session, err := server.Open(t.Context(), client.EvaluationKey(), client.PublicKey())
	must(t, err)
	defer func() { must(t, session.Close()) }()
	expect := func(target velopir.Target, want []string) {
		query, err := client.Query(target)
		must(t, err)
		reply, _, err := session.Evaluate(t.Context(), query, velopir.Options{})
		must(t, err)
		if got, err := client.Decrypt(query, reply); err != nil || !slices.Equal(got.Values, want) {
			t.Errorf("%+v gave %q, %v; want %q", target, got.Values, err, want)
		}
	}
	if p.target != "" {
		target := velopir.ID(p.target)
		if at, err := userfile.ParsePosition(p.target); err == nil {
			target = velopir.At(at.Lat, at.Lon)
		}
		expect(target, slices.DeleteFunc([]string{p.answer}, func(answer string) bool { return answer == "" }))
	}
	for _, row := range []velopir.Row{reference.Rows[len(reference.Rows)/2], reference.Rows[len(reference.Rows)-1]} {
		target, matches := velopir.ID(row.ID), plain.RowsWithID(reference, row.ID)
		if table.Mode != velopir.IdM {
			lat, lon := row.Point.Lat+(row.Box.South+row.Box.North)/2, row.Point.Lon+(row.Box.West+row.Box.East)/2
			target, matches = velopir.At(lat, lon), plain.RowsAt(reference, 0, lat, lon)
		}
		want, err := plain.Answer(reference, velopir.OverlapSmallest, matches)
		if err != nil || !want.Found() {
			t.Fatalf("the reference has no answer for %+v: %v", row, err)
		}
		expect(target, want.Values)
	}
}
