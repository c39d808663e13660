package engine

import "context"

func (j *job) wordLevel(context.Context) []Interpolant { return nil }
