package experiments

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"

	"example.org/velopir/accel"
	"example.org/velopir/datasets"
	"example.org/velopir/internal/harness/results"
	"example.org/velopir/internal/harness/spec"
	"example.org/velopir/internal/harness/synthetic"
	"example.org/velopir/velopir"
)

// tables gives each whole query its table.
type tables struct {
	loader   *datasets.Loader
	sources  map[sourceKey]*source
	checked  map[serverKey]velopir.Public
	standIns []*datasets.Dataset
	remarks  []string
}

// tableKey is a source's first rows at given widths, or without a source a synthetic table.
type tableKey struct {
	source *source
	shape  synthetic.Shape
	seed   uint64

	nearest, withinMetres int
}

// serverKey is what one velopir.Server is made from, besides its backend.
type serverKey struct {
	table   tableKey
	engine  velopir.Engine
	params  velopir.Params
	overlap velopir.Overlap
}

func (job *Job) serverKey() serverKey {
	return serverKey{job.table, job.Config.Engine, job.Config.Params, job.Config.Overlap}
}

func newTables(loader *datasets.Loader) *tables {
	return &tables{loader: loader, sources: map[sourceKey]*source{}, checked: map[serverKey]velopir.Public{}}
}

// choose fills in a job's data, mode and shape, and returns the file that they come from, if any.
func (t *tables) choose(ctx context.Context, s spec.Spec, job *Job) (*results.DataFile, error) {
	var file *results.DataFile
	if job.Dataset == spec.Synthetic {
		const paperBits = 16
		if job.Config.Mode == velopir.IdM {
			job.LI = cmp.Or(job.LI, max(1, bits.Len(uint(job.M-1))))
		}
		job.LI, job.LS, job.table.seed = cmp.Or(job.LI, paperBits), cmp.Or(job.LS, paperBits), s.Seed
		job.table.shape.Encoding = velopir.Text
		if job.LS%8 != 0 {
			job.table.shape.Encoding = velopir.Unsigned
		}
	} else {
		src, err := t.source(ctx, s, job.Dataset, job.Config.Mode)
		if err != nil {
			return nil, err
		}
		whole := len(src.table.Rows)
		job.M = cmp.Or(job.M, whole)
		if job.M > whole {
			return nil, fmt.Errorf("%s has %d rows, fewer than M; dataset=synthetic has any number", job.Dataset, whole)
		} else if job.M < whole {
			job.CutFrom = whole
		}
		job.LI, job.LS = cmp.Or(job.LI, src.table.LocationBits), cmp.Or(job.LS, src.table.ValueBits)
		job.Data, job.Config.Mode, job.table.source, file = src.file.Data, src.file.Mode, src, &src.file
	}
	if !job.HasWidth() {
		job.LI = 0
	}
	job.table.nearest, job.table.withinMetres = job.K, job.Within
	shape := &job.table.shape
	shape.Mode, shape.Rows, shape.LocationBits, shape.ValueBits = job.Config.Mode, job.M, job.LI, job.LS
	return file, nil
}

// check lets a server accept the job's table, and takes the shape from it: it
// settles a user's widths, and counts a box across the antimeridian twice.
func (t *tables) check(job *Job) error {
	if job.table.source == nil && !job.Config.Engine.Bootstraps() && (job.Config.Mode != velopir.IntV || !job.InLibrary()) { // always accepted, and maybe large
		return job.table.shape.Check()
	}
	public, err := t.accept(job.serverKey())
	if !job.InLibrary() { // it is asked what the library's engines are, at their widths
		for _, engine := range velopir.Engines() {
			if err != nil && !engine.Bootstraps() && engine.Supports(velopir.Needs{Mode: job.Config.Mode}) == nil {
				public, err = t.accept(serverKey{table: job.table, engine: engine})
			}
		}
	}
	if err != nil {
		return err
	}
	job.M, job.LS = public.Rows, public.ValueBits
	if job.HasWidth() {
		job.LI = public.LocationBits
	}
	return nil
}

func (t *tables) accept(key serverKey) (velopir.Public, error) {
	if public, known := t.checked[key]; known {
		return public, nil
	}
	table, err := key.table.table()
	if err != nil {
		return velopir.Public{}, err
	}
	server, err := key.server(table, nil)
	if err != nil {
		return velopir.Public{}, err
	}
	t.checked[key] = server.Public()
	return t.checked[key], nil
}

func (k tableKey) table() (table velopir.Table, err error) {
	if k.source == nil {
		table, err = k.shape.Table(k.seed)
	} else {
		table = k.source.table
		table.Rows, table.LocationBits, table.ValueBits = table.Rows[:k.shape.Rows], k.shape.LocationBits, k.shape.ValueBits
	}
	table.Nearest, table.Within = k.nearest, float64(k.withinMetres)
	return table, err
}

func (k serverKey) server(table velopir.Table, backend accel.Backend) (*velopir.Server, error) {
	return velopir.NewServer(table, velopir.Config{
		Engine: k.engine, Params: k.params, Overlap: k.overlap, Backend: backend,
	})
}
