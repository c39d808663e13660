package engine

// Expect announces the query that Interpolate will get after the next Check. Under the option
// interpolants-on-the-fly, that check then interpolates as it goes and keeps no proof.
// Any other query is still answered, at the cost of a second search.
func (e *Engine) Expect(q Query) { e.expected = &q }
