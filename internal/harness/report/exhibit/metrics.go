package exhibit

import (
	"cmp"
	"strings"

	"example.org/velopir/internal/harness/report/figure"
	"example.org/velopir/internal/harness/report/typeset"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/numeral"
)

var metricNames = map[string]string{
	"seconds": "Time", "seconds_per_bootstrap": "Time per bootstrap", "bootstraps": "Bootstraps", "cmuxes": "CMuxes",
	"busy": "Workers busy", "kernel_seconds": "Time in kernels", "transfer_seconds": "Time in transfers",
	"evk_bytes": "Evaluation key", "pk_bytes": "Public key", "query_bytes": "Query", "reply_bytes": "Reply",
	"public_bytes": "Public parameters", "download_bytes": "Table, compressed", "data_bytes": "Table as CSV",
	"compile_seconds": "Encoding the table", "keygen_seconds": "Making the secret key", "evk_seconds": "Making the evaluation key",
	"pk_seconds": "PubKeyGen", "load_key_seconds": "Loading the key", "server_enc_seconds": "ServerEnc",
	"query_seconds": "Encrypting the query", "decrypt_seconds": "Decrypting",
	"peak_memory_bytes": "Peak memory", "noise_rms": "RMS noise", spec.Speedup: "Speed-up", spec.Latency: "Latency, modelled",
}

// quantity is how one of spec.Metrics is shown.
type quantity struct {
	name, field string // in a table, and in its CSV
	axis        figure.Axis
	format      func(float64) string
}

func quantityOf(metric string) quantity {
	q := quantity{name: cmp.Or(metricNames[metric], metric), field: metric, format: whole}
	q.axis.Label = q.name
	switch {
	case metric == spec.Latency:
		q.field, q.axis.Unit, q.format = latencyColumn.Fields[0], figure.Seconds, numeral.Seconds
	case metric == spec.Speedup:
		q.axis, q.format = speedupAxis, typeset.Ratio
	case strings.Contains(metric, "seconds"):
		q.axis.Unit, q.format = figure.Seconds, numeral.Seconds
	case strings.HasSuffix(metric, "bytes"):
		q.axis.Unit, q.format = figure.Bytes, numeral.Bytes
	case metric == "busy":
		q.axis.Label, q.format = q.name+" (share of the time)", typeset.Percent
	case metric == "noise_rms":
		q.axis.Label, q.format = q.name+" (fraction of the torus)", numeral.Number
	}
	return q
}
