package formatio

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// limits say where an entry of a table may be used.
type limits struct {
	reachKm, minSNRdB, maxCrosstalkDB, maxDispersionPsPerNm float64
	band                                                    string
}

// chooseThreshold settles which column gives the SNR threshold. An OSNR serves only if there is no
// SNR, and only with a baud rate to convert it by.
func (t *table) chooseThreshold(f *File) error {
	t.threshold = t.First(vocabulary.MinSNR, vocabulary.MinOSNR)
	if t.threshold == vocabulary.MinOSNR && !t.Has(vocabulary.BaudRate) {
		if !t.Has(vocabulary.Reach) {
			return fmt.Errorf("%w: an OSNR is no threshold without it", t.Lacks(vocabulary.BaudRate))
		}
		t.threshold = nil
		f.warn(fmt.Sprintf("the OSNR in %s is not used, so reach alone limits each entry: %v",
			textfile.Quote(t.Heading(vocabulary.MinOSNR)), t.Header.Lacks(vocabulary.BaudRate)))
		column := t.Column(vocabulary.MinOSNR).Index
		t.Drop(vocabulary.MinOSNR)
		t.Excuse(column) // it has just been warned of
	}
	if t.threshold != vocabulary.MinOSNR {
		t.Drop(vocabulary.MinOSNR)
		t.Drop(vocabulary.BaudRate)
	}
	return nil
}

func (t *table) limitsOf(row textfile.Row) (l limits, err error) {
	l.band = bandOf(t.Text(row, vocabulary.Band))
	if l.minSNRdB, err = t.minSNRdB(row); err != nil {
		return l, err
	}
	if l.maxCrosstalkDB, err = t.limit(row, vocabulary.MaxCrosstalk); err != nil {
		return l, err
	}
	if l.maxCrosstalkDB > 0 {
		return l, t.Errorf(row, vocabulary.MaxCrosstalk, "the crosstalk threshold, %g dB, is above 0", l.maxCrosstalkDB)
	}
	if l.maxDispersionPsPerNm, err = t.limit(row, vocabulary.MaxDispersion); err != nil {
		return l, err
	}
	if l.maxDispersionPsPerNm < 0 {
		return l, t.Errorf(row, vocabulary.MaxDispersion, "the most dispersion, %g ps/nm, is negative", l.maxDispersionPsPerNm)
	}

	// An entry with no limit must say so, as a cut-off row would pass for one.
	reach := t.Text(row, vocabulary.Reach)
	hasOtherLimit := l.minSNRdB > 0 || l.maxDispersionPsPerNm > 0
	waivesOtherLimit := isUnlimited(t.Text(row, t.threshold)) || isUnlimited(t.Text(row, vocabulary.MaxDispersion))
	switch {
	case isUnlimited(reach), reach == "" && (hasOtherLimit || waivesOtherLimit):
		return l, nil
	case !t.Has(vocabulary.Reach) && t.threshold == nil:
		return l, t.Errorf(row, vocabulary.MaxDispersion, `the most dispersion is 0 or missing, and must be positive or "none"`)
	case !t.Has(vocabulary.Reach):
		return l, t.Errorf(row, t.threshold, `the SNR threshold is 0 or missing, and must be positive or "none"`)
	}
	if l.reachKm, err = t.positive(row, vocabulary.Reach); err != nil {
		return l, fmt.Errorf(`%w (give a length, or "unlimited")`, err)
	}
	return l, nil
}

var bandWord = regexp.MustCompile(`(?i)^(.)[-_ ]?band$`)

// bandOf returns the band that a cell names, such as C for "C-band", or "" for all bands.
func bandOf(cell string) string {
	if strings.EqualFold(cell, "all") || isUnlimited(cell) {
		return ""
	}
	return bandWord.ReplaceAllString(cell, "$1")
}

func isUnlimited(cell string) bool {
	return slices.Contains([]string{"inf", "infinity", "∞", "unlimited", "any", "none"}, strings.ToLower(cell))
}

// limit returns a threshold or a limit, or 0 if the row has none.
func (t *table) limit(row textfile.Row, m *vocabulary.Meaning) (float64, error) {
	if cell := t.Text(row, m); cell == "" || isUnlimited(cell) {
		return 0, nil
	}
	return t.Number(row, m)
}

// minSNRdB returns the SNR threshold in the signal's bandwidth, or 0 if the row has none.
func (t *table) minSNRdB(row textfile.Row) (float64, error) {
	db, err := t.limit(row, t.threshold)
	switch {
	case db < 0:
		return 0, t.Errorf(row, t.threshold, "the SNR threshold, %g dB, is negative", db)
	case err != nil, db == 0, t.threshold == vocabulary.MinSNR:
		return db, err
	}
	gbd, err := t.positive(row, vocabulary.BaudRate)
	if err != nil {
		return 0, err
	}
	if t.Column(vocabulary.BaudRate).Unit == "" && gbd >= 1e6 { // only the size tells GNPy's Bd from GBd
		gbd /= 1e9
	}
	db = snrOf(db, gbd)
	return db, checkConverted(row.Line, db)
}

// snrOf turns an OSNR in 0.1 nm into the SNR in the signal's bandwidth.
func snrOf(osnrDB, gbd float64) float64 { return osnrDB - float64(10*math.Log10(gbd/12.5)) }

func checkConverted(line int, snrDB float64) error {
	if !isPositive(snrDB) {
		return textfile.Errorf(line, "at its baud rate the OSNR is an SNR of %.3g dB, which must be positive", snrDB)
	}
	return nil
}
