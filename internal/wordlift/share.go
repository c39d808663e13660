package wordlift

import "slices"

// sharingEffort bounds the search for common members, in visits for each gate.
const sharingEffort = 200

// A sharer gives members that several conjunctions have in common a conjunction of their own.
// It numbers those after the nodes of the cone.
type sharer struct {
	*network
	sets   [][]lit  // by node, the sorted members of a conjunction
	users  [][]node // by literal, the conjunctions that have or had it
	counts []int32  // by literal, zero between calls
	effort int
}

func (n *network) share(c *cone) lit {
	s := sharer{
		network: n, sets: make([][]lit, len(c.uses)), users: make([][]node, 2*len(c.uses)),
		counts: make([]int32, 2*len(c.uses)), effort: sharingEffort * (c.gates + sharingEffort),
	}
	for _, v := range c.nodes {
		if n.kind(v) == andKind {
			s.sets[v] = slices.Clone(n.args(v))
			for _, l := range s.sets[v] {
				if c.uses[l.Node()] > 1 {
					s.users[l] = append(s.users[l], v)
				}
			}
		}
	}
	var queue gainQueue[lit]
	for l, users := range s.users {
		queue.push(lit(l), len(users)-1)
	}
	for l, expected := range queue.drain {
		if s.effort < 0 || n.stopped {
			break
		}
		partner, gain := s.bestPartner(l)
		if gain >= expected {
			queue.push(s.extract(l, partner), gain)
		}
		queue.push(l, gain)
	}
	if len(s.sets) == len(c.uses) {
		return c.root
	}
	images := make(image, len(s.sets))
	var args []lit
	for _, v := range c.nodes {
		if n.kind(v) == andKind {
			images[v] = s.build(v, images, node(len(c.uses)))
		} else {
			args = images.appendAll(args[:0], n.args(v))
			images[v] = n.with(v, args)
		}
		if n.stopped {
			return c.root
		}
	}
	return images.of(c.root)
}

// bestPartner returns the literal that most often comes with l, and the gates saved by sharing the pair.
func (s *sharer) bestPartner(l lit) (partner lit, gain int) {
	s.users[l] = slices.DeleteFunc(s.users[l], func(v node) bool { return !contains(s.sets[v], l) })
	most, visits := int32(0), 0
	for _, v := range s.users[l] {
		visits += len(s.sets[v])
		for _, other := range s.sets[v] {
			if s.counts[other]++; other != l && s.counts[other] > most {
				partner, most = other, s.counts[other]
			}
		}
	}
	for _, v := range s.users[l] {
		for _, other := range s.sets[v] {
			s.counts[other] = 0
		}
	}
	s.effort -= visits
	s.spend(visits/2 + 1)
	return partner, int(most) - 1
}

// extract returns a new conjunction of all that the users of both a and b have in common.
func (s *sharer) extract(a, b lit) lit {
	var users []node
	for _, v := range s.users[a] {
		if contains(s.sets[v], b) {
			users = append(users, v)
		}
	}
	common := slices.Clone(s.sets[users[0]])
	for _, v := range users[1:] {
		common = intersect(common, s.sets[v])
	}
	shared := node(len(s.sets))
	for _, v := range users {
		s.sets[v] = append(subtract(s.sets[v], common), shared.Lit())
	}
	for _, l := range common {
		s.users[l] = append(s.users[l], shared)
	}
	s.sets, s.users, s.counts = append(s.sets, slices.Clone(common)), append(s.users, users, nil), append(s.counts, 0, 0)
	return shared.Lit()
}

// build makes the conjunction v, and first the new ones in it, which are numbered from fresh.
func (s *sharer) build(v node, images image, fresh node) lit {
	for _, l := range s.sets[v] {
		if inner := l.Node(); inner >= fresh && s.sets[inner] != nil {
			images[inner] = s.build(inner, images, fresh)
		}
	}
	members := images.appendAll(s.sets[v][:0], s.sets[v])
	s.sets[v] = nil
	return s.and(members...)
}
