package linesystem

// MaxBands limits the bands of a ROADM, of an amplifier and of the equipment.
const MaxBands = 8

// Band is a range of frequencies.
type Band struct{ LowGHz, HighGHz float64 }

// Covers reports whether all of another band lies within b.
func (b Band) Covers(other Band) bool { return b.LowGHz <= other.LowGHz && other.HighGHz <= b.HighGHz }

// Overlap returns the range that two bands share, and whether there is any.
func (b Band) Overlap(other Band) (Band, bool) {
	shared := Band{max(b.LowGHz, other.LowGHz), min(b.HighGHz, other.HighGHz)}
	return shared, shared.LowGHz < shared.HighGHz
}

// Name returns the letter of the telecom band in which the middle of b lies, such as "C".
func (b Band) Name() string {
	switch middleGHz := (b.LowGHz + b.HighGHz) / 2; {
	case middleGHz < 184_487.5:
		return "U"
	case middleGHz < 191_562.5:
		return "L"
	case middleGHz < 195_950:
		return "C"
	case middleGHz < 205_350:
		return "S"
	case middleGHz < 220_437.5:
		return "E"
	default:
		return "O"
	}
}
