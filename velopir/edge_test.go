package velopir_test

import (
	"encoding"
	"slices"
	"strings"
	"testing"

	"example.org/velopir/velopir"
)

func TestNilAndZeroValuesAreErrors(t *testing.T) {
	direct := connect(t, smallTable(velopir.IntV), velopir.Config{})
	for _, m := range []encoding.BinaryMarshaler{
		direct.client.EvaluationKey(), direct.client.PublicKey(), (*velopir.SecretKey)(nil), (*velopir.Query)(nil), (*velopir.Reply)(nil),
		new(velopir.EvaluationKey), new(velopir.PublicKey), new(velopir.SecretKey), new(velopir.Query), new(velopir.Reply),
	} {
		if _, err := m.MarshalBinary(); err == nil {
			t.Errorf("an empty %T can be marshalled", m)
		}
	}
	query, reply, _ := direct.exchange(t, velopir.At(0, 0), velopir.Options{})
	errs := map[string]error{}
	_, errs["no table"] = velopir.NewServer(velopir.Table{}, velopir.Config{})
	_, errs["no parameters"] = velopir.NewClient(velopir.Public{})
	_, errs["no key"] = velopir.NewClientWithKey(direct.server.Public(), nil)
	_, errs["zero server"] = new(velopir.Server).Open(t.Context(), nil, nil)
	_, errs["zero client, asking"] = new(velopir.Client).Query(velopir.At(0, 0))
	_, errs["zero client, decrypting"] = new(velopir.Client).Decrypt(new(velopir.Query), reply)
	_, _, errs["zero session"] = new(velopir.Session).Evaluate(t.Context(), query, velopir.Options{})
	_, _, errs["no query"] = direct.session.Evaluate(t.Context(), nil, velopir.Options{})
	_, _, errs["zero query"] = direct.session.Evaluate(t.Context(), new(velopir.Query), velopir.Options{})
	_, errs["no reply"] = direct.client.Decrypt(query, nil)
	_, errs["zero reply"] = direct.client.Decrypt(query, new(velopir.Reply))
	for name, err := range errs {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestOneRowAndEqualRows(t *testing.T) {
	for _, engine := range velopir.Engines() {
		for _, count := range []int{1, 3} {
			table := velopir.Table{Mode: velopir.IdM, Encoding: velopir.Unsigned, Rows: slices.Repeat([]velopir.Row{{ID: "a", Value: "2"}}, count)}
			p := connect(t, table, velopir.Config{Engine: engine})
			p.expect(t, velopir.ID("a"), velopir.Options{}, "2")
			p.expect(t, velopir.ID("b"), velopir.Options{})
		}
	}
}

func TestTheWholeGlobeAndABoxWithoutArea(t *testing.T) {
	p := connect(t, velopir.Table{Mode: velopir.IntV, Rows: []velopir.Row{
		{Box: velopir.Box{South: 1, North: 1, West: 2, East: 2}, Value: "nowhere"},
		{Box: velopir.Box{South: -90, North: 90, West: -180, East: 180}, Value: "everywhere"},
	}}, velopir.Config{Overlap: velopir.OverlapAll})
	for _, target := range []velopir.Target{velopir.At(1, 2), velopir.At(90, 180), velopir.At(-90, -180)} {
		p.expect(t, target, velopir.Options{}, "everywhere")
	}
}

func TestLongIdentifiersAreComparedWhole(t *testing.T) {
	long := strings.Repeat("i", 1<<16)
	p := connect(t, velopir.Table{Mode: velopir.IdM, Rows: []velopir.Row{{ID: long + "a", Value: "1"}, {ID: long + "b", Value: "2"}}}, velopir.Config{})
	p.expect(t, velopir.ID(long+"B"), velopir.Options{}, "2")
	p.expect(t, velopir.ID(long), velopir.Options{})
}

func TestATooLongReplyNamesItsOwnLimit(t *testing.T) {
	rows := slices.Repeat([]velopir.Row{{ID: "a", Value: strings.Repeat("v", velopir.MaxValueBytes)}}, 33)
	_, err := velopir.NewServer(velopir.Table{Mode: velopir.IdM, Rows: rows}, velopir.Config{Overlap: velopir.OverlapAll})
	if err == nil || !strings.Contains(err.Error(), "more than 2097152 bytes") || strings.Contains(err.Error(), "nodes") {
		t.Errorf("got %v, want the limit on a reply alone", err)
	}
}

func TestTheDefaultWidthKeepsEachBoxThatTheFinestKeeps(t *testing.T) {
	step := velopir.Resolution(24)
	band := func(south, north float64) velopir.Row {
		return velopir.Row{Box: velopir.Box{South: south, North: north, West: 0, East: 1}}
	}
	table := velopir.Table{Mode: velopir.IntV, Rows: slices.Repeat([]velopir.Row{band(0, 1)}, 2000)}
	table.Rows[0], table.Rows[1] = band(step/2-1e-9, step/2+1e-9), band(0, step/4) // 24 bits keep the first only, 32 the second
	if bits := table.DefaultLocationBits(); slices.Contains(table.Blurred(bits), 2) {
		t.Errorf("the default of %d bits loses row 2", bits)
	}
}
