package proof

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// A ledger is a Tracer that keeps everything, in the plainest way.
type ledger struct {
	clauses map[ID][]Lit
	chains  map[ID][]ID
	events  int
}

func (l *ledger) Input(id ID, clause []Lit) { l.Derive(id, clause, nil) }
func (l *ledger) Delete(ID)                 { l.events++ }
func (l *ledger) Weaken(ID)                 { l.events++ }
func (l *ledger) Restore(ID)                { l.events++ }

func (l *ledger) Derive(id ID, clause []Lit, chain []ID) {
	l.clauses[id], l.chains[id] = slices.Clone(clause), slices.Clone(chain)
}

func (l *ledger) visit(id ID, seen map[ID]bool) {
	if !seen[id] {
		seen[id] = true
		for _, hint := range l.chains[id] {
			l.visit(hint, seen)
		}
	}
}

func TestStoreKeepsWhatIsNeeded(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	store, want := NewStore(), &ledger{clauses: map[ID][]Lit{}, chains: map[ID][]ID{}}
	both := Tee(store, want)
	var live, inputs []ID
	events := 0
	for id := ID(1); id < 8000; id += 1 + ID(random.IntN(50)/49*random.IntN(600)/100) {
		clause := make([]Lit, random.IntN(6))
		for i := range clause {
			clause[i] = Lit(random.Uint32() >> random.IntN(32))
		}
		if len(live) < 50 || random.IntN(20) == 0 {
			both.Input(id, clause)
			inputs = append(inputs, id)
		} else {
			both.Derive(id, clause, []ID{live[random.IntN(len(live))], live[random.IntN(len(live))]}[random.IntN(2):])
		}
		if live = append(live, id); len(live) > 200 {
			i := random.IntN(len(live))
			both.Weaken(live[i])
			store.sweepAt = 0 // sweep at every page
			both.Restore(live[i])
			both.Delete(live[i])
			live = slices.Delete(live, i, i+1)
			events += 3
		}
	}
	require.Equal(t, events, want.events)
	for _, root := range append(live, inputs...) {
		core := map[ID]bool{}
		want.visit(root, core)
		require.Equal(t, slices.Sorted(maps.Keys(core)), store.Core(root))
		for id := range core {
			require.True(t, slices.Equal(want.clauses[id], store.Clause(id, []Lit{7})))
			require.True(t, slices.Equal(want.chains[id], store.Chain(id, []ID{7})))
		}
	}
}

func TestStoreFreesDeadEnds(t *testing.T) {
	store := NewStore()
	store.Input(1, []Lit{math.MaxUint32, 0})
	store.Derive(1000, []Lit{2}, []ID{1})
	store.Weaken(1000)
	long := make([]Lit, 200)
	const last = 200000
	for id := ID(1001); id < last; id += 2 {
		store.Derive(id, long, []ID{1})
		store.Derive(id+1, long, []ID{id})
		store.Delete(id)
		store.Delete(id + 1)
	}
	require.Less(t, store.Bytes(), 2*firstSweep)
	store.Restore(1000)
	store.Derive(last+1, nil, []ID{1000})
	require.Equal(t, []ID{1, 1000, last + 1}, store.Core(last+1))
	require.Equal(t, []Lit{math.MaxUint32, 0}, store.Clause(1, nil))
	require.Empty(t, store.Core(0))
}
