package eon_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/flexgrid-go/eon"
	tc "github.com/flexgrid-go/eon/internal/testctl"
	tn "github.com/flexgrid-go/eon/internal/testnet"
	"github.com/flexgrid-go/eon/spectrum"
	"github.com/flexgrid-go/eon/topology"
)

func squareWithDiagonal() *topology.Topology {
	return tn.Graph([3]int{0, 1, 100}, [3]int{1, 2, 100}, [3]int{2, 3, 120}, [3]int{3, 0, 120}, [3]int{0, 2, 150})
}

// openStored opens a stored file, and checks that it is written back byte for byte.
// The files must never be changed or removed.
func openStored(t *testing.T, name string) *eon.Controller {
	t.Helper()
	stored := string(tn.Must(os.ReadFile("testdata/" + name)))
	ctl, err := eon.ReadSnapshot(strings.NewReader(stored), squareWithDiagonal(), tn.Must(eon.NamedStrategy("ksp-ff", eon.Options{})))
	tn.OK(t, err)

	tn.Equal(t, "written back", tc.SnapshotOf(ctl), stored)
	ctl.Read(func(v *spectrum.View) { tn.OK(t, v.Check()) })
	return ctl
}

func TestVersion2ServicesOpenWhole(t *testing.T) {
	ctl := openStored(t, "snapshot-v2-services.json")
	ctl.Read(func(v *spectrum.View) {
		tn.Equal(t, "links", v.Picture(2, 4, 8), ""+
			"1-2 core 0 BBbb............FFff....\n1-2 core 1 ........................\n"+
			"2-3 core 0 ....................####\n2-3 core 1 ##..EEEe................\n"+
			"0-2 core 0 ~~~~~~~~~~~~~~~~~~~~~~~~\n0-2 core 1 ~~~~~~~~~~~~~~~~~~~~~~~~\n")
		bank, cloud := v.Labeled("bank")[0], v.Labeled("cloud")[0]
		tn.Equal(t, "the protected service", fmt.Sprint(bank.Request.Protection(), bank.Lit, bank.Dark), "node [#2 0-1-2 100G slots [0,4)] [#1 0-2 100G slots [0,4)]")
		tn.Equal(t, "the carriers", fmt.Sprint(cloud.Request.Gbps, cloud.Lit), "300 [#3 0-1 200G slots [0,4) cores [1] #4 0-1 100G slots [4,8)]")
		tuned, _ := v.Lightpath(6)
		tn.Equal(t, "the channel", tn.Must(v.Channel(tuned.Block)), spectrum.Channel{N: -158, M: 2})
		tn.Equal(t, "apart", tuned.Request.Constraints().Apart, spectrum.Apart{From: 5, By: spectrum.RiskDisjoint})
	})
	restored, left, err := ctl.Restore()
	tn.OK(t, err)
	tn.Equal(t, "restored and left", fmt.Sprint(restored, left), "[#1 0-3-2 100G slots [0,4)] []")
	tn.Equal(t, "the next ID", tn.Must(ctl.Provision(tc.Slots(1, 2, 1))).ID, 7)
}

func TestVersion2PhysicsOpensWhole(t *testing.T) {
	openStored(t, "snapshot-v2-physics.json").Read(func(v *spectrum.View) {
		tn.Equal(t, "link 0", v.Picture(0), "0-1 core 0 CC....|AAAA\n0-1 core 1 ......|BBBB\n")
		var qualities []string
		for lp := range v.Lightpaths() {
			qualities = append(qualities, fmt.Sprintf("%s %.1f", lp.Mode.Name, v.Quality(lp)))
		}
		tn.Equal(t, "SNR, margin, crosstalk and penalty", strings.Join(qualities, ", "), "QPSK {19.2 10.2 -30.0 0.0}, QPSK {19.2 10.2 -30.0 0.0}, 16QAM {21.4 5.4 -Inf 0.0}")
	})
}

func TestVersion3OpensWhole(t *testing.T) {
	ctl := openStored(t, "snapshot-v3.json")
	describe := func(label string) string {
		s := tc.ViewOf(ctl).Labeled(label)[0]
		return fmt.Sprint(s.ID, " ", s.Request.Gbps, " ", s.Lit)
	}
	tn.Equal(t, "a service that gained a backup path of two carriers", describe("bank"),
		"1 400 [#1 0-2 400G slots [0,4) #4 0-1-2 200G slots [0,4) #5 0-1-2 200G slots [4,8)]")
	tn.Equal(t, "a service that kept only its backup path", describe("studio"), "2 200 [#3 2-0-3 200G slots [4,8)]")
	cloud, _ := ctl.Service(6)
	tn.Equal(t, "apart", cloud.Request.Constraints().Apart, spectrum.Apart{From: 1, WholeService: true})
}
