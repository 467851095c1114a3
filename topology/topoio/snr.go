package topoio

import (
	"math"

	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
	"github.com/flexgrid-go/eon/topology"
)

const negativeSNR = "the SNR, %g dB, is negative"

// snrIn reads the attribute that has a link's SNR, in dB.
func snrIn(v *tree.Value) (db float64, err error) {
	if len(v.Children) > 0 {
		return 0, textfile.Errorf(v.Line, "%s is not one number", textfile.Quote(v.Key))
	}
	db, hasUnit := parseWithUnit(v.String(), vocabulary.Decibels)
	if !hasUnit {
		db, _, err = v.Number()
	}
	if db < 0 {
		return 0, textfile.Errorf(v.Line, negativeSNR, db)
	}
	return db, err
}

// inSeries returns the SNR of two links that are joined end to end, so that their noise adds up.
func inSeries(aDB, bDB float64) float64 {
	return min(aDB, bDB) - float64(10*math.Log10(1+math.Pow(10, -math.Abs(aDB-bDB)/10)))
}

// setSNR gives each SNR to the direction that the file lists it for, and not to the reverse.
func (f *File) setSNR(fibers []arc, links []draftLink) {
	set := func(id int, l draftLink) {
		if !l.hasSNR {
			return
		}
		if f.SNRdB == nil {
			f.SNRdB = map[topology.LinkID]float64{}
		}
		f.SNRdB[topology.LinkID(id)] = l.snrDB
	}
	for i, a := range fibers {
		set(2*i, links[a.link])
		if a.isListedBothWays() {
			set(2*i+1, links[a.reverse])
		}
	}
}
