package formatio_test

import (
	"fmt"
	"strings"

	"github.com/flexgrid-go/eon/spectrum/formatio"
)

func ExampleRead() {
	file, _ := formatio.Read(strings.NewReader("name,spectral_efficiency,reach_km\nQPSK,2,2000\n"), formatio.Options{})
	for _, f := range file.Formats {
		fmt.Printf("%s carries %g Gb/s a slot for %g km\n", f.Name, f.GbpsPerSlot, f.ReachKm)
	}
	// Output: QPSK carries 25 Gb/s a slot for 2000 km
}
