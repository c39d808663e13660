package smtlib

import (
	"hash/maphash"
	"iter"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A namespace keeps apart names that may be spelled alike.
type namespace uint8

const (
	functions namespace = iota
	indexedFunctions
	sorts
	groups
)

// A role says what a name stands for, and so what its entry's detail is.
type role uint8

const (
	defined       role = iota // its term
	declared                  // its term, which is a symbol
	named                     // its term; detail is the position of the assertion that it names, or -1
	builtIn                   // detail indexes term.Operators
	macro                     // detail indexes parser.macros
	foreign                   // detail is the feature that it needs
	alias                     // detail indexes parser.aliases
	sortParameter             // the same
)

// An entryID counts entries from 1, in the order in which they were added.
type entryID uint32

type entry struct {
	term   term.ID
	detail int32
	role   role
	space  namespace
	quoted bool

	hash    uint32
	nameEnd uint32  // in scope.names; the name starts where the one before ends
	next    entryID // in its bucket, and always older
}

// A scope is a stack of names with a hash table over it. A later entry hides
// an earlier one. It holds no pointers to names, so the collector skips it.
type scope struct {
	entries table.Table[entryID, entry]
	last    entryID
	names   []byte
	buckets []entryID

	unusable map[entryID]string // what a model says of each symbol that was declared with a sort that we lack
}

// The first buckets hold the built-in names. They grow fast, since each growth links every entry anew.
const (
	firstBuckets = 256
	bucketGrowth = 4
)

var hashSeed = maphash.MakeSeed()

func hashName(name []byte) uint32 { return uint32(maphash.Bytes(hashSeed, name)) }

func (s *scope) at(id entryID) *entry { return s.entries.At(id) }

func (s *scope) name(id entryID) []byte { return s.names[s.at(id-1).nameEnd:s.at(id).nameEnd] }

// spelling returns a name as it was declared. The id 0 has the empty one.
func (s *scope) spelling(id entryID) string {
	if id == 0 {
		return ""
	} else if s.at(id).quoted {
		return "|" + string(s.name(id)) + "|"
	}
	return term.Quote(string(s.name(id)))
}

func (s *scope) bucket(hash uint32) *entryID { return &s.buckets[hash&uint32(len(s.buckets)-1)] }

// find returns the latest entry for name, or 0 and nil.
func (s *scope) find(space namespace, name []byte) (entryID, *entry) {
	if s.last == 0 {
		return 0, nil
	}
	hash := hashName(name)
	for id := *s.bucket(hash); id != 0; {
		e := s.at(id)
		if e.hash == hash && e.space == space && string(s.name(id)) == string(name) {
			return id, e
		}
		id = e.next
	}
	return 0, nil
}

func (s *scope) add(name []byte, e entry) entryID {
	if int(s.last) >= len(s.buckets) {
		s.buckets = make([]entryID, max(bucketGrowth*len(s.buckets), firstBuckets))
		for id := entryID(1); id <= s.last; id++ {
			s.link(id)
		}
	}
	s.names = append(s.names, name...)
	e.hash, e.nameEnd = hashName(name), uint32(len(s.names))
	s.last++
	s.entries.Set(s.last, e)
	s.link(s.last)
	return s.last
}

func (s *scope) link(id entryID) {
	e := s.at(id)
	bucket := s.bucket(e.hash)
	e.next, *bucket = *bucket, id
}

// truncate forgets the entries after last.
func (s *scope) truncate(last entryID) {
	for ; s.last > last; s.last-- {
		e := s.at(s.last)
		*s.bucket(e.hash) = e.next
		if e.role == foreign {
			delete(s.unusable, s.last)
		}
		s.names = s.names[:s.at(s.last-1).nameEnd]
	}
}

// after yields the entries that were added after the given one, oldest first.
func (s *scope) after(id entryID) iter.Seq2[entryID, *entry] {
	return func(yield func(entryID, *entry) bool) {
		for next := id + 1; next <= s.last && yield(next, s.at(next)); next++ {
		}
	}
}
