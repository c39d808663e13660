package word

import (
	"math/big"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/mc/interval"
)

// A halfSpace says that a sum of states, as integers without sign or overflow, is at most a limit.
// A sum of one state has the coefficient 1 or -1.
type halfSpace struct {
	sum   []summand
	limit *big.Int
}

type summand struct {
	coefficient int64
	state       bv.Term
}

// extremes returns the least and the greatest value of the sum.
func (h halfSpace) extremes() (least, greatest *big.Int) {
	least, greatest = new(big.Int), new(big.Int)
	for _, s := range h.sum {
		end := greatest
		if s.coefficient < 0 {
			end = least
		}
		end.Add(end, new(big.Int).Mul(big.NewInt(s.coefficient), interval.Full(s.state.Width()).High))
	}
	return least, greatest
}

// slack returns by how much the limit must grow to admit every state.
func (h halfSpace) slack() *big.Int {
	_, greatest := h.extremes()
	return greatest.Sub(greatest, h.limit)
}

// formula needs a limit between the extremes. A negative summand is counted up from its least value, as
// the complement of its state, so that the sum has no sign and fits the width of their difference.
func (h halfSpace) formula() bv.Term {
	least, greatest := h.extremes()
	m, width := h.sum[0].state.Manager(), new(big.Int).Sub(greatest, least).BitLen()
	if s := h.sum[0]; len(h.sum) == 1 && s.coefficient < 0 {
		return m.BigInt(new(big.Int).Neg(h.limit), width).ULe(s.state)
	}
	var sum bv.Term
	for i, s := range h.sum {
		if s.coefficient < 0 {
			s = summand{-s.coefficient, s.state.Not()}
		}
		product := s.state.ZeroExtend(width - s.state.Width())
		if s.coefficient > 1 {
			product = product.Mul(m.Int(s.coefficient, width))
		}
		if i > 0 {
			product = sum.Add(product)
		}
		sum = product
	}
	return sum.ULe(m.BigInt(new(big.Int).Sub(h.limit, least), width))
}
