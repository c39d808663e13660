package verify

// A literal is twice its variable, plus one if negated.
type literal uint32

func (l literal) dimacs() int { return int(l>>1) * (1 - 2*int(l&1)) }

type state uint8

const (
	absent state = iota
	active
	weakened
	deleted
)

// An entry locates a clause in the arena, which holds its length and then its literals.
type entry struct {
	start uint32
	state state
}

// maxArena bounds the literals of the clauses that are present at one time.
const maxArena = 1 << 31

// The dense table may have denseSpread entries for each clause that was added, and slack more.
// Less garbage than slack is not worth a compaction.
const (
	denseSpread = 4
	slack       = 1024
)

// A database holds clauses by number. Numbers that are far apart go into a map, so memory follows the file's size.
type database struct {
	dense   []entry
	sparse  map[int64]*entry
	arena   []literal
	order   []int64 // the numbers of the clauses in the arena
	added   int64
	garbage int
}

func (d *database) find(id int64) *entry {
	if uint64(id) < uint64(len(d.dense)) && d.dense[id].state != absent {
		return &d.dense[id]
	}
	return d.sparse[id]
}

func (d *database) literals(e *entry) []literal {
	return d.arena[e.start+1 : e.start+1+uint32(d.arena[e.start])]
}

// add needs a positive number that no present clause has.
func (d *database) add(id int64, clause []literal) {
	if d.garbage > len(d.arena)/2+slack {
		d.compact()
	}
	e := d.find(id)
	switch d.added++; {
	case e != nil:
	case id < denseSpread*d.added+slack:
		d.dense = append(d.dense, make([]entry, max(0, int(id)+1-len(d.dense)))...)
		e = &d.dense[id]
	default:
		if d.sparse == nil {
			d.sparse = map[int64]*entry{}
		}
		e = new(entry)
		d.sparse[id] = e
	}
	*e = entry{uint32(len(d.arena)), active}
	d.arena, d.order = append(append(d.arena, literal(len(clause))), clause...), append(d.order, id)
}

func (d *database) remove(e *entry) {
	e.state = deleted
	d.garbage += 1 + len(d.literals(e))
}

func (d *database) compact() {
	from, to, kept := 0, 0, d.order[:0]
	for _, id := range d.order {
		size := 1 + int(d.arena[from])
		if e := d.find(id); e.state != deleted && int(e.start) == from {
			e.start, kept = uint32(to), append(kept, id)
			to += copy(d.arena[to:], d.arena[from:from+size])
		}
		from += size
	}
	d.arena, d.order, d.garbage = d.arena[:to], kept, 0
}
