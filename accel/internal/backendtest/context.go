package backendtest

import "context"

// EndsAfter returns a context that ends when it has been asked a number of times.
func EndsAfter(parent context.Context, polls int) context.Context { return &endsAfter{parent, polls} }

type endsAfter struct {
	context.Context
	polls int
}

func (c *endsAfter) Err() error {
	if c.polls--; c.polls < 0 {
		return context.Canceled
	}
	return nil
}
