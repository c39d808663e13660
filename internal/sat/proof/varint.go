package proof

import (
	"encoding/binary"
	"slices"
)

// appendList encodes a list as its length and the differences of neighbours,
// which are small for the literals of a gate and the hints of a chain.
func appendList[T ~uint32](data []byte, list []T, previous T) []byte {
	data = binary.AppendUvarint(data, uint64(len(list)))
	n := len(data)
	data = slices.Grow(data, binary.MaxVarintLen32*len(list))
	data = data[:cap(data)]
	for _, x := range list {
		delta := int32(x - previous)
		previous = x
		zigzag := uint32(delta<<1 ^ delta>>31)
		for ; zigzag >= 0x80; zigzag >>= 7 {
			data[n] = byte(zigzag) | 0x80
			n++
		}
		data[n] = byte(zigzag)
		n++
	}
	return data[:n]
}

// readList decodes the list that data starts with into buf[:0].
func readList[T ~uint32](data []byte, buf []T, previous T) []T {
	length, n := binary.Uvarint(data)
	buf = slices.Grow(buf[:0], int(length))[:length]
	for i := range buf {
		var zigzag uint32
		for shift := 0; ; shift += 7 {
			b := data[n]
			n++
			zigzag |= uint32(b&0x7f) << (shift & 31)
			if b < 0x80 {
				break
			}
		}
		previous += T(zigzag>>1 ^ -(zigzag & 1))
		buf[i] = previous
	}
	return buf
}

// skipList returns what follows the list that data starts with.
func skipList(data []byte) []byte {
	length, n := binary.Uvarint(data)
	for ; length > 0; n++ {
		if data[n] < 0x80 {
			length--
		}
	}
	return data[n:]
}
