package results

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/velopir"
)

func TestSpecsCanShowEveryColumnOfNumbers(t *testing.T) {
	names, _ := cells(Sample{})
	for _, name := range names {
		isText := reflect.TypeFor[Sample]().FieldByIndex(fieldsByColumn()[name]).Type.Kind() == reflect.String
		if slices.Contains(spec.Metrics, name) == isText {
			t.Errorf("spec.Metrics should list the column %s only if it holds a number or a flag", name)
		}
	}
}

func TestAReleasedFileIsReadAndAddedTo(t *testing.T) {
	const header = "dataset,data,mode,engine,op,overlap,level,backend,kernel,device,device_type,params,n_p,batch,M,l_I,l_S,cut_from," +
		"repeat,seconds,bootstraps,verified,oversubscribed,busy,kernel_seconds,transfer_seconds,cmuxes,evk_bytes,pk_bytes,query_bytes,reply_bytes," +
		"compile_seconds,keygen_seconds,evk_seconds,pk_seconds,load_key_seconds,server_enc_seconds,query_seconds,decrypt_seconds,peak_memory_bytes"
	const row = "gdacs,real,cov,gates,,xor,none,cpu,avx2,,,paper,1,1,9,16,16,0,1,3.50,873,true,false,1,0,0,0,1,2,3,4,0,0,0,0,0,0,0,0,5"
	dir := t.TempDir()
	path := filepath.Join(dir, "e.csv")
	write(t, dir, newRecord())
	must(t, os.WriteFile(path, []byte("remark,"+header+"\nmine,"+row+"\n"), 0o600))
	old := read(t, dir).Samples[0]
	if old.Circuit != velopir.CircuitPaper || old.Seconds != 3.5 || old.ReplyBytes != 4 {
		t.Fatalf("got %+v", old)
	}
	added := old
	added.Circuit, added.PublicBytes = velopir.CircuitLean, 6
	write(t, dir, newRecord(), added)
	text, err := os.ReadFile(path)
	must(t, err)
	if got := read(t, dir).Samples; !slices.Equal(got, []Sample{old, added}) || !strings.Contains(string(text), "\nmine,"+row+",") {
		t.Errorf("got %+v from\n%s", got, text)
	}
}

func TestAnotherBuildsSamplesAreKeptApart(t *testing.T) {
	dir, later := t.TempDir(), newRecord()
	later.Build.Code = "later"
	write(t, dir, newRecord(), sample(slow, 1))
	write(t, dir, later, sample(slow, 2))
	if e := read(t, dir); e.Samples[0].Hardware == e.Samples[1].Hardware || len(e.Records[0].Later) != 1 {
		t.Errorf("got %+v under %+v", e.Samples, e.Records[0])
	}
}
