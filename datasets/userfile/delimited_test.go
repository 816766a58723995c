package userfile_test

import "testing"

// Most examples are this table, written another way.
const (
	header, body = "name,lat,lon\n", "a,1.5,2.5\nb,-3,4\n"
	points       = "1.5 2.5=a | -3 4=b"
)

var layoutExamples = []example{
	{name: "commas", text: header + body, rows: points},
	{name: "semicolons and decimal commas", text: "name;lat;lon\r\na;1,5;2,5\r\nb;-3,0;4,0", rows: points},
	{name: "tabs and CR", text: "name\tx\tlat\tlon\ra\t\t1.5\t2.5\rb\t\t-3\t4\r", rows: points},
	{name: "bars", text: "name|lat|lon\na|1.5|2.5\nb|-3|4", rows: points},
	{name: "quoted decimal commas", text: header + `a,"1,5","2,5"` + "\nb,-3,4", rows: points},
	{name: "unquoted decimal commas", text: header + "a,1,5,2,5\n", fails: "line 2, column 5: the row has 5 cells where 3 are expected"},
	{name: "commas within a semicolon file", text: "k;v\na;x, y, z\nb;p, q\n", rows: "a=x, y, z | b=p, q"},
	{name: "semicolons within a comma file", text: "k,v\na,x;y;z\nb,p;q\n", rows: "a=x;y;z | b=p;q"},
	{name: "sep line", text: "sep=^\nname^lat^lon\na^1.5^2.5\nb^x^4", fails: "line 4, column 2"},
	{name: "given delimiter", text: "name¦lat¦lon\na¦1.5¦2.5\nb¦-3¦4", options: options{Delimiter: "¦"}, rows: points},
	{name: "bad delimiter", text: header + body, options: options{Delimiter: ";;"}, fails: "--delimiter"},
	{name: "padding", text: " name , lat , lon\n \"a\" , 1.5 ,\u00a02.5\nb\u00a0,-3,4", rows: points},
	{name: "blank rows", text: "\n,,\n" + header + " \n,,\n" + body + "\n\n", rows: points},
	{name: "trailing delimiters", text: "name,lat,lon,\na,1.5,2.5,\nb,-3,4,\n", rows: points},
	{name: "trailing delimiters in rows alone", text: header + "a,1.5,2.5,\nb,-3,4,\n", rows: points},
	{name: "a shift into a trailing delimiter", text: "id,value,\na,Smith, J.,\n", fails: "line 2, column 3"},
	{name: "a shift into an empty cell", text: "id,value,note\na,b,\nc,Smith, J.,\n", rows: "a=b | c=Smith", says: "1 row (line 3): more cells"},
	{name: "short row", text: "id,value\na,b\nc\n", rows: "a=b | c=", says: "1 row (line 3): fewer cells"},
	{name: "Markdown fence", text: "```csv\nid,value\na,b\n,c\n```\n", rows: "a=b", says: "(line 4): no key"},

	{name: "quotes", text: "id,value\n\"a,\"\"b\"\"\",\" c \"\n5\" pipe,\"Big\" Ben\n", rows: `a,"b"= c  | 5" pipe="Big" Ben`},
	{name: "unclosed quote", text: header + body + "\"c,5,6\nd,7,8\n", fails: "line 4, column 1: a quote opens here and never closes"},
	{name: "a quote that swallows a row", text: header + "\"c,5,6\n\"d\",7,8\n", fails: "line 2, column 1: a quote opens here and closes before"},
	{name: "backslashed quotes", text: "id,value\na,\"b \\\"c\\\" d\"\n", fails: `line 2, column 2`},

	{name: "title", text: "Stations, 2024\nExported: today\n\n" + header + body, rows: points, says: "passed over 2 lines above line 4"},
	{name: "padded title", text: "Codes;;\nk;v;w\na;b;c\n", rows: "a=b", says: `starting with "Codes"`},
	{name: "title as wide as the table", text: "Exported,2024-01-01\nk,v\na,1\n", options: options{Key: "k"}, rows: "a=1"},
	{name: "two-row header", text: "Place,,Count\ntown,land,people\na,b,1\n", rows: "a=b"},
	{name: "comments", text: "# name, lat, lon\n# it's \"so\n" + header + "# one, \"two\n" + body + "#end", rows: points, says: "2 rows (lines 4, 7): a comment"},
	{name: "header in a comment", text: "# lat,lon,name\n1.5,2.5,a\n-3,4,b", rows: points},
	{name: "keys with a hash", text: "id,value\n#f00,red\n", rows: "#f00=red"},
	{name: "units", text: header + ",degrees_north,degrees_east\n" + body, rows: points, says: "(line 2): units"},
	{name: "joined files", text: header + "a,1.5,2.5\n\ufeff" + header + "b,-3,4", rows: points, says: "(line 3): the header again"},
	{name: "footer", text: header + body + "Source: a survey\n", rows: points, says: "(line 4): no coordinates"},
	{name: "footer under a coordinate", text: "lat,lon,name\n1.5,2.5,a\n-3,4,b\n(2 rows)\n", rows: points, says: "(line 4): text alone"},
	{name: "total", text: header + body + "Total,-1.5,6.5\n", rows: points, says: "(line 4): a total"},
	{name: "a place called Total", text: header + body + "Total,5,6\n", rows: points + " | 5 6=Total"},
	{name: "no header", text: body, options: options{Lat: "2", Lon: "3"}, rows: points, says: "taken as a row"},
	{name: "no header and no flags", text: body, options: options{ByPosition: true}, fails: "give columns by number, from 1 to 3"},
	{name: "a header that may be a row", text: "a,b\nc,d\n", rows: "c=d", says: "--header none"},
	{name: "header none", text: "a,b\nc,d\n", options: options{Header: "none"}, rows: "a=b | c=d"},
	{name: "header by line", text: "a,b\n\n1,2\ne,f\n", options: options{Header: "3"}, rows: "e=f"},
	{name: "header on no row", text: "a,b\n\nc,d\n", options: options{Header: "2"}, fails: "--header 2"},
	{name: "years as headers", text: "land,2019,2020\na,1,2\n", options: options{Value: "2020"}, rows: "a=2"},
	{name: "a row that reads like a header", text: "k,v\nx,y\nc,d\n", rows: "x=y | c=d"},
	{name: "a flag that names a cell", text: "k,v\na,b\nc,d\n", options: options{Key: "a"}, fails: `--key "a" names no column`},
	{name: "Markdown table", text: "| name | lat | lon |\n|:---|---|---|\n| a | 1.5 | 2.5 |\n| b | -3 | 4 |", rows: points, says: "(line 2): a ruled line"},
	{name: "spaces", text: "name lat lon\na 1 2\n", fails: "check --delimiter"},
	{name: "spaces, named", text: "name lat lon\na 1 2\n", options: options{Delimiter: " "}, rows: "1 2=a"},
	{name: "one column", text: "id\na\nb\n", rows: "a=line 2 | b=line 3", says: "no column is left"},
	{name: "header alone", text: header, fails: "no rows"},
	{name: "every row left out", text: header + "a,,\n", fails: "left out 1 row (line 2): no coordinates"},
}

func TestLayouts(t *testing.T) { check(t, layoutExamples) }
