package spec

import (
	"fmt"
	"strings"
	"testing"
)

const sweep = `
repeats: 5
axes: {level: [none, all], n_p: [2, 4]}
cases:
  - {dataset: covid-kor, mode: idm, repeats: 7}
  - {dataset: gdacs, level: all, n_p: 8}
profiles:
  smoke: {repeats: 1, axes: {n_p: 3}}
  full: {axes: {n_p: 3}, cases: [{dataset: gdacs, level: all}, {dataset: gdacs, level: all, n_p: 6, repeats: 2}]}
`

func TestExpand(t *testing.T) {
	for _, c := range []struct{ profile, settings, want string }{
		{Quick, "", "covid-kor/idm/none/1×7 covid-kor/idm/all/2×7 covid-kor/idm/all/4×7 gdacs/cov/all/8×5"},
		{Smoke, "", "covid-kor/idm/none/1×1 covid-kor/idm/all/3×1 gdacs/cov/all/3×1"},
		{Full, "", "gdacs/cov/all/3×5 gdacs/cov/all/6×2"},
		{Quick, "dataset=gdacs", "gdacs/cov/all/8×5"},
		{Quick, "level=none repeats=2", "covid-kor/idm/none/1×2"},
		{Quick, "n_p=2", "covid-kor/idm/none/1×7 covid-kor/idm/all/2×7 gdacs/cov/all/2×5"},
		{Quick, "level=outermost n_p=auto", "covid-kor/idm/outermost/0×7 gdacs/cov/outermost/0×5"},
		{Quick, "mode=intv level=none", "covid-kor/intv/none/1×7"},
		{Quick, "engine=direct n_p=1", "covid-kor/idm//1×7 gdacs/cov//1×5"},
		{Quick, "dataset=gdacs mode=idm", "mine: gdacs has no mode idm; choose from cov"},
		{Quick, "level=most", `--set for mine: unknown level "most"; choose from none, outermost, outer+mid, all`},
		{Quick, "level", "--set level: write AXIS=VALUE or AXIS=V1,V2, such as level=none,all"},
		{Quick, "repeats=1,2", "--set repeats takes one number, not 1,2"},
	} {
		var entries []Entry
		settings, err := ParseSettings(strings.Fields(c.settings))
		if err == nil {
			entries, err = parse(t, sweep, c.profile).Expand(settings)
		}
		var got []string
		if err != nil {
			got = append(got, err.Error())
		}
		for _, e := range entries {
			got = append(got, fmt.Sprintf("%s/%s/%s/%d×%d", e.Dataset, e.Mode, e.Level, e.NP, e.Repeats))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s with %q:\n got %s\nwant %s", c.profile, c.settings, strings.Join(got, " "), c.want)
		}
	}
}
