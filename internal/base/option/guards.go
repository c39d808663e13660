package option

// Guards holds the checks of answers that a user can ask for.
type Guards struct {
	Check bool
}

var guards = []Option{
	{Name: "check-interpolant", Default: "false", Help: "prove each interpolant before giving it", field: func(s *Set) any { return &s.Check }},
}
