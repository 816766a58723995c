package accel

// Name is what flags, specs and Info.Backend call a backend.
type Name string

// The backends.
const (
	CPU     Name = "cpu"     // package accel/cpu
	Lattigo Name = "lattigo" // package accel/lattigo
	GPU     Name = "gpu"     // package accel/opencl
)

// Names lists the backends, whether or not this machine can run them.
func Names() []Name { return []Name{CPU, Lattigo, GPU} }
