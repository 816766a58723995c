package velopir

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// builtLookups ask the tables in testdata/format2 for each of their rows in turn. Those
// files are never written again: every release must read them.
var builtLookups = []struct {
	file   string
	rows   int
	target func(row int) Target
}{
	{"identifiers.table", 6000, func(row int) Target { return ID(fmt.Sprintf(" 00%d.0", row)) }},
	{"points.table", 400, goldenSpot},
	{"boxes.table", 900, goldenSpot},
	{"polygons.table", 400, goldenSpot},
	{"nearest.table", 900, goldenSpot},
}

// goldenSpot is a row's point, and lies in its box and its triangle.
func goldenSpot(row int) Target { return At(float64(row/30*5-70), float64(row%30*11-160)) }

func format2Bytes(tb testing.TB, name string) []byte {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", "format2", name))
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func openBuilt(tb testing.TB, name string) (*Client, *Session) {
	tb.Helper()
	server, err := ReadServer(bytes.NewReader(format2Bytes(tb, name)), nil)
	if err != nil {
		tb.Fatal(err)
	}
	client, err := NewClient(server.Public())
	if err != nil {
		tb.Fatal(err)
	}
	session, err := server.Open(tb.Context(), nil, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return client, session
}

func TestBuiltTablesStillOpen(t *testing.T) {
	for _, c := range builtLookups {
		client, session := openBuilt(t, c.file)
		for row := 1; row < c.rows; row += 97 {
			query, err := client.Query(c.target(row))
			if err != nil {
				t.Fatal(err)
			}
			reply, _, err := session.Evaluate(t.Context(), query, Options{})
			if err != nil {
				t.Fatal(err)
			}
			answer, err := client.Decrypt(query, reply)
			if err != nil || !answer.Found() || answer.Values[0] != fmt.Sprint("row ", row) {
				t.Errorf("%s, row %d: got %q, %v", c.file, row, answer.Values, err)
			}
			// The next row lies 5° to the north or south, unless the meridians are nearer there.
			if c.file == "nearest.table" && !(len(answer.Metres) == 2 && answer.Metres[0] < 0.02 && answer.Metres[1] < 5.001*111_195) {
				t.Errorf("row %d: the distances are %v", row, answer.Metres)
			}
		}
	}
}

func TestMessagesOfTilesStillOpen(t *testing.T) {
	client, session := openBuilt(t, "identifiers.table")
	key, query, stored := new(SecretKey), new(Query), new(Reply)
	unmarshalExactly(t, key, goldenBytes(t, "modern.key"))
	unmarshalExactly(t, query, format2Bytes(t, "identifiers.query"))
	unmarshalExactly(t, stored, format2Bytes(t, "identifiers.reply"))
	query.owner, query.key, query.location.ID = client.key, key.key, "2026"
	fresh, _, err := session.Evaluate(t.Context(), query, Options{})
	if err != nil {
		t.Fatal(err)
	}
	for name, reply := range map[string]*Reply{"stored": stored, "fresh": fresh} {
		if answer, err := client.Decrypt(query, reply); err != nil || !slices.Equal(answer.Values, []string{"row 2026"}) {
			t.Errorf("%s reply: got %q, %v", name, answer.Values, err)
		}
	}
}

func TestUnsoundPublicParametersOfTilesAreRefused(t *testing.T) {
	for _, c := range []struct{ file, field, want string }{
		{"identifiers.table", `"index":"AQ=="`, "has no index"},
		{"identifiers.table", `"query_rows":1000000`, "not 1000000"},
		{"identifiers.table", `"query_bits":21`, "query of 21 bits"},
		{"identifiers.table", `"reply_blocks":4097`, "not 4097"},
		{"identifiers.table", `"tiles":5000`, "5000 tiles do not fit"},
		{"identifiers.table", `"format":1`, "has format 1"},
		{"polygons.table", `"index":"AQ=="`, "index"},
		{"nearest.table", `"nearest":17`, "16"},
	} {
		client, _ := openBuilt(t, c.file)
		if err := json.Unmarshal([]byte("{"+c.field+"}"), &client.public); err != nil {
			t.Fatal(err)
		}
		if _, err := NewClient(client.public); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.field, err, c.want)
		}
	}
}
