// Package datasets loads the paper's four datasets: covid-kor, covid-usa, gdacs
// and weather-usa. It finds or downloads their files and checks them, and
// generates a stand-in of the same shape for one that cannot be had.
package datasets

import (
	_ "embed" // for the manifest
	"path"
	"sync"

	"go.yaml.in/yaml/v3"

	"example.org/velopir/velopir"
)

// Info describes one dataset in one mode, which is one file.
type Info struct {
	Name         string       `yaml:"name"`
	Mode         velopir.Mode `yaml:"mode"`
	Description  string       `yaml:"description"`
	Credit       string       `yaml:"credit"`
	URL          string       `yaml:"url"`
	SHA256       string       `yaml:"sha256"`
	Rows         int          `yaml:"M"`
	LocationBits int          `yaml:"l_I"`
	ValueBits    int          `yaml:"l_S"`
}

// File is the name that the file has in a data folder.
func (i Info) File() string { return path.Base(i.URL) }

type entry struct {
	Info     `yaml:",inline"`
	Columns  map[string]string `yaml:"columns"` // headers by role; the name is IdM's identifier
	Encoding velopir.Encoding  `yaml:"encoding"`
}

//go:embed manifest.yaml
var manifestYAML []byte

var manifest = sync.OnceValue(func() (entries []entry) {
	if err := yaml.Unmarshal(manifestYAML, &entries); err != nil {
		panic(err) // it is part of the source
	}
	return entries
})

// List returns the datasets in the order of the paper's Table 4.
func List() []Info {
	var list []Info
	for _, e := range manifest() {
		list = append(list, e.Info)
	}
	return list
}
