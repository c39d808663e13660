package explain

const (
	// A script with more queries than fewQueries is taken for a log. Its first ones are short
	// enough to read and its last shows where it ends, while studying all takes 40 times as long as solving them.
	fewQueries   = 20
	firstQueries = 4
)

// A Scope says how much a report studies.
type Scope struct {
	// Budget is the ticks that a query's proof may take, beside twice what its check took.
	// So may its samples. A budget of 0 leaves both out.
	Budget int64
	Query  int  // the only one to study, from 1, or else 0
	All    bool // a log is studied whole too
}

// studies reports whether query i of n gets a proof, samples and a place in the text.
func (s Scope) studies(i, n int) bool {
	if s.Query > 0 {
		return i+1 == s.Query
	}
	return s.All || n <= fewQueries || i < firstQueries || i == n-1
}
