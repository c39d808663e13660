package option

// Theories holds the switches of arrays and functions.
type Theories struct {
	Diff bool
}

var theories = []Option{
	{Name: "interpolants-diff", Default: "true", Help: "allow @diff, an index at which two arrays differ, as a last resort", field: func(s *Set) any { return &s.Diff }},
}
