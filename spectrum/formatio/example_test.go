package formatio_test

import (
	"fmt"
	"strings"

	"github.com/flexgrid-go/eon/spectrum/formatio"
)

func ExampleRead() {
	file, _ := formatio.Read(strings.NewReader("name,spectral_efficiency,reach_km\nQPSK,2,2000\n"), formatio.Options{})
	fmt.Printf("%+v\n", file.Formats)
	// Output: [{Name:QPSK GbpsPerSlot:25 ReachKm:2000 MinSNRdB:0 MaxCrosstalkDB:0 Band:}]
}
