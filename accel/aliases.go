package accel

import "example.org/velopir/internal/scheduler"

// The scheduler's names, as package experiments spells them.
type (
	Evaluator = scheduler.Evaluator
	Workspace = scheduler.Workspace
	Options   = scheduler.Options
	Stats     = scheduler.Stats
)

// Run is the scheduler's.
var Run = scheduler.Run
