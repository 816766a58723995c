package table

import (
	"math"
	"strings"
	"testing"
)

func sample() *Table {
	return &Table{
		Name: "t", Title: "Table 4: 5% of l_S", Notes: []string{"A & B."},
		Columns: []Column{{Head: "name"}, Right("ms", "seconds", "low")},
		Rows: []Row{
			{Cells: []Cell{{Text: "=1+1"}, Value("2.50 ±1%", 0.0025, math.NaN())}},
			{Cells: []Cell{{Text: "=1+1"}, Value("−3", -3, 1)}, Continues: 1, Unmeasured: true},
			{Cells: []Cell{{Text: "a|b,\nc"}, Value("–")}},
		},
	}
}

func TestFormats(t *testing.T) {
	table := sample()
	for _, c := range []struct {
		render func() ([]byte, error)
		want   string
	}{
		{table.CSV, "name,seconds,low\n'=1+1,0.0025,\n'=1+1,-3,1\n\"a|b, c\",,\n"},
		{table.Text, "Table 4: 5% of l_S\n------------------\n name          ms\n------------------\n =1+1    2.50 ±1%\n               −3\n a|b, c         –\n------------------\n- A & B.\n"},
		{table.Markdown, "| --- | --: |\n| =1+1 | 2.50 ±1% |\n|  | *−3* |\n| a\\|b, c | – |\n\n- A &amp; B.\n"},
		{table.LaTeX, "\\caption{5\\% of $l_S$}\n"},
		{table.LaTeX, "\\midrule\n=1+1 & 2.50 $\\pm$1\\% \\\\\n & \\textit{$-$3} \\\\\n\\addlinespace\na\\textbar{}b, c & -- \\\\\n\\bottomrule\n"},
	} {
		if got, err := c.render(); err != nil || !strings.Contains(string(got), c.want) {
			t.Errorf("got %v and\n%s\nwant in it\n%s", err, got, c.want)
		}
	}
}

func TestLongTableGoesOnInFurtherFloats(t *testing.T) {
	table := &Table{Name: "long", Columns: []Column{Right("n")}}
	for n := range 2*floatLines + 1 {
		table.Add(Count(n))
	}
	text, err := table.LaTeX()
	if floats, rows := strings.Count(string(text), `\begin{table}`), strings.Count(string(text), " \\\\\n"); err != nil || floats != 3 || rows != len(table.Rows)+floats {
		t.Errorf("%d floats with %d rows and heads; error %v", floats, rows, err)
	}
}
