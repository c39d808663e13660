package term

import (
	"errors"
	"fmt"

	"github.com/bitcraig/bitcraig/internal/word/ieee"
)

// floatOperators holds the theory FloatingPoint but for its reals, and Z3's way to the bits of a float.
var floatOperators = []Operator{
	modeNamed("RNE", ieee.RNE), modeNamed("roundNearestTiesToEven", ieee.RNE),
	modeNamed("RNA", ieee.RNA), modeNamed("roundNearestTiesToAway", ieee.RNA),
	modeNamed("RTP", ieee.RTP), modeNamed("roundTowardPositive", ieee.RTP),
	modeNamed("RTN", ieee.RTN), modeNamed("roundTowardNegative", ieee.RTN),
	modeNamed("RTZ", ieee.RTZ), modeNamed("roundTowardZero", ieee.RTZ),

	special("+zero", ieee.Format.Zero, false), special("-zero", ieee.Format.Zero, true),
	special("+oo", ieee.Format.Infinity, false), special("-oo", ieee.Format.Infinity, true),
	special("NaN", func(f ieee.Format, _ bool) ieee.Float { return f.NaN() }, false),
	{name: "fp", takes: anyWords, least: 3, most: 3, check: checkFields, build: fromFields},

	plain(FAbs, floats), plain(FNeg, floats), plain(FRem, floats), plain(FMin, floats), plain(FMax, floats),
	plain(FAdd, rounded), plain(FSub, rounded), plain(FMul, rounded), plain(FDiv, rounded), plain(FSqrt, rounded), plain(FRound, rounded),
	{name: FFma.String(), takes: rounded, least: 4, most: 4,
		build: func(s *Store, _ []int, a []ID) ID { return s.Make(FFma, a[0], s.Make(FFactors, a[1], a[2]), a[3]) }},

	chained(FEq, floats, 0), chained(FLt, floats, 0), chained(FLe, floats, 0),
	chained(FLt, floats, 1).named("fp.gt"), chained(FLe, floats, 1).named("fp.geq"),
	plain(FIsNormal, floats), plain(FIsSubnormal, floats), plain(FIsZero, floats), plain(FIsInfinite, floats),
	plain(FIsNaN, floats), plain(FIsNegative, floats), plain(FIsPositive, floats),

	{name: "to_fp", takes: anything, least: 1, most: 2, indices: 2, check: checkToFloat, build: toFloat},
	{name: "to_fp_unsigned", takes: anything, least: 2, most: 2, indices: 2, check: checkUnsigned,
		build: func(s *Store, i []int, a []ID) ID { return s.Convert(FFromUnsigned, s.FloatSort(formatOf(i)), a...) }},
	toInteger(FToUnsigned), toInteger(FToSigned), toBits, toBits.named("to_ieee_bv"),
}

func formatOf(indices []int) ieee.Format {
	return ieee.Format{Exponent: indices[0], Significand: indices[1]}
}

func checkFormat(_ *Store, indices []int, _ []ID) error {
	if err := CheckFormat(formatOf(indices)); err != nil {
		return fmt.Errorf("has no such format: %w", err)
	}
	return nil
}

func modeNamed(name string, m ieee.Mode) Operator {
	return Operator{name: name, takes: anything, build: func(s *Store, _ []int, _ []ID) ID { return s.ModeConst(m) }}
}

func special(name string, value func(f ieee.Format, negative bool) ieee.Float, negative bool) Operator {
	return Operator{name: name, takes: anything, indices: 2, check: checkFormat,
		build: func(s *Store, i []int, _ []ID) ID { return s.FloatConst(value(formatOf(i), negative)) }}
}

func checkFields(s *Store, _ []int, a []ID) error {
	if s.Width(a[0]) != 1 {
		return fmt.Errorf("takes a sign of 1 bit, not %d", s.Width(a[0]))
	}
	return checkFormat(s, []int{s.Width(a[1]), s.Width(a[2]) + 1}, nil)
}

func fromFields(s *Store, _ []int, a []ID) ID {
	sort := s.FloatSort(ieee.Format{Exponent: s.Width(a[1]), Significand: s.Width(a[2]) + 1})
	if s.Op(a[0]) == Const && s.Op(a[1]) == Const && s.Op(a[2]) == Const {
		return s.Scalar(sort, s.Value(a[0]).Concat(s.Value(a[1])).Concat(s.Value(a[2])))
	}
	return s.Convert(FFromBits, sort, s.Fold(Concat, a...))
}

func checkToFloat(s *Store, i []int, a []ID) error {
	if err := checkFormat(s, i, a); err != nil {
		return err
	}
	switch first, last := s.Sort(a[0]), s.Sort(a[len(a)-1]); {
	case len(a) == 1 && int(first) != i[0]+i[1]:
		return fmt.Errorf("without a rounding mode takes %s, not %s", Describe(i[0]+i[1]), s.Describe(first))
	case len(a) == 2 && (!s.IsMode(first) || last <= BoolSort && !s.IsFloat(last)):
		return errors.New("takes a rounding mode, and then a float, a bit-vector or a number")
	}
	return nil
}

func checkUnsigned(s *Store, i []int, a []ID) error {
	if !s.IsMode(s.Sort(a[0])) || s.Sort(a[1]) <= BoolSort {
		return errors.New("takes a rounding mode and a bit-vector")
	}
	return checkFormat(s, i, a)
}

func toFloat(s *Store, i []int, a []ID) ID {
	switch sort := s.FloatSort(formatOf(i)); {
	case len(a) == 1 && s.Op(a[0]) == Const:
		return s.Scalar(sort, s.Value(a[0]))
	case len(a) == 1:
		return s.Convert(FFromBits, sort, a...)
	case s.Sort(a[1]) == sort:
		return a[1]
	case s.IsFloat(s.Sort(a[1])):
		return s.Convert(FFromFloat, sort, a...)
	default:
		return s.Convert(FFromSigned, sort, a...)
	}
}

func toInteger(op Op) Operator {
	return Operator{name: op.String(), takes: rounded, least: 2, most: 2, indices: 1,
		check: func(_ *Store, i []int, _ []ID) error {
			if i[0] == 0 {
				return errors.New("needs an index of at least 1")
			}
			return checkWidth(i[0])
		},
		build: func(s *Store, i []int, a []ID) ID { return s.Convert(op, Sort(i[0]), a...) }}
}

var toBits = Operator{name: FToBits.String(), takes: floats, least: 1, most: 1,
	build: func(s *Store, _ []int, a []ID) ID { return s.Convert(FToBits, Sort(s.ValueWidth(s.Sort(a[0]))), a...) }}
