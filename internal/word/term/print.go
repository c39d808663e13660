package term

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/bitcraig/bitcraig/internal/base/table"
)

// Format returns t in SMT-LIB, on one line, with let for shared subterms.
func Format(s *Store, t ID) string { return string(new(Printer).Append(nil, s, t)) }

// A Printer writes the terms of one reply, and never gives two lets the same name.
type Printer struct {
	// Taken, if set, reports names that a let must avoid besides the symbols of its term.
	Taken func(name string) bool

	lets int
}

// A layout says how one subterm is written.
type layout struct {
	uses  uint32
	level uint32 // how many lets must enclose it
	name  uint32 // one more than the number of its let, once that is written
}

type printing struct {
	store  *Store
	layout table.Table[ID, layout]
	out    []byte
	todo   []ID // None stands for a closing parenthesis
}

const letPrefix = "_let"

// Append adds what Format returns to out.
func (p *Printer) Append(out []byte, s *Store, t ID) []byte {
	w := printing{store: s, out: out}
	shared, symbols := w.plan(t)
	open := 0
	for i, u := range shared {
		// A let binds in parallel, so only terms of one level can share it.
		if i > 0 && w.layout.Get(shared[i-1]).level == w.layout.Get(u).level {
			w.out = append(w.out[:len(w.out)-len(") ")], " ("...)
		} else {
			w.out = append(w.out, "(let (("...)
			open++
		}
		name := p.fresh(symbols)
		w.out = append(append(w.out, name...), ' ')
		w.write(u)
		w.out = append(w.out, ")) "...)
		w.layout.At(u).name = uint32(p.lets)
	}
	w.write(t)
	return append(w.out, strings.Repeat(")", open)...)
}

func (p *Printer) fresh(symbols map[string]bool) string {
	for {
		name := letPrefix + strconv.Itoa(p.lets)
		p.lets++
		if !symbols[name] && (p.Taken == nil || !p.Taken(name)) {
			return name
		}
	}
}

// plan returns the subterms that get a let, outermost first, and the symbols that a let could capture.
func (w *printing) plan(root ID) (shared []ID, symbols map[string]bool) {
	s, symbols := w.store, map[string]bool{}
	order := slices.Collect(s.Walk(root))
	for _, t := range order {
		for _, arg := range w.written(t) {
			w.layout.At(arg).uses++
		}
		if s.Op(t) == Var {
			if name := strings.Trim(s.Name(t), "|"); strings.HasPrefix(name, letPrefix) {
				symbols[name] = true
			}
		}
	}
	for _, t := range order {
		l := w.layout.At(t)
		for _, arg := range s.Args(t) {
			l.level = max(l.level, w.layout.Get(arg).level)
		}
		if l.uses > 1 && !w.short(t) {
			l.level++
			shared = append(shared, t)
		}
	}
	slices.SortStableFunc(shared, func(a, b ID) int { return cmp.Compare(w.layout.Get(a).level, w.layout.Get(b).level) })
	return shared, symbols
}

// written returns the arguments that the text of t holds. A function on some of its arguments has no text.
func (w *printing) written(t ID) []ID {
	s := w.store
	if s.IsFunction(s.Sort(t)) {
		return nil
	}
	return s.Operands(t)
}

// short reports whether t reads better repeated than named.
func (w *printing) short(t ID) bool {
	switch s := w.store; s.Op(t) {
	case Const, Literal:
		return s.ValueWidth(s.Sort(t)) <= wordBits
	case Not, BVNot:
		return s.Op(s.Arg(t, 0)) == Var
	default:
		return s.Op(t) == Var || s.Op(t) == Element
	}
}

func (w *printing) write(root ID) {
	s := w.store
	for w.todo = append(w.todo, root); len(w.todo) > 0; {
		t := w.todo[len(w.todo)-1]
		w.todo = w.todo[:len(w.todo)-1]
		if t == None {
			w.out = append(w.out, ')')
			continue
		}
		if t != root {
			w.out = append(w.out, ' ')
		}
		switch name := w.layout.Get(t).name; {
		case name != 0:
			w.out = strconv.AppendUint(append(w.out, letPrefix...), uint64(name-1), 10)
		case s.Op(t) == Const:
			w.out = append(w.out, s.Value(t).String()...)
		case s.Op(t) == Literal:
			w.out = append(w.out, s.literalText(t)...)
		case s.Op(t) == Var:
			w.out = append(w.out, Quote(s.Name(t))...)
		case s.Op(t) == Element:
			name := Quote("@" + strings.ReplaceAll(s.info(s.Sort(t)).name, "|", "") + "_" + strconv.Itoa(s.Number(t)))
			w.out = append(w.out, "(as "+name+" "+s.FormatSort(s.Sort(t))+")"...)
		default:
			w.open(t)
		}
	}
}

// open writes the operator of t and schedules its arguments.
func (w *printing) open(t ID) {
	s, op := w.store, w.store.Op(t)
	w.out = append(w.out, '(')
	switch indices := s.Indices(t); {
	case op == Call:
		function, _ := s.Uncurry(t)
		w.out = append(w.out, Quote(s.Name(function))...)
	case op == ConstArray:
		w.out = append(w.out, "(as const "+s.FormatSort(s.Sort(t))+")"...)
	case indices != nil:
		w.out = append(append(w.out, "(_ "...), op.String()...)
		for _, index := range indices {
			w.out = strconv.AppendInt(append(w.out, ' '), int64(index), 10)
		}
		w.out = append(w.out, ')')
	default:
		w.out = append(w.out, op.String()...)
	}
	w.todo = append(w.todo, None)
	var room [8]ID
	for args := append(room[:0], s.Operands(t)...); len(args) > 0; {
		arg := args[len(args)-1]
		args = args[:len(args)-1]
		if (op == And || op == Or) && s.Op(arg) == op && w.layout.Get(arg).name == 0 {
			args = append(args, s.Args(arg)...)
		} else {
			w.todo = append(w.todo, arg)
		}
	}
}

// Quote returns name as a symbol of SMT-LIB: in bars if it needs them. A name
// that has its bars keeps them, since some clients tell |x| from x.
func Quote(name string) string {
	if len(name) >= 2 && name[0] == '|' && name[len(name)-1] == '|' || isSimple(name) {
		return name
	}
	return "|" + name + "|"
}

func isSimple(name string) bool {
	switch name {
	case "", "_", "!", "as", "let", "exists", "forall", "lambda", "match", "par":
		return false
	}
	for i, c := range []byte(name) {
		letter := 'a' <= c|0x20 && c|0x20 <= 'z'
		if !letter && (i == 0 || c < '0' || c > '9') && strings.IndexByte("~!@$%^&*_-+=<>.?/", c) < 0 {
			return false
		}
	}
	return true
}
